#include "model/syntax.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace recount {
namespace {

std::string joined(const std::vector<std::string>& parts, std::string_view separator, std::string_view none = "") {
    return parts.empty() ? std::string(none) : fmt::format("{}", fmt::join(parts, separator));
}

/// The user's names win over a built-in word, but only keywords ignore case: this finds a spelling that is free.
template <class Taken>
std::string keyword(std::string_view word, const Taken& taken) {
    for (unsigned flips = 0; flips < 1U << word.size(); ++flips) {
        std::string spelling(word);
        for (std::size_t i = 0; i < word.size(); ++i) {
            if ((flips >> i & 1U) != 0) spelling[i] = static_cast<char>(word[i] ^ ('a' ^ 'A'));
        }
        if (!taken(spelling)) return spelling;
    }
    throw InputError(fmt::format("every spelling of '{}' is taken, so this set cannot be written", word));
}

std::string register_word(const Model& model) {
    return keyword("reg", [&](const std::string& spelling) { return model.states.find(spelling).has_value(); });
}

/// In a condition, a name made of digits could pass for a constant.
std::string spell_variable(const Model& model, StateId state) {
    const std::string& name = model.states[state];
    const bool numeric = !name.empty() && name.find_first_not_of("0123456789") == std::string::npos;
    return numeric ? '"' + name + '"' : spell(name);
}

std::string spell_range(Interval range) {
    if (range == any_count) return "*";
    if (range.low == range.high) return std::to_string(range.low);
    return range.bounded() ? fmt::format("{}..{}", range.low, range.high) : fmt::format("{}..", range.low);
}

/// The comparisons whose conjunction says that `sum` lies in `range`.
void add_comparisons(const std::string& sum, Interval range, std::vector<std::string>& parts) {
    if (range.low == range.high) {
        parts.push_back(fmt::format("{} = {}", sum, range.low));
        return;
    }
    if (range.low > 0) parts.push_back(fmt::format("{} >= {}", sum, range.low));
    if (range.bounded()) parts.push_back(fmt::format("{} <= {}", sum, range.high));
}

std::string spell_values(const Model& model, const std::vector<SymbolId>& values) {
    std::vector<std::string> parts;
    for (const SymbolId value : values) parts.push_back(register_word(model) + " = " + spell(model.symbols[value]));
    return parts.size() == 1 ? parts.front() : '(' + joined(parts, " | ") + ')';
}

std::string spell_cube(const Model& model, const Cube& cube) {
    std::vector<std::string> parts;
    for (const Bound& bound : cube.bounds) {
        parts.push_back(spell(model.states[bound.state]) + ": " + spell_range(bound.range));
    }
    if (model.has_register()) {
        const bool one = cube.values.size() == 1;
        parts.push_back(register_word(model) + ": " + (one ? spell(model.symbols[cube.values.front()]) : "*"));
    }
    const std::string braces = '{' + joined(parts, ", ") + '}';
    return cube.values.size() > 1 ? braces + " & " + spell_values(model, cube.values) : braces;
}

std::vector<std::string> comparisons(const Model& model, const Cube& cube) {
    std::vector<std::string> parts;
    for (const StateId state : model.states.ids()) {
        const auto bound = std::ranges::lower_bound(cube.bounds, state, {}, &Bound::state);
        const bool listed = bound != cube.bounds.end() && bound->state == state;
        add_comparisons(spell_variable(model, state), listed ? bound->range : Interval{}, parts);
    }
    return parts;
}

class SetSpeller {
public:
    SetSpeller(const Model& model, const std::set<std::string>& defined) : model_(model), defined_(defined) {}

    /// How tightly the surroundings bind.
    enum Binding { loose, in_intersection, in_complement };

    [[nodiscard]] std::string text(const SetExpr& set, Binding binding) const {
        return std::visit([&](const auto& form) { return of(form, binding); }, set.form);
    }

private:
    [[nodiscard]] std::string built_in(std::string_view word) const {
        return keyword(word, [&](const std::string& spelling) { return defined_.contains(spelling); });
    }

    static std::string wrapped(const std::string& text, bool needed) { return needed ? '(' + text + ')' : text; }

    [[nodiscard]] std::string of(const Cube& cube, Binding binding) const {
        return wrapped(spell_cube(model_, cube), cube.values.size() > 1 && binding == in_complement);
    }

    [[nodiscard]] std::string of(const Sum& sum, Binding binding) const {
        if (sum.terms.empty() || sum.range.empty()) return built_in(sum.range.contains(0) ? "true" : "false");
        std::vector<std::string> terms;
        for (const auto [state, factor] : sum.terms) {
            terms.push_back((factor == 1 ? "" : fmt::format("{}*", factor)) + spell_variable(model_, state));
        }
        std::vector<std::string> parts;
        add_comparisons(joined(terms, " + "), sum.range, parts);
        return wrapped(joined(parts, " & ", built_in("true")), binding == in_complement);
    }

    [[nodiscard]] std::string of(const RegisterIs& test, Binding binding) const {
        return wrapped(spell_values(model_, {test.value}), binding == in_complement);
    }

    [[nodiscard]] std::string of(const Not& form, Binding /*binding*/) const {
        return '!' + text(*form.operand, in_complement);
    }

    [[nodiscard]] std::string of(const Junction& form, Binding binding) const {
        if (form.operands.empty()) return built_in(form.intersection ? "true" : "false");
        const Binding inner = form.intersection ? in_intersection : loose;
        std::vector<std::string> parts;
        for (const SetPtr& operand : form.operands) parts.push_back(text(*operand, inner));
        return wrapped(joined(parts, form.intersection ? " & " : " | "), binding > inner);
    }

    [[nodiscard]] std::string of(const Closure& form, Binding /*binding*/) const {
        return fmt::format("{}*({})", form.direction == Direction::forward ? "post" : "pre",
                           text(*form.operand, loose));
    }

    [[nodiscard]] std::string of(const Named& form, Binding /*binding*/) const {
        return form.built_in ? built_in(form.name) : spell(form.name);
    }

    const Model& model_;
    const std::set<std::string>& defined_;
};

}  // namespace

std::string spell_action(const Model& model, const Rule& rule, bool quoted) {
    if (rule.action == Action::silent) return "";
    const std::string& raw = rule.action == Action::observe ? model.states[rule.observed] : model.symbols[rule.symbol];
    const std::string name = quoted ? spell(raw) : raw;
    switch (rule.action) {
        case Action::send:
            return '!' + name;
        case Action::receive:
            return '?' + name;
        case Action::read:
            return "read " + name;
        case Action::write:
            return "write " + name;
        default:
            return "sees " + name;
    }
}

std::string spell(const Model& model, const Rule& rule) {
    const std::string arrow = spell(model.states[rule.from]) + " -> " + spell(model.states[rule.to]);
    return rule.action == Action::silent ? arrow : arrow + " : " + spell_action(model, rule);
}

std::string spell(const Model& model, const Configuration& configuration) {
    return spell_cube(model, cube_of(model, configuration));
}

std::string spell_briefly(const Model& model, const Cube& cube) {
    std::vector<std::string> parts = comparisons(model, cube);
    if (!cube.values.empty()) parts.push_back(spell_values(model, cube.values));
    const std::string condition = joined(parts, " & ", "true");
    const std::string braces = spell_cube(model, cube);
    return 2 * condition.size() < braces.size() ? condition : braces;
}

std::string spell(const Model& model, const SetExpr& set, const std::set<std::string>& defined) {
    return SetSpeller(model, defined).text(set, SetSpeller::loose);
}

std::string spell(const Model& model, const Query& query, const std::set<std::string>& defined) {
    const std::string left = query.left ? spell(model, *query.left, defined) : "";
    const std::string right = query.right ? spell(model, *query.right, defined) : "";
    switch (query.kind) {
        case QueryKind::reaches:
            return left + " reaches " + right;
        case QueryKind::avoids:
            return left + " avoids " + right;
        case QueryKind::subset:
            return left + " subset " + right;
        case QueryKind::equals:
            return left + " equals " + right;
        case QueryKind::empty:
            return "empty " + left;
        case QueryKind::finite:
            return "finite " + left;
        case QueryKind::computes:
            return "computes " + left;
        case QueryKind::cutoff:
            return "cutoff " + left + (query.until ? " until " + spell(model.states[*query.until]) : " to " + right);
        default:
            return "well-specified";
    }
}

}  // namespace recount
