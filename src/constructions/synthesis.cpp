// The protocol measures each shared sum (see SharedSums) in unary, on a ladder of states. An agent with coefficient w
// covers w consecutive rungs, and climbs by one when it hears that another agent covers its lowest rung. The covered
// rungs are therefore always 1..k for some k, no rung is ever vacated, and k converges to the value of the sum. The
// ladder ends at the largest value that the predicate distinguishes from a smaller one.
//
// The agents on rung 1 are judges. They listen for the rungs of all ladders, and store the residual predicate given the
// lower bounds that they have heard. In a fair run every judge learns the right output, and the other agents repeat the
// output that they last heard from a judge.

#include "constructions/synthesis.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "engine/fixpoint/workspace.hpp"
#include "engine/order/order.hpp"
#include "model/model.hpp"
#include "support/limits.hpp"

namespace recount::constructions {
namespace {

/// The predicate over as few quantities as its form allows. If x and y occur only in `x + 2*y`, that sum is one
/// quantity, called a shared sum. Any other variable is a shared sum with one term.
struct SharedSums {
    SharedSums(const Model& variables, const SetPtr& original);

    std::map<StateId, std::vector<Term>> members;  ///< The terms of each sum, by its first variable.
    SetPtr predicate;                              ///< The first variable stands for the whole sum.
};

void note_sums(const SetExpr& set, std::vector<std::set<std::vector<Term>>>& sums_with) {
    if (const auto* sum = set.as<Sum>()) {
        for (const Term& term : sum->terms) sums_with[term.state].insert(sum->terms);
    }
    for (const SetPtr& operand : operands(set)) note_sums(*operand, sums_with);
}

SetPtr rewritten(const SetPtr& set, const std::map<StateId, std::vector<Term>>& members) {
    if (const auto* form = set->as<Not>()) return negation(rewritten(form->operand, members));
    if (const auto* form = set->as<Junction>()) {
        Junction copy = *form;
        for (SetPtr& operand : copy.operands) operand = rewritten(operand, members);
        return make_set(std::move(copy));
    }
    const Sum& sum = std::get<Sum>(set->form);
    const bool is_shared = sum.terms.size() > 1 && members.at(sum.terms.front().state) == sum.terms;
    return is_shared ? count_in(sum.terms.front().state, sum.range) : set;
}

SharedSums::SharedSums(const Model& variables, const SetPtr& original) {
    std::vector<std::set<std::vector<Term>>> sums_with(variables.states.size());
    note_sums(*original, sums_with);
    for (const StateId state : variables.states.ids()) {
        const std::vector<Term> sum = sums_with[state].empty() ? std::vector<Term>{} : *sums_with[state].begin();
        const auto only_there = [&](const Term& term) { return sums_with[term.state].size() == 1; };
        if (sum.size() > 1 && std::ranges::all_of(sum, only_there)) {
            members[sum.front().state] = sum;
        } else {
            members[state] = {{state, 1}};
        }
    }
    predicate = rewritten(original, members);
}

class Synthesiser {
public:
    Synthesiser(const Model& variables, const SetPtr& predicate, const Budget& budget)
        : sums_(variables, predicate),
          workspace_(variables, engine::plain_order(variables), budget),
          predicate_(workspace_.evaluator().evaluate(*sums_.predicate).value),
          thresholds_(variables.states.size()),
          model_(variables) {
        sets::Store& store = predicate_.store();
        for (const sets::Ref node : nodes_of(predicate_)) {
            for (std::uint32_t i = 1; i < store.degree(node); ++i)
                thresholds_[store.level(node) / 2].insert(store.edge(node, i).from);
        }
        model_.declared_kind = ModelKind::rbn;
        model_.protocol = {variables.states.ids(), {}};
        outputs_ = {model_.letters.fresh("no"), model_.letters.fresh("yes")};
        for (const auto& [sum, members] : sums_.members) {
            check_size(static_cast<std::size_t>(height(sum)));
            followers_ = followers_ || std::ranges::any_of(members, [&, sum = sum](Term term) {
                             return term.coefficient < height(sum);
                         });
        }
    }

    Model run() {
        for (const auto& [sum, members] : sums_.members) {
            std::map<Count, StateId> first_of_weight;
            for (const auto [input, weight] : members) {
                const Climber climber{sum, input, std::min(weight, height(sum))};
                const auto [first, added] = first_of_weight.try_emplace(climber.weight, input);
                added ? add_judges(climber, add_ladder(climber)) : add(input, first->second, Signal::none, {});
            }
        }
        return std::move(model_);
    }

private:
    /// The agents of one weight in one shared sum.
    struct Climber {
        StateId sum;
        StateId input;
        Count weight;
    };

    [[nodiscard]] Count height(StateId sum) const { return thresholds_[sum].empty() ? 0 : *thresholds_[sum].rbegin(); }
    LetterId rung_letter(StateId sum, Count rung) {
        return model_.letters.intern(fmt::format("{}_{}", model_.states[sum], rung));
    }

    static void check_size(std::size_t rules) {
        if (rules <= limits::synthesised_rules) return;
        throw InputError(
            fmt::format("the protocol would have more than {} rules, which is the limit", limits::synthesised_rules));
    }

    void add(StateId from, StateId to, Signal signal, LetterId letter) {
        model_.rules.push_back({from, to, signal, letter});
        check_size(model_.rules.size());
    }

    void announce_rungs(StateId state, const Climber& climber, Count lowest) {
        for (Count rung = lowest; rung < lowest + climber.weight; ++rung)
            add(state, state, Signal::lossy, rung_letter(climber.sum, rung));
    }

    /// Returns the two states on rung 2, by output; none if the climber reaches the top from rung 1.
    std::vector<StateId> add_ladder(const Climber& climber) {
        std::vector<StateId> second;
        std::vector<StateId> below;
        for (Count rung = 2; rung + climber.weight - 1 <= height(climber.sum); ++rung) {
            std::vector<StateId> here;
            for (const char* output : {"no", "yes"})
                here.push_back(
                    model_.states.fresh(fmt::format("{}_{}_{}", model_.states[climber.input], rung, output)));
            model_.protocol->accepting.push_back(here[1]);
            for (const std::size_t output : {0U, 1U}) {
                if (!below.empty())
                    add(below[output], here[output], Signal::reception, rung_letter(climber.sum, rung - 1));
                announce_rungs(here[output], climber, rung);
                add(here[1 - output], here[output], Signal::reception, outputs_[output]);
            }
            below = here;
            if (rung == 2) second = here;
        }
        return second;
    }

    /// `set` with the value of `sum` replaced by the larger of that value and `count`.
    [[nodiscard]] engine::CountingSet knowing(const engine::CountingSet& set, StateId sum, Count count) const {
        sets::Store& store = set.store();
        const engine::Level level = workspace_.layout().level(sum);
        const engine::CountingSet enough = sets::box(store, {{level, {count}}});
        return (set & enough) | (cofactor(set, level, count) - enough);
    }

    void add_judges(const Climber& climber, const std::vector<StateId>& second_rung) {
        std::vector<engine::CountingSet> beliefs{knowing(predicate_, climber.sum, climber.weight)};
        std::map<sets::Ref, StateId> states{{beliefs.front().ref(), climber.input}};
        const sets::Point nothing_more =
            workspace_.layout().point_of(workspace_.layout().model().empty_configuration());
        for (std::size_t next = 0; next < beliefs.size(); ++next) {
            const engine::CountingSet belief = beliefs[next];
            const StateId judge = states.at(belief.ref());
            const std::size_t output = contains(belief, nothing_more) ? 1 : 0;
            if (output == 1) model_.protocol->accepting.push_back(judge);
            if (followers_) add(judge, judge, Signal::lossy, outputs_[output]);
            announce_rungs(judge, climber, 1);
            if (!second_rung.empty()) add(judge, second_rung[output], Signal::reception, rung_letter(climber.sum, 1));
            for (const auto& [sum, members] : sums_.members) {
                for (const Count count : thresholds_[sum]) {
                    const engine::CountingSet learnt = knowing(belief, sum, count);
                    if (learnt == belief) continue;
                    if (!states.contains(learnt.ref())) {
                        states[learnt.ref()] = model_.states.fresh(
                            fmt::format("{}_judge{}", model_.states[climber.input], beliefs.size()));
                        beliefs.push_back(learnt);
                    }
                    add(judge, states.at(learnt.ref()), Signal::reception, rung_letter(sum, count));
                }
            }
        }
    }

    SharedSums sums_;
    engine::Workspace workspace_;
    engine::CountingSet predicate_;
    std::vector<std::set<Count>> thresholds_;  ///< The values of each sum where the predicate can change.
    Model model_;
    std::vector<LetterId> outputs_;
    bool followers_ = false;  ///< Whether anyone can leave rung 1.
};

}  // namespace

Model synthesise(const Model& variables, const SetPtr& predicate, const Budget& budget) {
    return Synthesiser(variables, predicate, budget).run();
}

}  // namespace recount::constructions
