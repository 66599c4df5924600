#include "lint/model_warnings.hpp"

#include <fmt/format.h>

#include <list>
#include <set>

#include "lint/sides.hpp"
#include "model/builtin_sets.hpp"
#include "model/printing.hpp"
#include "model/question.hpp"
#include "portfolio/tunables.hpp"
#include "support/suggest.hpp"

namespace recount::lint {
namespace {

void add_sets(const Property& property, std::vector<SetPtr>& sets) {
    sets.insert(sets.end(), {property.set, property.consequence});
    for (const Property& operand : property.operands) add_sets(operand, sets);
}

class ModelLint {
public:
    ModelLint(const Document& document, const std::vector<Check>& others) : document_(document) {
        for (const Check& check : document.checks) checks_.push_back(&check);
        for (const Check& check : others) checks_.push_back(&check);
    }

    std::vector<Diagnostic> warnings() && {
        try {
            for (const Check* check : checks_) note(check->query);
            if (starts_.empty()) return {};
            find_sources();
            for (std::size_t id = 0; id < model_.rules.size(); ++id) {
                if (model_.rules[id].guard) warn_of_sourceless(*model_.rules[id].guard, [&] { return place_of(id); });
            }
            for (const Check& check : document_.checks) warn_of_sourceless(check);
            for (auto& [start, occupancy] : starts_) {
                for (const StateId state : reported_) occupancy.assume(state);
                occupancy.close();
            }
            for (const Check& check : document_.checks) warn_of_target(check);
            warn_of_rules();
        } catch (const LimitReached&) {
            // The warnings found so far remain valid.
        }
        return std::move(warnings_);
    }

private:
    [[nodiscard]] Location place_of(std::size_t rule) const {
        return document_.source->at(document_.rule_offsets[rule]);
    }

    void warn(Location where, std::string message) {
        constexpr std::size_t most = 10;
        warnings_.push_back({std::move(where), std::move(message)});
        if (warnings_.size() == most) throw LimitReached("enough warnings");
    }

    Occupancy& occupancy_from(const SetPtr& start) {
        for (auto& [known, occupancy] : starts_) {
            budget_.spend(1);
            if (known == start) return occupancy;
        }
        return starts_.emplace_back(start, Occupancy(model_, start, budget_)).second;
    }

    void note(const Query& query) {
        if (query.is_about_protocol()) occupancy_from(input_cube(model_));
        if (query.has_initial_set()) occupancy_from(query.left);
        if (query.is_about_protocol() || query.has_initial_set()) {
            if (const auto side = forbidden_by(query); side && is_safety(query)) note_claims(*side);
        } else if (query.left->has_closure || (query.right && query.right->has_closure)) {
            occupancy_from(constant_set(true));
        }
    }

    void note_claims(Literal forbidden) {
        for (const Literal part : parts_of(forbidden, false, budget_)) {
            if (!is_plain(part)) continue;
            if (const auto* test = part.set->as<ValueIn>()) {
                claimed_values_.emplace_back(test, part.inside);
            } else {
                for (const Term& term : part.set->as<Sum>()->terms) claimed_[term.state] = true;
            }
        }
    }

    [[nodiscard]] bool may_occupy(StateId state) const {
        return std::ranges::any_of(starts_, [&](const auto& start) { return start.second.may_occupy(state); });
    }

    void find_sources() {
        budget_.spend(starts_.size() * model_.states.size() / 4);
        for (const StateId state : model_.states.ids()) has_source_[state] = may_occupy(state);
        for (const StateId state : document_.switched_off) {
            has_source_[state] = true;
            reported_.insert(state);
        }
        for (const Rule& rule : model_.rules) {
            for (const Move& move : rule.movers()) {
                if (move.to && move.from != move.to) has_source_[*move.to] = true;
            }
        }
    }

    [[nodiscard]] std::string never_occupied(StateId state) const {
        std::string text =
            spell(model_, state) + (model_.is_counter(state) ? " is always 0" : " can never be occupied");
        if (has_source_[state]) return text;
        if (model_.is_counter(state)) return text + ": no rule raises it, and no check starts with more";
        text += ": no rule leads to it, and no check starts with it";
        std::vector<std::string> others;
        for (const StateId other : model_.states.ids()) {
            if (has_source_[other]) others.push_back(model_.states[other]);
        }
        const auto nearest = is_member(state) ? std::nullopt : nearest_name(model_.states[state], others);
        return nearest ? fmt::format("{}; did you mean '{}'?", text, printable(*nearest)) : text;
    }

    [[nodiscard]] bool is_member(StateId state) const { return model_.states[state].ends_with(']'); }

    /// Warns of a state that no rule enters and no check starts in. Members of families are exempt, since that is usual
    /// for the first or last one.
    template <class Place>
    void warn_of_sourceless(StateId state, const Place& place) {
        if (has_source_[state] || is_member(state)) return;
        if (reported_.insert(state).second) warn(place(), never_occupied(state));
    }

    template <class Place>
    void warn_of_sourceless(const SetExpr& set, const Place& place) {
        budget_.spend(1);
        const auto* named = set.as<Named>();
        if (named != nullptr && (named->built_in || !visited_.insert(&set).second)) return;
        // A long sum may come from expanding `size`, and then the author did not name its states.
        if (const auto* sum = set.as<Sum>();
            sum != nullptr && (sum->terms.size() == 1 || 2 * sum->terms.size() <= model_.states.size())) {
            budget_.spend(sum->terms.size() / 4);
            for (const Term& term : sum->terms) warn_of_sourceless(term.state, place);
        }
        if (const auto* cube = set.as<Cube>()) {
            for (const Bound& bound : cube->bounds) {
                if (bound.range.low > 0) warn_of_sourceless(bound.state, place);
            }
        }
        for (const SetPtr& operand : operands(set)) warn_of_sourceless(*operand, place);
    }

    void warn_of_sourceless(const Check& check) {
        if (!check.query.has_initial_set()) return;
        std::vector<SetPtr> sets{check.query.right};
        if (check.query.property) add_sets(*check.query.property, sets);
        if (check.query.kind == QueryKind::maximum) sets.push_back(make_set(Sum{check.query.objective, any_count}));
        for (const SetPtr& set : sets) {
            if (set) warn_of_sourceless(*set, [&] { return check.where; });
        }
    }

    /// Why `side` is unreachable: it needs a state or a value that never occurs. Empty if that was already reported.
    std::optional<std::string> missing(Literal side, const Occupancy& occupancy) {
        for (const Literal part : parts_of(side, true, budget_)) {
            if (occupancy.may_be(*part.set, part.inside)) continue;
            if (part.set->as<ValueIn>() != nullptr) {
                return fmt::format("{} is {} true", spell(model_, *part.set), part.inside ? "never" : "always");
            }
            std::vector<StateId> needed;
            if (const auto* sum = part.set->as<Sum>()) {
                for (const Term& term : sum->terms) needed.push_back(term.state);
                if (std::ranges::any_of(needed, [&](StateId state) { return occupancy.may_occupy(state); })) continue;
            } else if (const auto* cube = part.set->as<Cube>()) {
                for (const Bound& bound : cube->bounds) {
                    if (bound.range.low > 0 && !occupancy.may_occupy(bound.state)) needed.push_back(bound.state);
                }
            }
            if (!needed.empty()) return reported_.contains(needed.front()) ? "" : never_occupied(needed.front());
        }
        return std::nullopt;
    }

    void warn_of_target(const Check& check) {
        const std::optional<Literal> forbidden = forbidden_by(check.query);
        if (!forbidden) return;
        const Occupancy& occupancy = occupancy_from(check.query.left);
        if (occupancy.may_be(*forbidden->set, forbidden->inside)) return;
        for (const Literal part : parts_of(*forbidden, false, budget_)) {
            const auto reason = is_plain(part) && is_safety(check.query) ? std::nullopt : missing(part, occupancy);
            if (!reason) continue;
            if (!reason->empty() && reasons_.insert(*reason).second)
                warn(check.where, "this check may hold for no reason: from its start, " + *reason);
            return;
        }
    }

    /// Whether the rule leads to what a check says never happens.
    [[nodiscard]] bool is_claimed(const Rule& rule) const {
        const auto breaks = [&](Write write) {
            return std::ranges::any_of(claimed_values_, [&](const auto& claim) {
                return claim.first->variable == write.variable && claim.first->allows(write.value) == claim.second;
            });
        };
        return std::ranges::any_of(rule.movers(),
                                   [&](Move move) { return move.to && claimed_[*move.to] && !may_occupy(*move.to); }) ||
               std::ranges::any_of(rule.writes, breaks);
    }

    [[nodiscard]] bool may_fire(std::size_t rule) const {
        return std::ranges::any_of(starts_,
                                   [&](const auto& start) { return start.second.may_fire(static_cast<RuleId>(rule)); });
    }

    /// The first instance of each statement of which none can fire.
    std::vector<std::size_t> idle_statements() {
        budget_.spend(model_.rules.size() * starts_.size());
        std::vector<std::size_t> idle;
        const std::vector<std::uint32_t>& offsets = document_.rule_offsets;
        for (std::size_t begin = 0, end = 0; begin < offsets.size(); begin = end) {
            bool fires = false;
            for (; end < offsets.size() && offsets[end] == offsets[begin]; ++end)
                fires = fires || (may_fire(end) && !model_.rules[end].is_implied());
            if (!fires && !settled_.contains(begin)) idle.push_back(begin);
        }
        return idle;
    }

    /// Assumes that the rules of the statement fire, so that the consequences of its never firing are not reported too.
    void settle(std::size_t first) {
        settled_.insert(first);
        for (auto& [start, occupancy] : starts_) {
            for (std::size_t id = first;
                 id < model_.rules.size() && document_.rule_offsets[id] == document_.rule_offsets[first]; ++id) {
                occupancy.assume(model_.rules[id]);
            }
            occupancy.close();
        }
    }

    /// The rules that never fire and lead, directly or through other such rules, to what a safety check forbids. That
    /// they never fire is what the check asks, so they get no warning.
    std::vector<bool> excused_rules() {
        std::vector<bool> excused(model_.rules.size());
        for (bool grown = true; grown;) {
            grown = false;
            budget_.spend(model_.rules.size() * (starts_.size() + claimed_values_.size()));
            for (std::size_t id = 0; id < model_.rules.size(); ++id) {
                if (excused[id] || may_fire(id) || !is_claimed(model_.rules[id])) continue;
                excused[id] = grown = true;
                if (const auto from = model_.rules[id].from; from && has_source_[*from]) claimed_[*from] = true;
            }
        }
        return excused;
    }

    void warn_of_rules() {
        if (idle_statements().empty()) return;
        const std::vector<bool> excused = excused_rules();
        for (auto& [start, occupancy] : starts_) {
            for (const StateId state : model_.states.ids()) {
                if (claimed_[state] && !has_source_[state]) occupancy.assume(state);
            }
            occupancy.close();
        }
        for (std::vector<std::size_t> idle; !(idle = idle_statements()).empty();) {
            // A cause comes before its effects.
            const std::size_t first = *std::ranges::min_element(idle, {}, [&](std::size_t id) {
                const std::optional<StateId> from = model_.rules[id].from;
                return !from || may_occupy(*from) ? 0 : has_source_[*from] ? 2 : 1;
            });
            const Location where = place_of(first);
            const auto has_line = [&](const Diagnostic& earlier) { return earlier.where.line == where.line; };
            if (!excused[first] && std::ranges::none_of(document_.warnings, has_line)) {
                warn(where, "this rule can never fire from the start of any check" + obstacle(model_.rules[first]));
                if (const auto from = model_.rules[first].from) reported_.insert(*from);
            }
            settle(first);
        }
    }

    std::string obstacle(const Rule& rule) {
        for (const Move move : rule.movers()) {
            if (move.from && !may_occupy(*move.from)) return "; " + never_occupied(*move.from);
        }
        if (rule.is_reception()) return fmt::format("; nobody gets to send {}", spell(model_, rule.letter));
        const auto reason =
            rule.guard && starts_.size() == 1 ? missing({rule.guard.get()}, starts_.front().second) : std::nullopt;
        return reason && !reason->empty() ? "; " + *reason : "";
    }

    const Document& document_;
    const Model& model_ = document_.model;
    std::vector<const Check*> checks_;
    Budget whole_;
    Budget budget_{whole_, tuning::lint_work};
    std::list<std::pair<SetPtr, Occupancy>> starts_;
    std::vector<bool> has_source_ = std::vector<bool>(model_.states.size());
    /// What the safety checks forbid: states being occupied, and tests of variables having this outcome.
    std::vector<bool> claimed_ = std::vector<bool>(model_.states.size());
    std::vector<std::pair<const ValueIn*, bool>> claimed_values_;
    std::set<StateId> reported_;
    std::set<std::string> reasons_;
    std::set<const SetExpr*> visited_;
    std::set<std::size_t> settled_;
    std::vector<Diagnostic> warnings_;
};

}  // namespace

std::vector<Diagnostic> model_warnings(const Document& document, const std::vector<Check>& others) {
    if (!document.source) return {};
    std::vector<Diagnostic> warnings = ModelLint(document, others).warnings();
    const auto skips_empty_start = [&](const Check& check) {
        return document.has_arrival_switched_off && check.query.kind == QueryKind::ensures &&
               counted_starts(document.model, check.query) != check.query.left &&
               fewest_agents(document.model, *check.query.left) == 0;
    };
    if (const auto check = std::ranges::find_if(document.checks, skips_empty_start); check != document.checks.end()) {
        warnings.push_back({check->where,
                            "with these constants no agent can arrive, so 'ensures' skips the start without agents, "
                            "which counts otherwise; to skip it in any case, add '& size >= 1' to the start"});
    }
    return warnings;
}

}  // namespace recount::lint
