// PNML and mist's .spec.

#include <fmt/format.h>

#include <cctype>
#include <pugixml.hpp>
#include <sstream>

#include "formats/exports.hpp"
#include "formats/lexer.hpp"
#include "formats/petri.hpp"
#include "model/builtin_sets.hpp"
#include "model/syntax.hpp"

namespace recount::formats {
namespace {

/// Where the net starts: the source of the exported check, else whatever else the document offers, else nothing.
SetPtr initial_set(const Document& document) {
    if (const Check* check = reachability_check(document)) return check->query.left;
    if (SetPtr named = document.find_set("Initial"); named && !document.model.protocol) return named;
    const auto first =
        std::ranges::find_if(document.checks, [](const Check& check) { return check.query.has_initial_set(); });
    if (first != document.checks.end()) return first->query.left;
    const Model& model = document.model;
    return model.protocol ? input_cube(model) : make_set(cube_of(model, {std::vector<Count>(model.states.size())}));
}

std::vector<Box> boxes_of(const Document& document, const SetExpr& set) {
    constexpr std::size_t most = 1000;
    auto boxes = as_boxes(document.model, set, most);
    if (boxes && !boxes->empty()) return std::move(*boxes);
    throw InputError({document.file},
                     fmt::format("this export needs {} to be a cube, or a union of 1 to {} cubes; choose another "
                                 "check with --only or -q",
                                 spell(document.model, set), most));
}

/// The names of the places where `allowed`, and new ones elsewhere.
template <class Allowed>
NameTable<StateId> identifiers(const NameTable<StateId>& places, const Allowed& allowed) {
    NameTable<StateId> taken = places;
    NameTable<StateId> result;
    for (const std::string& name : places.names()) {
        result.intern(allowed(name) ? name : taken[taken.fresh(fmt::format("place_{}", result.size()))]);
    }
    return result;
}

class PnmlWriter {
public:
    PnmlWriter(const Document& document, std::optional<Count> size)
        : document_(document),
          net_(document.model),
          notes_{net_.preserved},
          ids_(identifiers(net_.places,
                           [](const std::string& name) { return !name.empty() && printable(name) == name; })) {
        choose_marking(size);
        if (const Check* check = reachability_check(document))
            notes_.push_back("The target is " + spell(document.model, unnamed(*check->query.right)) + ".");
    }

    std::string write() {
        pugi::xml_document xml;
        std::string comment = fmt::format(" {} ", fmt::join(notes_, "\n     "));
        for (std::size_t dashes = 0; (dashes = comment.find("--", dashes)) != std::string::npos;)
            comment.insert(++dashes, " ");
        xml.append_child(pugi::node_comment).set_value(comment.c_str());
        pugi::xml_node root = xml.append_child("pnml");
        root.append_attribute("xmlns") = "http://www.pnml.org/version-2009/grammar/pnml";
        pugi::xml_node net = with_id(root, "net", "net");
        net.append_attribute("type") = "http://www.pnml.org/version-2009/grammar/ptnet";
        const pugi::xml_node page = with_id(net, "page", "page");
        for (const StateId place : net_.places.ids()) {
            pugi::xml_node node = pugi::xml_node(page).append_child("place");
            node.append_attribute("id") = ids_[place].c_str();
            label(node, "name", printable(net_.places[place]));
            if (marking_[place] > 0) label(node, "initialMarking", std::to_string(marking_[place]));
        }
        for (const Transition& transition : net_.transitions) write_transition(page, transition);
        std::ostringstream text;
        xml.save(text, "  ");
        return text.str();
    }

private:
    // More tokens never disable a transition, so the largest member of a cube covers whatever any member does.
    void choose_marking(std::optional<Count> size) {
        const SetPtr initial = initial_set(document_);
        const std::vector<Box> boxes = boxes_of(document_, *initial);
        const Box box = size ? narrowed_to_size(boxes.front(), *size) : boxes.front();
        const std::string text = spell(document_.model, unnamed(*initial));
        const bool single = std::ranges::all_of(box.agents, [](Interval range) { return range.low == range.high; });
        if (size && !single)
            throw InputError({document_.file},
                             fmt::format("{} has no single member with {}", text, plural(*size, "agent")));
        const auto value = std::find(box.values.begin(), box.values.end(), true) - box.values.begin();
        bool whole = !size && boxes.size() == 1 && std::count(box.values.begin(), box.values.end(), true) == 1;
        for (const Interval range : net_.markings(box, static_cast<SymbolId>(value))) {
            const auto place = static_cast<StateId>(marking_.size());
            marking_.push_back(range.bounded() ? range.high : range.low);
            if (range.bounded()) continue;
            // A transition that makes tokens would keep an io model from being read back.
            whole = whole && document_.model.kind != ModelKind::io;
            if (document_.model.kind != ModelKind::io)
                net_.transitions.push_back({"one more agent", 0, {}, {{place, 1}}});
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

bool is_spec_identifier(const std::string& name) {
    for (const char* keyword : {"vars", "rules", "init", "target", "invariants", "in", "true"}) {
        if (Token{Token::Kind::word, name}.is_word(keyword)) return false;
    }
    const auto plain = [](unsigned char c) { return c < 0x80 && (std::isalnum(c) != 0 || c == '_'); };
    return !name.empty() && std::ranges::all_of(name, plain) && std::isdigit(name.front()) == 0;
}

std::string spec_rule(const NameTable<StateId>& names, const Transition& transition) {
    std::vector<std::string> guards;
    Tokens changes = transition.gives;
    for (const auto& [place, weight] : transition.takes) {
        guards.push_back(fmt::format("{} >= {}", names[place], weight));
        changes[place] -= weight;
    }
    std::vector<std::string> updates;
    for (const auto& [place, change] : changes) {
        if (change != 0 || (updates.empty() && place == changes.rbegin()->first))
            updates.push_back(fmt::format("{0}' = {0}{1:+}", names[place], change));
    }
    return fmt::format("  # {}\n  {} -> {};\n", transition.title, fmt::join(guards, ", "), fmt::join(updates, ", "));
}

std::string spec_constraints(const NameTable<StateId>& names, const std::vector<Interval>& ranges, bool list_free) {
    std::vector<std::string> parts;
    for (const StateId place : names.ids()) {
        const auto [low, high] = ranges[place];
        if (ranges[place] == any_count && !list_free && (!parts.empty() || place + 1 < names.size())) continue;
        parts.push_back(names[place] + (low == high         ? fmt::format(" = {}", low)
                                        : high == unbounded ? fmt::format(" >= {}", low)
                                                            : fmt::format(" in [{}, {}]", low, high)));
    }
    return fmt::format("  {}\n", fmt::join(parts, ", "));
}

std::string spec_set(const Document& document, const PetriNet& net, const NameTable<StateId>& names, const SetExpr& set,
                     bool initial) {
    std::string text;
    for (const Box& box : boxes_of(document, set)) {
        // mist is at its best on upward-closed targets, and the helper places allow one to stay so.
        const bool upward = !initial && std::ranges::none_of(box.agents, &Interval::bounded);
        for (std::uint32_t value = 0; value < box.values.size(); ++value) {
            if (!box.values[value]) continue;
            std::vector<Interval> ranges = net.markings(box, SymbolId{value});
            for (Interval& range : ranges) range.high = upward ? unbounded : range.high;
            text += spec_constraints(names, ranges, initial);
        }
    }
    return text;
}

}  // namespace

std::string write_pnml(const Document& document, std::optional<Count> size) {
    return PnmlWriter(document, size).write();
}

std::string write_spec(const Document& document) {
    const PetriNet net(document.model);
    const NameTable<StateId> names = identifiers(net.places, is_spec_identifier);
    const Check* check = reachability_check(document);
    std::string text = fmt::format("# {}\n", net.preserved);
    if (check != nullptr) text += fmt::format("# The sets are those of: {}\n", printable(check->text));
    for (const StateId place : names.ids()) {
        if (names[place] != net.places[place])
            text += fmt::format("# {} is {}\n", names[place], spell(net.places[place]));
    }
    text += fmt::format("vars\n  {}\n\nrules\n", fmt::join(names.names(), " "));
    for (const Transition& transition : net.transitions) text += spec_rule(names, transition);
    text += "\ninit\n" + spec_set(document, net, names, *initial_set(document), true);
    return check == nullptr ? text : text + "\ntarget\n" + spec_set(document, net, names, *check->query.right, false);
}

}  // namespace recount::formats
