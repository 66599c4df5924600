// The reachability and upper-bound properties of the Model Checking Contest. Each becomes a check that holds exactly if
// the contest's answer is TRUE.

#include <fmt/format.h>

#include "formats/readers.hpp"
#include "formats/xml.hpp"
#include "language/syntax/lexer.hpp"
#include "model/builtin_sets.hpp"
#include "model/printing.hpp"
#include "support/limits.hpp"
#include "support/suggest.hpp"

namespace recount::formats {
namespace {

class PropertyReader {
public:
    PropertyReader(Net net, const Source& source)
        : net_(std::move(net)),
          source_(source),
          initial_(net_.document.find_set("Initial")),
          fireable_(net_.needs.size()) {}

    Document read() {
        Document& document = net_.document;
        if (!initial_) throw InputError({document.file}, "properties are about the set Initial, which is not defined");
        pugi::xml_document xml;
        const pugi::xml_node root = read_xml(source_, xml, "property-set");
        document.checks.clear();
        NameTable<std::uint32_t> ids;
        for (const pugi::xml_node property : list_of(root, "property")) {
            id_ = trimmed_text(child_named(property, "id"));
            if (id_.empty()) fail(property, "<property> needs an <id>");
            if (ids.find(id_)) fail(property, "another property has the same id");
            ids.intern(id_);
            Query query = query_of(only_child(formula_of(property)));
            document.checks.push_back(
                {id_, spell(document.model, query), std::move(query), source_.at(offset_of(property))});
        }
        return std::move(document);
    }

private:
    /// The sum of the terms and the constant.
    struct Amount {
        std::vector<Term> terms;
        Count constant = 0;
    };

    [[noreturn]] void fail(pugi::xml_node node, const std::string& message) const {
        source_.fail(offset_of(node), id_.empty() ? message : fmt::format("in {}: {}", spell(id_), message));
    }

    [[noreturn]] void unsupported(pugi::xml_node node) const {
        const std::string_view name = local_name(node);
        if (!among(name, {"exists-path", "all-paths", "finally", "globally", "next", "until"})) {
            fail(node, fmt::format("<{}> is not supported here", printable(name)));
        }
        const bool linear = !is_quantifier(node) && !is_quantifier(node.parent());
        fail(node, fmt::format("<{}> makes this {}; only reachability properties and upper bounds are read", name,
                               linear ? "an LTL formula" : "a CTL or LTL formula"));
    }

    static bool is_quantifier(pugi::xml_node node) { return among(local_name(node), {"exists-path", "all-paths"}); }

    [[nodiscard]] std::vector<pugi::xml_node> operands_of(pugi::xml_node node, std::size_t least,
                                                          std::size_t most = SIZE_MAX) const {
        std::vector<pugi::xml_node> children = elements(node);
        if (!trimmed_text(node).empty()) fail(node, fmt::format("<{}> holds text", printable(local_name(node))));
        if (children.size() >= least && children.size() <= most) return children;
        fail(node, fmt::format("<{}> needs {}{}, not {}", printable(local_name(node)), least == most ? "" : "at least ",
                               plural(static_cast<Count>(least), "element"), children.size()));
    }

    [[nodiscard]] pugi::xml_node only_child(pugi::xml_node node) const { return operands_of(node, 1, 1).front(); }

    [[nodiscard]] std::vector<pugi::xml_node> list_of(pugi::xml_node node, std::string_view name) const {
        std::vector<pugi::xml_node> children = operands_of(node, 1);
        for (const pugi::xml_node child : children) {
            if (local_name(child) != name) fail(child, fmt::format("expected <{}>", name));
        }
        return children;
    }

    [[nodiscard]] pugi::xml_node formula_of(pugi::xml_node property) const {
        const pugi::xml_node formula = child_named(property, "formula");
        if (!formula) fail(property, "<property> needs a <formula>");
        for (const pugi::xml_node part : elements(property)) {
            if (part != formula && !among(local_name(part), {"id", "description", "tags", "expected-result"})) {
                unsupported(part);
            }
        }
        return formula;
    }

    Query query_of(pugi::xml_node formula) {
        if (local_name(formula) == "place-bound") {
            return {.kind = QueryKind::maximum, .left = initial_, .objective = collected(places_in(formula, 1))};
        }
        bool negated = false;
        for (; local_name(formula) == "negation"; formula = only_child(formula)) negated = !negated;
        if (!is_quantifier(formula)) unsupported(formula);
        const bool exists = local_name(formula) == "exists-path";
        const pugi::xml_node path = only_child(formula);
        if (local_name(path) != (exists ? "finally" : "globally")) unsupported(path);
        const SetPtr set = condition(only_child(path), 0);
        return {exists != negated ? QueryKind::reaches : QueryKind::avoids, initial_, exists ? set : negation(set)};
    }

    void check_depth(pugi::xml_node node, std::size_t depth) const {
        if (depth > limits::nesting) fail(node, fmt::format("the nesting is above the limit of {}", limits::nesting));
    }

    SetPtr condition(pugi::xml_node node, std::size_t depth) {
        check_depth(node, depth);
        const std::string_view name = local_name(node);
        if (name == "negation") return negation(condition(only_child(node), depth + 1));
        if (name == "integer-le") return comparison(node, depth);
        if (among(name, {"true", "false", "deadlock"}) && operands_of(node, 0, 0).empty()) {
            return name == "deadlock" ? deadlock(node) : constant_set(name == "true");
        }
        std::vector<SetPtr> parts;
        if (name == "is-fireable") {
            for (const pugi::xml_node transition : list_of(node, "transition")) parts.push_back(fireable(transition));
        } else if (name == "conjunction" || name == "disjunction") {
            for (const pugi::xml_node part : operands_of(node, 1)) parts.push_back(condition(part, depth + 1));
        } else {
            unsupported(node);
        }
        return name == "conjunction" ? all_of(std::move(parts)) : any_of(std::move(parts));
    }

    /// The set lists every rule, so all its mentions share one.
    SetPtr deadlock(pugi::xml_node node) {
        try {
            if (!deadlock_) deadlock_ = deadlock_set(net_.document.model);
        } catch (const LimitReached& overflow) {
            fail(node, overflow.what());
        }
        return deadlock_;
    }

    /// A named set, so that the many properties that mention a transition share one.
    SetPtr fireable(pugi::xml_node node) {
        const std::string id = trimmed_text(node);
        const std::optional<std::uint32_t> index = net_.transitions.find(id);
        if (!index) fail(node, unknown_name("transition", id, net_.transitions.names()));
        SetPtr& set = fireable_[*index];
        if (set) return set;
        std::vector<SetPtr> conditions;
        for (const auto& [place, range] : net_.needs[*index])
            conditions.push_back(linear_condition({{place, 1}}, range));
        set = make_set(Named{"fireable_" + id, all_of(std::move(conditions))});
        return net_.document.sets.emplace_back(set);
    }

    [[nodiscard]] std::vector<Term> places_in(pugi::xml_node node, Count sign) const {
        const Model& model = net_.document.model;
        std::vector<Term> terms;
        for (const pugi::xml_node place : list_of(node, "place")) {
            const std::optional<StateId> state = model.find_state(trimmed_text(place));
            if (!state) fail(place, unknown_name("place", trimmed_text(place), model.states.names()));
            terms.push_back({*state, sign});
        }
        return terms;
    }

    void add(pugi::xml_node node, Count sign, Amount& amount, std::size_t depth) const {
        check_depth(node, depth);
        const std::string_view name = local_name(node);
        if (name == "tokens-count") {
            for (const Term& term : places_in(node, sign)) amount.terms.push_back(term);
        } else if (name == "integer-constant" && elements(node).empty()) {
            amount.constant += sign * language::natural_number(source_, offset_of(node), trimmed_text(node));
            if (std::abs(amount.constant) > limits::constant) fail(node, "the constants add up to more than 10^18");
        } else if (name == "integer-sum") {
            for (const pugi::xml_node part : operands_of(node, 1)) add(part, sign, amount, depth + 1);
        } else if (name == "integer-difference") {
            add_difference(node, sign, amount, depth);
        } else {
            unsupported(node);
        }
    }

    void add_difference(pugi::xml_node node, Count sign, Amount& amount, std::size_t depth) const {
        const std::vector<pugi::xml_node> sides = operands_of(node, 2, 2);
        add(sides[0], sign, amount, depth + 1);
        add(sides[1], -sign, amount, depth + 1);
    }

    [[nodiscard]] SetPtr comparison(pugi::xml_node node, std::size_t depth) const {
        Amount excess;
        add_difference(node, 1, excess, depth);
        return linear_condition(std::move(excess.terms), {-unbounded, -excess.constant});
    }

    Net net_;
    const Source& source_;
    SetPtr initial_;
    SetPtr deadlock_;               ///< Once it has been mentioned.
    std::vector<SetPtr> fireable_;  ///< For each transition, once it has been mentioned.
    std::string id_;                ///< Of the property that is being read.
};

}  // namespace

Document with_properties(Net net, const Source& source) { return PropertyReader(std::move(net), source).read(); }

}  // namespace recount::formats
