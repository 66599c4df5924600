#include "model/printing.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "support/limits.hpp"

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

/// A spelling of the word that no state, family or shared variable other than the register has.
std::string free_word(const Model& model, std::string_view word) {
    return keyword(word, [&](const std::string& spelling) {
        const std::optional<VariableId> variable = model.variable_names.find(spelling);
        return model.find_state(spelling) || model.families.find(spelling) ||
               (variable && (!model.has_register || *variable != 0));
    });
}

std::string spell_name(const Model& model, const std::string& name) {
    const std::size_t bracket = name.find('[');
    const bool member = bracket != std::string::npos && model.families.find(name.substr(0, bracket));
    return member ? printable(name) : spell(name);
}

/// In a condition, a name made of digits could pass for a constant.
std::string spell_variable(const Model& model, StateId state) {
    const std::string& name = model.shown_name(state);
    const bool numeric = !name.empty() && name.find_first_not_of("0123456789") == std::string::npos;
    return numeric ? '"' + name + '"' : spell(model, state);
}

std::string spell_range(Interval range) {
    if (range == any_count) return "*";
    if (range.low == range.high) return std::to_string(range.low);
    return range.bounded() ? fmt::format("{}..{}", range.low, range.high) : fmt::format("{}..", range.low);
}

/// The comparisons whose conjunction says that `sum` lies in `range`.
void add_comparisons(const std::string& sum, Interval range, std::vector<std::string>& parts, Count least = 0) {
    if (range.low == range.high) {
        parts.push_back(fmt::format("{} = {}", sum, range.low));
        return;
    }
    // A strict comparison at the limit on numbers has its bound just beyond it.
    if (range.low > limits::constant) {
        parts.push_back(fmt::format("{} > {}", sum, range.low - 1));
    } else if (range.low > least) {
        parts.push_back(fmt::format("{} >= {}", sum, range.low));
    }
    if (range.high < -limits::constant) {
        parts.push_back(fmt::format("{} < {}", sum, range.high + 1));
    } else if (range.bounded()) {
        parts.push_back(fmt::format("{} <= {}", sum, range.high));
    }
}

std::string spell_values(const Model& model, const ValueIn& test) {
    const Domain& domain = model.domain(test.variable);
    const std::string name = spell(model, test.variable);
    const auto compared = [&](const char* sign, ValueId value) {
        return name + sign + spell(model, test.variable, value);
    };
    const ValueId first = test.values.front();
    const ValueId last = test.values.back();
    if (first == last) return compared(" = ", first);
    if (domain.is_numeric() && last - first + 1 == test.values.size()) {
        if (first == 0 || last + 1 == domain.size) return first == 0 ? compared(" <= ", last) : compared(" >= ", first);
        return '(' + compared(" >= ", first) + " & " + compared(" <= ", last) + ')';
    }
    if (test.values.size() + 1 == domain.size) {
        std::uint32_t other = 0;
        while (test.allows(ValueId{other})) ++other;
        return compared(" != ", ValueId{other});
    }
    std::vector<std::string> parts;
    for (const ValueId value : test.values) parts.push_back(compared(" = ", value));
    return '(' + joined(parts, " | ") + ')';
}

/// The braces, and then a condition for each variable that may have some of its values.
std::vector<std::string> cube_parts(const Model& model, const Cube& cube) {
    std::vector<std::string> entries;
    for (const auto& [state, range] : cube.bounds) {
        if (!model.is_counter(state)) entries.push_back(spell(model, state) + ": " + spell_range(range));
    }
    std::vector<std::string> parts(1);
    const bool mostly_free = model.variables.size() > 2 * cube.shared.size() + 1;
    auto test = cube.shared.begin();
    for (const VariableId variable : model.variable_names.ids()) {
        const ValueIn* listed = test != cube.shared.end() && test->variable == variable ? &*test++ : nullptr;
        const bool one = listed != nullptr && listed->values.size() == 1;
        const bool is_register = model.has_register && variable == 0;
        if (listed != nullptr && !one) parts.push_back(spell_values(model, *listed));
        if (mostly_free ? !one : one && listed->values.front() == model.variables[variable].initial && !is_register)
            continue;
        entries.push_back(spell(model, variable) + ": " + (one ? spell(model, variable, listed->values.front()) : "*"));
    }
    for (const StateId id : model.counter_ids()) {
        const Interval range = cube.range_of(id);
        if (range != (mostly_free ? any_count : model.counter(id).usual()))
            entries.push_back(spell(model, id) + ": " + spell_range(range));
    }
    if (mostly_free) entries.push_back(free_word(model, "shared") + ": *");
    parts.front() = '{' + joined(entries, ", ") + '}';
    return parts;
}

std::string spell_cube(const Model& model, const Cube& cube) { return joined(cube_parts(model, cube), " & "); }

std::vector<std::string> comparisons(const Model& model, const Cube& cube) {
    std::vector<std::string> parts;
    for (const StateId state : model.states.ids())
        add_comparisons(spell_variable(model, state), cube.range_of(state), parts);
    return parts;
}

/// `2*votes > N + T`, if the condition has a counter or parameter, and needs no constant when it has two sides.
std::optional<std::string> as_threshold(const Model& model, const Linear& form) {
    static const std::map<std::pair<Count, Count>, std::string_view> relations{
        {{0, 0}, "="}, {{0, unbounded}, ">="}, {{1, unbounded}, ">"}, {{-unbounded, 0}, "<="}, {{-unbounded, -1}, "<"}};
    const auto relation = relations.find({form.range.low, form.range.high});
    const auto counts = [&](Term term) { return model.is_counter(term.state); };
    if (form.modulus != 0 || relation == relations.end() || std::ranges::none_of(form.terms, counts))
        return std::nullopt;
    Weights left;
    Weights right;
    for (const auto [state, factor] : form.terms) (factor > 0 ? left : right).push_back({state, std::abs(factor)});
    return fmt::format("{} {} {}", spell(model, left), relation->second, spell(model, right));
}

class SetSpeller {
public:
    explicit SetSpeller(const Model& model) : model_(model) {}

    /// How tightly the surroundings bind.
    enum Binding { loose, in_intersection, in_complement };

    [[nodiscard]] std::string text(const SetExpr& set, Binding binding) const {
        return std::visit([&](const auto& form) { return of(form, binding); }, set.form);
    }

private:
    [[nodiscard]] std::string built_in(std::string_view word) const {
        return keyword(word, [&](const std::string& spelling) { return model_.set_names.find(spelling).has_value(); });
    }

    static std::string wrapped(const std::string& text, bool needed) { return needed ? '(' + text + ')' : text; }

    [[nodiscard]] std::string of(const Cube& cube, Binding binding) const {
        const std::vector<std::string> parts = cube_parts(model_, cube);
        return wrapped(joined(parts, " & "), parts.size() > 1 && binding == in_complement);
    }

    [[nodiscard]] std::string of(const Sum& sum, Binding binding) const {
        if (sum.terms.empty() || sum.range.empty()) return built_in(sum.range.contains(0) ? "true" : "false");
        std::vector<std::string> parts;
        add_comparisons(spell(model_, sum.terms), sum.range, parts);
        return wrapped(joined(parts, " & ", built_in("true")), binding == in_complement);
    }

    [[nodiscard]] std::string of(const Linear& form, Binding binding) const {
        if (const std::optional<std::string> text = as_threshold(model_, form))
            return wrapped(*text, binding == in_complement);
        const std::string sum = spell(model_, form.terms);
        std::vector<std::string> parts;
        if (form.modulus == 0) {
            add_comparisons(sum, form.range, parts, -unbounded);
        } else {
            add_comparisons(fmt::format("{} % {}", wrapped(sum, form.terms.size() > 1), form.modulus), form.range,
                            parts);
        }
        return wrapped(joined(parts, " & ", built_in("true")), binding == in_complement);
    }

    [[nodiscard]] std::string of(const ValueIn& test, Binding binding) const {
        return wrapped(spell_values(model_, test), binding == in_complement);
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
};

std::string spell_property(const Model& model, const Property& property) {
    using Kind = Property::Kind;
    const std::string set = property.set ? spell(model, *property.set) : "";
    std::vector<std::string> parts;
    for (const Property& operand : property.operands) parts.push_back('(' + spell_property(model, operand) + ')');
    switch (property.kind) {
        case Kind::always:
            return "always " + set;
        case Kind::eventually:
            return "eventually " + set;
        case Kind::leads_to:
            return set + " leads to " + spell(model, *property.consequence);
        case Kind::always_eventually:
            return "always eventually " + set;
        case Kind::eventually_always:
            return "eventually always " + set;
        case Kind::negation:
            return '!' + parts.front();
        default:
            return joined(parts, property.kind == Kind::all ? " & " : " | ");
    }
}

}  // namespace

std::string spell(const Model& model, StateId state) { return spell_name(model, model.shown_name(state)); }
std::string spell(const Model& model, std::optional<StateId> state) { return state ? spell(model, *state) : "()"; }

std::string spell(const Model& model, LetterId letter) { return spell_name(model, model.letters[letter]); }

std::string spell(const Model& model, VariableId variable) {
    if (!model.has_register || variable != 0) return spell_name(model, model.variable_names[variable]);
    return free_word(model, "reg");
}

std::string spell(const Model& model, VariableId variable, ValueId value) {
    const Domain& domain = model.domain(variable);
    return domain.is_numeric() ? domain.text(value) : spell(domain.text(value));
}

std::string spell(const Model& model, const Weights& terms) {
    std::vector<Term> ordered = terms;
    std::ranges::stable_partition(ordered, [](Term term) { return term.coefficient > 0; });
    std::string text;
    for (const auto [state, factor] : ordered) {
        text += factor < 0 ? (text.empty() ? "-" : " - ") : (text.empty() ? "" : " + ");
        text += (std::abs(factor) == 1 ? "" : fmt::format("{}*", std::abs(factor))) + spell_variable(model, state);
    }
    return text.empty() ? "0" : text;
}

std::string spell(const Model& model, const Configuration& configuration) {
    return spell_cube(model, cube_of(configuration));
}

std::string spell_briefly(const Model& model, const Cube& cube) {
    std::vector<std::string> parts = comparisons(model, cube);
    for (const ValueIn& test : cube.shared) parts.push_back(spell_values(model, test));
    const std::string condition = joined(parts, " & ", spell(model, *constant_set(true)));
    const std::string braces = spell_cube(model, cube);
    return 2 * condition.size() < braces.size() ? condition : braces;
}

std::string spell(const Model& model, const SetExpr& set) { return SetSpeller(model).text(set, SetSpeller::loose); }

std::string spell_size(const Model& model) { return free_word(model, "size"); }

std::string spell(const Model& model, const Query& query) {
    const std::string left = query.left ? spell(model, *query.left) : "";
    const std::string right = query.right ? spell(model, *query.right) : "";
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
        case QueryKind::ensures:
            return left + " ensures " + spell_property(model, query.property.value());
        case QueryKind::maximum:
            return "max " + spell(model, query.objective) + " from " + left;
        case QueryKind::cutoff:
            if (query.property) return "cutoff " + left + " ensures " + spell_property(model, *query.property);
            return "cutoff " + left + (query.until ? " until " + spell(model, *query.until) : " to " + right);
        default:
            return "well-specified";
    }
}

}  // namespace recount
