#include <fmt/format.h>
#include <fmt/ranges.h>

#include <pugixml.hpp>
#include <sstream>

#include "formats/export_size.hpp"
#include "formats/exports.hpp"
#include "formats/petri.hpp"
#include "model/analysis/classes.hpp"
#include "model/printing.hpp"
#include "support/limits.hpp"

namespace recount::formats {
namespace {

/// Accepts only names that every edition of XML allows as an xsd:ID.
bool is_xml_id(const std::string& name) {
    for (std::string_view rest = name; !rest.empty();) {
        const auto [code, bytes] = first_character(rest);
        const bool letter = (code >= 'a' && code <= 'z') || (code >= 'A' && code <= 'Z') || code == '_' ||
                            (code >= 0xC0 && code <= 0xFF && code != 0xD7 && code != 0xF7);
        const bool follower = (code >= '0' && code <= '9') || code == '-' || code == '.';
        if (!letter && (!follower || rest.size() == name.size())) return false;
        rest.remove_prefix(bytes);
    }
    return !name.empty();
}

class PnmlWriter {
public:
    PnmlWriter(const Document& document, std::optional<Count> size)
        : document_(document), net_(document), notes_{net_.preserved}, ids_(identifiers(net_.places, is_xml_id)) {
        choose_marking(size);
        require_writable();
        if (const auto check = reachability_check(document)) {
            notes_.push_back("The target is " + spell(document.model, unnamed(*check->query.right)) + ".");
        }
    }

    std::string write() {
        pugi::xml_document xml;
        std::string comment = fmt::format(" {} ", fmt::join(notes_, "\n     "));
        for (std::size_t dashes = 0; (dashes = comment.find("--", dashes)) != std::string::npos;) {
            comment.insert(++dashes, " ");
        }
        xml.append_child(pugi::node_comment).set_value(comment.c_str());
        pugi::xml_node root = xml.append_child("pnml");
        root.append_attribute("xmlns") = "http://www.pnml.org/version-2009/grammar/pnml";
        pugi::xml_node net = with_id(root, "net", "net");
        net.append_attribute("type") = "http://www.pnml.org/version-2009/grammar/ptnet";
        const pugi::xml_node page = with_id(net, "page", "page");
        for (const StateId place : net_.places.ids()) write_place(page, place);
        for (const Transition& transition : net_.transitions) write_transition(page, transition);
        std::ostringstream text;
        xml.save(text, "  ");
        return text.str();
    }

private:
    void require_writable() const {
        ExportSize size(document_);
        std::size_t elements = net_.places.size();
        for (const Transition& transition : net_.transitions) {
            elements += 1 + transition.takes.size() + transition.gives.size();
            size.add_text(transition.title.size());
            for (const auto& [place, weight] : transition.takes) size.add_text(ids_[place].size());
            for (const auto& [place, weight] : transition.gives) size.add_text(ids_[place].size());
        }
        if (elements <= limits::exported_pnml_elements) return;
        throw InputError({document_.file},
                         fmt::format("this net has {} places, transitions and arcs, and the limit for PNML is {}",
                                     elements, limits::exported_pnml_elements));
    }

    // More tokens never disable a transition, so the largest member of a cube covers whatever any member does.
    void choose_marking(std::optional<Count> size) {
        const SetPtr initial = initial_set(document_);
        const std::vector<Box> boxes = boxes_of(document_, *initial);
        const Box box = size ? narrowed_to_size(document_.model, boxes.front(), *size) : boxes.front();
        const std::string text = spell(document_.model, unnamed(*initial));
        const bool single = std::ranges::all_of(box.agents, [](Interval range) { return range.low == range.high; });
        if (size && (!single || box.empty() || sizes_of(document_.model, box).low != *size)) {
            throw InputError({document_.file},
                             fmt::format("{} has no single member with {}", text, plural(*size, "agent")));
        }
        const Box member = with_first_values(box);
        const bool fed = class_of(document_.model) != ModelKind::io;
        bool whole = !size && boxes.size() == 1 && member.values == box.values;
        for (const Interval range : net_.markings(member)) {
            const auto place = static_cast<StateId>(marking_.size());
            marking_.push_back(range.bounded() ? range.high : range.low);
            if (range.bounded()) continue;
            // A transition that makes tokens would take the net out of the class io.
            whole = whole && fed;
            if (fed) net_.transitions.push_back({"one more token", 0, {}, {{place, 1}}});
        }
        notes_.push_back(
            whole ? fmt::format("The initial marking covers what {} covers.", text)
                  : fmt::format("The initial marking is only one member of {}; the size option picks another.", text));
    }

    pugi::xml_node with_id(pugi::xml_node parent, const char* element, const std::string& wish) {
        pugi::xml_node node = parent.append_child(element);
        node.append_attribute("id") = ids_[ids_.fresh(wish)].c_str();
        return node;
    }

    static void label(pugi::xml_node node, const char* name, const std::string& text) {
        node.append_child(name).append_child("text").text() = text.c_str();
    }

    void write_place(pugi::xml_node page, StateId place) {
        const Model& model = document_.model;
        pugi::xml_node node = page.append_child("place");
        node.append_attribute("id") = ids_[place].c_str();
        label(node, "name", printable(place < model.states.size() ? model.shown_name(place) : net_.places[place]));
        if (marking_[place] > 0) label(node, "initialMarking", std::to_string(marking_[place]));
        if (ids_[place] == net_.places[place]) return;
        pugi::xml_node ours = node.append_child("toolspecific");
        ours.append_attribute("tool") = "recount";
        ours.append_attribute("version") = "1";
        ours.append_child("state").text() = spell(net_.places[place]).c_str();
    }

    void write_transition(pugi::xml_node page, const Transition& transition) {
        const pugi::xml_node node = with_id(page, "transition", fmt::format("t{}", ids_.size()));
        label(node, "name", transition.title);
        for (const bool taken : {true, false}) {
            for (const auto& [place, weight] : taken ? transition.takes : transition.gives) {
                pugi::xml_node arc = with_id(page, "arc", fmt::format("a{}", ids_.size()));
                arc.append_attribute("source") = taken ? ids_[place].c_str() : node.attribute("id").value();
                arc.append_attribute("target") = taken ? node.attribute("id").value() : ids_[place].c_str();
                if (weight != 1) label(arc, "inscription", std::to_string(weight));
            }
        }
    }

    const Document& document_;
    PetriNet net_;
    std::vector<std::string> notes_;
    NameTable<StateId> ids_;
    std::vector<Count> marking_;
};

}  // namespace

std::string write_pnml(const Document& document, std::optional<Count> size) {
    return refusing_overflow(document, [&] { return PnmlWriter(document, size).write(); });
}

}  // namespace recount::formats
