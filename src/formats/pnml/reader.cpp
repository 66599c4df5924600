// PNML as the Model Checking Contest, TAPAAL, PIPE, ProM and Yasper write it: the places, transitions and arcs of one
// net.

#include <fmt/format.h>

#include <unordered_map>

#include "formats/pnml/extras.hpp"
#include "formats/readers.hpp"
#include "language/syntax/lexer.hpp"
#include "model/printing.hpp"

namespace recount::formats {
namespace {

class PnmlReader {
public:
    explicit PnmlReader(const Source& source)
        : net_(source), root_(read_xml(source, xml_, "pnml")), extras_(source, net_, root_) {}

    Net read() {
        collect(the_net());
        for (const pugi::xml_node arc : arcs_) read_arc(arc);
        for (const auto& [index, place] : resets_) transitions_[index].second.reset(place);
        for (auto& [id, transition] : transitions_) {
            // A capacity disables the transitions that would exceed it. Tokens that a reset drops do not count.
            for (const auto [place, change] : transition.change()) {
                if (change <= 0 || !capacities_.contains(place)) continue;
                const Count room = capacities_[place] - change;
                if (room < 0 || !transition.transfers.contains(place)) transition.test(place, {0, room});
            }
            net_.add_transition(transition, id);
        }
        net_.define("Initial", marking_set(marking_));
        std::vector<SetPtr> finals;
        for (const pugi::xml_node marking : final_markings_) finals.push_back(final_marking(marking));
        if (!finals.empty()) net_.define("Final", any_of(std::move(finals)));
        label_places();
        return net_.finish();
    }

private:
    struct Node {
        bool place = false;
        std::size_t index = 0;
        std::string refers_to;
    };

    enum class ArcKind : std::uint8_t { normal, test, inhibitor, reset };

    [[noreturn]] void fail(pugi::xml_node node, const std::string& message) const { extras_.fail(node, message); }

    pugi::xml_node the_net() {
        pugi::xml_node net;
        std::vector<pugi::xml_node> parts = elements(root_);
        for (std::size_t i = 0; i < parts.size(); ++i) {
            const pugi::xml_node part = parts[i];
            if (local_name(part) == "module") {
                for (const pugi::xml_node inner : elements(part)) parts.push_back(inner);
            } else if (local_name(part) == "finalmarkings") {
                keep_final_markings(part);
            } else if (local_name(part) != "net") {
                extras_.pass_over(part);
            } else if (extras_.truth({"active", part.attribute("active").as_string("true"), part})) {
                if (!net.empty()) fail(part, "the file holds more than one net; save each in a file of its own");
                net = part;
            }
        }
        if (net.empty()) fail(root_, "the file holds no active <net>");
        const std::string type = lower_case(net.attribute("type").value());
        for (const std::string_view coloured : {"symmetricnet", "highlevelnet", "hlpng"}) {
            if (type.find(coloured) != std::string::npos) extras_.coloured(net);
        }
        is_yasper_ = type.find("epnml") != std::string::npos;
        return net;
    }

    void collect(pugi::xml_node net) {
        std::vector<pugi::xml_node> pages{net};
        for (std::size_t page = 0; page < pages.size(); ++page) {
            for (const pugi::xml_node node : elements(pages[page])) {
                const std::string_view name = local_name(node);
                if (name == "page") {
                    pages.push_back(node);
                } else if (name == "net") {
                    fail(node,
                         "a net inside a page looks like a subprocess of WoPeD, which recount does not read; it "
                         "reads one net, whose pages hold places, transitions and arcs");
                } else if (name == "place") {
                    read_place(node);
                } else if (name == "transition") {
                    declare(node, {false, transitions_.size(), ""});
                    transitions_.emplace_back(node.attribute("id").value(),
                                              Transition{title_of(node), offset_of(node)});
                    extras_.check_transition(node);
                } else if (among(name, {"referencePlace", "referenceTransition"})) {
                    declare(node, {false, 0, required(node, "ref")});
                } else if (among(name, {"arc", "inputArc", "outputArc", "inhibitorArc", "resetArc"})) {
                    arcs_.push_back(node);
                } else if (name.ends_with("Arc")) {
                    extras_.unsupported(node, fmt::format("the type {}", spell(name)));
                } else if (name == "finalmarkings") {
                    keep_final_markings(node);
                } else {
                    extras_.pass_over(node);
                }
            }
        }
    }

    std::string required(pugi::xml_node node, const char* attribute) const {
        std::string value = node.attribute(attribute).value();
        if (value.empty()) fail(node, fmt::format("<{}> needs the attribute {}", printable(node.name()), attribute));
        return value;
    }

    void declare(pugi::xml_node element, Node node) {
        const std::string id = required(element, "id");
        if (!nodes_.emplace(id, std::move(node)).second) {
            fail(element, fmt::format("the id {} is used twice", spell(id)));
        }
    }

    void set_once(std::optional<Count>& value, const Label& label, pugi::xml_node node, std::string_view what) {
        const Count given = label.value.empty() ? 0 : extras_.tokens(label);
        if (value && value != given) fail(node, fmt::format("{} has two different {}", title_of(node), what));
        value = given;
    }

    /// Our own export keeps the name of a state that is no valid id, spelled as in a model file.
    [[nodiscard]] std::string state_name(pugi::xml_node place) const {
        const pugi::xml_node kept = place.find_child_by_attribute("toolspecific", "tool", "recount").child("state");
        if (!kept) return place.attribute("id").value();
        try {
            const Source spelled("", trimmed_text(kept));
            return std::string(language::Statement(spelled).cursor.name("a name").text);
        } catch (const InputError& error) {
            fail(kept, error.what());
        }
    }

    void read_place(pugi::xml_node node) {
        declare(node, {true, net_.places().size(), ""});
        const std::string name = state_name(node);
        if (net_.places().find(name)) fail(node, fmt::format("two places are the state {}", spell(name)));
        const StateId place = net_.add_place(name, offset_of(node));
        names_.push_back(name == node.attribute("id").value() ? name_label(node) : name);
        std::optional<Count> marking;
        std::optional<Count> capacity;
        for (const Label& label : labels_of(node)) {
            if (label.name == "initialMarking") {
                set_once(marking, label, node, "markings");
            } else if (label.name == "capacity") {
                set_once(capacity, label, node, "capacities");
            } else {
                extras_.pass_over(label, node);
            }
        }
        marking_[place] = marking.value_or(0);
        if (capacity.value_or(0) == 0) return;  // To PIPE, 0 is no capacity.
        if (marking > capacity) fail(node, fmt::format("{} starts with more tokens than its capacity", title_of(node)));
        capacities_[place] = *capacity;
    }

    /// Shows each place by its name in the editor, unless that name could mean something else in a set.
    void label_places() {
        std::unordered_map<std::string_view, std::size_t> uses;
        for (const std::string& name : names_) ++uses[name];
        NameTable<StateId> labels;
        for (const StateId place : net_.places().ids()) {
            const std::string& name = names_[place];
            const bool usable = uses[name] == 1 && !net_.places().find(name) &&
                                !among(lower_case(name), {"size", "reg"}) &&
                                name.find_first_not_of("0123456789") != std::string::npos;
            labels.intern(usable ? name : net_.places()[place]);
        }
        if (labels.names() != net_.places().names()) net_.document().model.labels = std::move(labels);
    }

    const Node& node_in(pugi::xml_node element, const char* attribute) {
        std::vector<Node*> references;
        for (std::string id = required(element, attribute); references.size() <= nodes_.size();) {
            const auto node = nodes_.find(id);
            if (node == nodes_.end()) fail(element, fmt::format("no place or transition has the id {}", spell(id)));
            if (node->second.refers_to.empty()) {
                for (Node* reference : references) *reference = node->second;
                return node->second;
            }
            references.push_back(&node->second);
            id = node->second.refers_to;
        }
        fail(element, "the references run in a circle");
    }

    void keep_final_markings(pugi::xml_node list) {
        for (const pugi::xml_node marking : elements(list)) final_markings_.push_back(marking);
    }

    SetPtr final_marking(pugi::xml_node marking) {
        Tokens tokens;
        for (const pugi::xml_node entry : elements(marking)) {
            const Node& node = node_in(entry, "idref");
            if (!node.place) fail(entry, "a final marking puts tokens in a transition");
            const Count count = extras_.tokens({"marking", text_label(entry), entry});
            net_.add_tokens(tokens, static_cast<StateId>(node.index), count, offset_of(entry));
        }
        return marking_set(tokens);
    }

    [[nodiscard]] ArcKind kind_of(pugi::xml_node arc, const std::vector<Label>& labels) const {
        const auto named = [](std::string_view type) {
            if (among(type, {"inhibitor", "tapninhibitor", "inhibitorarc"})) return ArcKind::inhibitor;
            if (among(type, {"reset", "resetarc"})) return ArcKind::reset;
            return among(type, {"read", "test"}) ? ArcKind::test : ArcKind::normal;
        };
        ArcKind kind = named(lower_case(local_name(arc)));
        for (const Label& label : labels) {
            const std::string type = lower_case(label.value);
            // A transport arc preserves the age of tokens. No supported arc tests ages, so it counts as normal.
            if (!among(label.name, {"type", "arctype"}) || among(type, {"normal", "timed", "transport"})) continue;
            const ArcKind given = named(type);
            if (given == ArcKind::normal) extras_.unsupported(arc, fmt::format("the type {}", spell(label.value)));
            if (kind != ArcKind::normal && kind != given) fail(arc, title_of(arc) + " has two different types");
            kind = given;
        }
        return kind;
    }

    void read_arc(pugi::xml_node arc) {
        const std::vector<Label> labels = labels_of(arc);
        const ArcKind kind = kind_of(arc, labels);
        std::optional<Count> weight;
        for (const Label& label : labels) {
            if (among(label.name, {"inscription", "weight"})) {
                // TAPAAL writes the inscription 1 beside any weight, and this interval for "at any time".
                const bool filler = label.attribute && label.name == "inscription" && label.value == "1";
                if (filler || among(label.value, {"", "[0,inf)"}) || label.value.starts_with("[0,inf):")) continue;
                if (label.value.starts_with('[') || label.value.starts_with('('))
                    extras_.unsupported(arc, "a time interval");
                set_once(weight, label, arc, "weights");
            } else if (!among(label.name, {"source", "target", "type", "arctype", "transportID"})) {
                extras_.pass_over(label, arc);
            }
        }
        connect(arc, weight.value_or(1), kind);
    }

    void connect(pugi::xml_node arc, Count weight, ArcKind kind) {
        const Node& from = node_in(arc, "source");
        const Node& to = node_in(arc, "target");
        if (from.place == to.place) fail(arc, title_of(arc) + " must join a place and a transition");
        const std::size_t index = (from.place ? to : from).index;
        Transition& transition = transitions_[index].second;
        const auto place = static_cast<StateId>((from.place ? from : to).index);
        if (kind == ArcKind::normal) {
            net_.add_tokens(from.place ? transition.takes : transition.gives, place, weight, offset_of(arc));
        } else if (kind == ArcKind::test) {
            transition.test(place, {weight, unbounded});
        } else if (kind == ArcKind::reset) {
            if (weight > 1) fail(arc, title_of(arc) + " is a reset arc, so it cannot have a weight above 1");
            resets_.emplace_back(index, place);
        } else if ((from.place || is_yasper_) && weight > 0) {
            transition.test(place, {0, weight - 1});
        } else {
            fail(arc, title_of(arc) + " is an inhibitor, so it must begin at a place and have a weight of 1 or more");
        }
    }

    NetBuilder net_;
    pugi::xml_document xml_;
    pugi::xml_node root_;
    PnmlExtras extras_;
    std::unordered_map<std::string, Node> nodes_;
    std::vector<std::pair<std::string_view, Transition>> transitions_;  ///< Each with its id.
    std::vector<pugi::xml_node> arcs_;
    std::vector<std::pair<std::size_t, StateId>> resets_;  ///< The index of a transition, and a place that it empties.
    std::vector<pugi::xml_node> final_markings_;
    std::vector<std::string> names_;  ///< Of each place.
    Tokens marking_;
    Tokens capacities_;
    bool is_yasper_ = false;  ///< In Yasper's dialect, EPNML, an inhibitor arc may go from the transition to the place.
};

}  // namespace

Net read_pnml(const Source& source) { return PnmlReader(source).read(); }

}  // namespace recount::formats
