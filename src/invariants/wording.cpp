#include "invariants/wording.hpp"

#include <numeric>
#include <set>

#include "invariants/phrase.hpp"
#include "model/printing.hpp"

namespace recount::invariants {
namespace {

using Families = std::map<std::string, Family, std::less<>>;
using States = std::set<std::uint32_t>;

/// Members of a family: a range of positions for each index.
struct Pattern {
    const std::string* name = nullptr;
    const Family* family = nullptr;
    std::vector<Interval> ranges;

    [[nodiscard]] std::vector<std::uint32_t> members() const {
        std::vector<std::uint32_t> offsets{0};
        for (std::size_t i = 0; i < ranges.size(); ++i) {
            std::vector<std::uint32_t> longer;
            for (const std::uint32_t offset : offsets) {
                for (Count position = ranges[i].low; position <= ranges[i].high; ++position) {
                    longer.push_back(offset * family->indices[i].size + static_cast<std::uint32_t>(position));
                }
            }
            offsets = std::move(longer);
        }
        for (std::uint32_t& offset : offsets) offset += family->first;
        return offsets;
    }
};

/// The pattern of just this member, if it is in a family.
std::optional<Pattern> pattern_of(const Families& families, std::uint32_t id) {
    for (const auto& [name, family] : families) {
        if (id < family.first) continue;
        Pattern pattern{&name, &family, std::vector<Interval>(family.indices.size())};
        std::uint32_t rest = id - family.first;
        for (std::size_t i = family.indices.size(); i-- > 0; rest /= family.indices[i].size) {
            pattern.ranges[i] = {rest % family.indices[i].size, rest % family.indices[i].size};
        }
        if (rest == 0) return pattern;
    }
    return std::nullopt;
}

/// Widens each index in turn, for as long as all members are `allowed` and more of them are `wanted`. An index with
/// named values has no subranges, so it widens only to its whole domain.
void widen(Pattern& pattern, const States& wanted, const States& allowed) {
    const auto gain = [&](const Pattern& some) {
        return std::ranges::count_if(some.members(), [&](std::uint32_t state) { return wanted.contains(state); });
    };
    for (std::size_t i = pattern.ranges.size(); i-- > 0;) {
        const auto take = [&](Interval range) {
            Pattern wider = pattern;
            wider.ranges[i] = range;
            const bool fits = std::ranges::includes(allowed, wider.members()) && gain(wider) > gain(pattern);
            if (fits) pattern = std::move(wider);
            return fits;
        };
        const Domain& domain = pattern.family->indices[i];
        bool grows = !take({0, domain.size - 1}) && domain.is_numeric();
        while (grows && pattern.ranges[i].high + 1 < domain.size) grows = take(pattern.ranges[i] + Interval{0, 1});
    }
}

void write_pattern(Phrase& phrase, const Pattern& pattern) {
    phrase << *pattern.name;
    const std::vector<Domain>& indices = pattern.family->indices;
    const auto is_whole = [](Interval range, const Domain& domain) { return range == Interval{0, domain.size - 1}; };
    if (pattern.members().size() > 1 && std::ranges::equal(pattern.ranges, indices, is_whole)) return;
    for (std::size_t i = 0; i < indices.size(); ++i) {
        (phrase << (i == 0 ? "[" : ", "))
            .between({&indices[i], pattern.ranges[i].low}, {&indices[i], pattern.ranges[i].high});
    }
    phrase << "]";
}

bool is_taken(const Document& document, const std::string& name) {
    const Model& model = document.model;
    const Declarations& declared = document.declarations;
    return model.states.find(name) || model.variable_names.find(name) || model.families.find(name) ||
           declared.constants.contains(name) || declared.types.contains(name) || declared.values.find(name) ||
           document.find_set(name);
}

class ClauseWriter {
public:
    ClauseWriter(const Document& document, const Invariant& invariant) : document_(document), model_(document.model) {
        for (const Exclusion& exclusion : invariant.exclusions) {
            if (!exclusion.values.empty() || exclusion.sums.size() != 1) continue;
            if (exclusion.sums.front().range != Interval{1, unbounded}) continue;
            for (const Term term : exclusion.sums.front().terms) vacant_.insert(term.state);
        }
    }

    /// Writes the clause as an implication. Its conclusion is the negated last condition: an upper bound if there is
    /// one, and otherwise the longest sum.
    [[nodiscard]] Phrase clause(Exclusion exclusion) const {
        std::ranges::stable_sort(exclusion.sums, {},
                                 [](const Sum& sum) { return std::pair(sum.range.low == 0, sum.terms.size()); });
        Phrase phrase;
        const std::size_t parts = exclusion.values.size() + exclusion.sums.size();
        for (std::size_t i = 0; i < parts; ++i) {
            const bool denied = i + 1 == parts;
            phrase << (i == 0 ? "" : denied ? " implies " : " & ");
            i < exclusion.values.size() ? write(phrase, exclusion.values[i], denied)
                                        : write(phrase, exclusion.sums[i - exclusion.values.size()], denied);
        }
        return phrase;
    }

    [[nodiscard]] Phrase clause(const Tie& tie) const {
        Phrase phrase;
        for (const SetPtr& premise : tie.premises) {
            write(phrase, *premise);
            phrase << (premise == tie.premises.back() ? " implies " : " & ");
        }
        write(phrase, *tie.condition);
        return phrase;
    }

private:
    void write(Phrase& phrase, const SetExpr& condition) const {
        const auto are_units = [](const Weights& terms) {
            return std::ranges::all_of(terms, [](Term term) { return std::abs(term.coefficient) == 1; });
        };
        if (const auto* test = condition.as<ValueIn>()) return write(phrase, *test, false);
        if (const auto* sum = condition.as<Sum>(); sum != nullptr && are_units(sum->terms))
            return write(phrase, *sum, false);
        const auto* linear = condition.as<Linear>();
        const bool one_sided = linear != nullptr && (linear->range.low == -unbounded || !linear->range.bounded());
        if (linear == nullptr || linear->modulus != 0 || !are_units(linear->terms) ||
            (!one_sided && linear->range.low != linear->range.high)) {
            phrase << spell(model_, condition);
            return;
        }
        std::array<Weights, 2> sides;
        for (const auto [state, sign] : linear->terms) sides.at(sign > 0 ? 0 : 1).push_back({state, 1});
        const Count constant = linear->range.bounded() ? linear->range.high : linear->range.low;
        write_terms(phrase, sides[0]);
        phrase << (!one_sided ? " = " : linear->range.bounded() ? " <= " : " >= ");
        write_terms(phrase, sides[1]);
        if (constant != 0) phrase << (constant > 0 ? " + " : " - ") << Gap{nullptr, std::abs(constant)};
    }

    /// A sum in which every coefficient is 1.
    void write(Phrase& phrase, const Sum& sum, bool denied) const {
        Interval range = sum.range;
        if (range.low > 0 && range.low < range.high && range.bounded()) {
            phrase << (denied ? "!(" : "");
            write(phrase, {sum.terms, {range.low, unbounded}}, false);
            write(phrase << " & ", {sum.terms, {0, range.high}}, false);
            phrase << (denied ? ")" : "");
            return;
        }
        write_terms(phrase, sum.terms);
        const bool differs = denied && range.low > 0 && range.low == range.high;
        if (denied && !differs)
            range = range.bounded() ? Interval{range.high + 1, unbounded} : Interval{0, range.low - 1};
        phrase << (differs ? " != " : range.low == range.high ? " = " : range.bounded() ? " <= " : " >= ");
        phrase << Gap{nullptr, range.bounded() ? range.high : range.low};
    }

    // Another line says that the vacant states are empty, so a pattern may include them without changing the sum.
    void write_terms(Phrase& phrase, const Weights& terms) const {
        States left;
        for (const Term term : terms) left.insert(term.state);
        if (left.size() == model_.agent_states() &&
            std::ranges::none_of(left, [&](std::uint32_t id) { return model_.is_counter(StateId{id}); }) &&
            left.size() > 2 && !is_taken(document_, "size")) {
            phrase << "size";
            return;
        }
        States allowed = std::ranges::includes(vacant_, left) ? States{} : vacant_;
        allowed.insert(left.begin(), left.end());
        while (!left.empty()) {
            const std::uint32_t state = *left.begin();
            phrase << (left.size() == terms.size() ? "" : " + ");
            std::optional<Pattern> pattern = pattern_of(document_.declarations.state_families, state);
            if (pattern) widen(*pattern, left, allowed);
            pattern ? write_pattern(phrase, *pattern) : void(phrase << spell(model_, Weights{{StateId{state}, 1}}));
            for (const std::uint32_t member : pattern ? pattern->members() : std::vector{state}) {
                if (left.erase(member) > 0) allowed.erase(member);
            }
        }
    }

    void write(Phrase& phrase, ValueIn test, bool denied) const {
        const Domain& domain = model_.domain(test.variable);
        std::vector<ValueId> others;
        for (std::uint32_t value = 0; value < domain.size; ++value) {
            if (!test.allows(ValueId{value})) others.push_back(ValueId{value});
        }
        if (denied) std::swap(test.values, others);
        const auto compare = [&](const char* sign, Count value) {
            const std::optional<Pattern> member = pattern_of(document_.declarations.variable_families, test.variable);
            member ? write_pattern(phrase, *member) : void(phrase << spell(model_, test.variable));
            phrase << sign << Gap{&domain, value};
        };
        if (test.values.size() == 1) return compare(" = ", test.values.front());
        if (domain.is_numeric() && test.values.back() < others.front()) return compare(" <= ", test.values.back());
        if (domain.is_numeric() && test.values.front() > others.back()) return compare(" >= ", test.values.front());
        if (others.size() == 1) return compare(" != ", others.front());
        phrase << spell(model_, SetExpr{test});
    }

    const Document& document_;
    const Model& model_;
    States vacant_;
};

std::vector<std::string> unused_names(const Document& document) {
    std::vector<std::string> names{"i", "j", "k", "m", "n"};
    std::erase_if(names, [&](const std::string& name) { return is_taken(document, name); });
    return names;
}

std::vector<std::string> lines_of(const Document& document, const Invariant& invariant) {
    const ClauseWriter writer(document, invariant);
    std::vector<Phrase> phrases;
    for (const Tie& tie : invariant.ties) phrases.push_back(writer.clause(tie));
    for (const Exclusion& exclusion : invariant.exclusions) phrases.push_back(writer.clause(exclusion));
    std::vector<std::string> lines;
    for (const Phrase& phrase : Phrase::quantified(std::move(phrases), unused_names(document)))
        lines.push_back(phrase.text());
    for (std::string& line : lines) {
        const bool loose = line.starts_with("forall ") || line.find(" implies ") != std::string::npos;
        if (loose && lines.size() > 1) line.insert(0, "(").push_back(')');
    }
    return lines.empty() ? plainly_worded(document.model, invariant) : lines;
}

}  // namespace

// An extra line about the vacant states allows wider patterns, which can make the whole text shorter.
std::vector<std::string> worded(const Document& document, const Invariant& invariant) {
    std::vector<std::string> lines = lines_of(document, invariant);
    if (!invariant.vacancy) return lines;
    const auto is_vacant = [&](const Sum& sum) {
        return sum.range == Interval{} && std::ranges::includes(invariant.vacancy->sums.front().terms, sum.terms);
    };
    Invariant wider = invariant;
    std::erase_if(wider.ties, [&](const Tie& tie) {
        return tie.condition->as<Sum>() != nullptr && is_vacant(*tie.condition->as<Sum>());
    });
    wider.exclusions.insert(wider.exclusions.begin(), *invariant.vacancy);
    std::vector<std::string> others = lines_of(document, wider);
    const auto length = [](const std::vector<std::string>& text) {
        return std::accumulate(text.begin(), text.end(), std::string()).size();
    };
    return length(others) < length(lines) ? others : lines;
}

std::vector<std::string> plainly_worded(const Model& model, const Invariant& invariant) {
    std::vector<std::string> lines;
    for (const Tie& tie : invariant.ties)
        lines.push_back(tie.premises.empty() ? spell(model, *tie.condition) : '(' + spell(model, *tie.clause()) + ')');
    for (const Exclusion& exclusion : invariant.exclusions) lines.push_back(spell(model, *exclusion.clause()));
    if (lines.empty()) lines.push_back(spell(model, *constant_set(true)));
    return lines;
}

}  // namespace recount::invariants
