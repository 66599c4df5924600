// The agents of each variable climb a ladder: of two on one rung, one goes up. So rung k is reached exactly if there
// are k of them, and once reached it is never vacated. The ladder ends at the largest count that the predicate can tell
// from a smaller one.
//
// The agents on rung 1 are judges. They listen for the rungs of all ladders, and keep what is left of the predicate
// given the counts that they have heard of. In a fair run they all come to know the truth, and the others repeat
// whichever output they last heard from a judge.

#include "engine/synthesis.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "engine/workspace.hpp"
#include "model/limits.hpp"

namespace recount::engine {
namespace {

class Synthesiser {
public:
    Synthesiser(const Model& variables, const SetExpr& predicate, const Budget& budget)
        : inputs_(variables.states.ids()),
          workspace_(variables, inputs_, budget),
          predicate_(workspace_.evaluator().evaluate(predicate).value),
          thresholds_(inputs_.size()),
          model_(variables) {
        sets::Store& store = predicate_.store();
        for (const sets::Ref node : nodes_of(predicate_)) {
            for (std::uint32_t i = 1; i < store.degree(node); ++i) {
                thresholds_[store.level(node) / 2].insert(store.edge(node, i).from);
            }
        }
        model_.protocol = {inputs_, {}};
        outputs_ = {model_.symbols.fresh("no"), model_.symbols.fresh("yes")};
    }

    Model run() {
        for (const StateId input : inputs_) {
            check_size(static_cast<std::size_t>(height(input)));
            const std::vector<StateId> second = add_ladder(input);
            add_judges(input, second);
        }
        return std::move(model_);
    }

private:
    [[nodiscard]] Count height(StateId input) const {
        return thresholds_[input].empty() ? 0 : *thresholds_[input].rbegin();
    }
    SymbolId rung_letter(StateId input, Count rung) {
        return model_.symbols.intern(fmt::format("{}_{}", model_.states[input], rung));
    }

    static void check_size(std::size_t rules) {
        if (rules <= limits::synthesised_rules) return;
        throw InputError(
            fmt::format("the protocol would have more than {} rules, which is the limit", limits::synthesised_rules));
    }

    void add(StateId from, StateId to, Action action, SymbolId letter) {
        model_.rules.push_back({from, to, action, letter});
        check_size(model_.rules.size());
    }

    /// Returns the two states of rung 2, by output; none if there is no such rung.
    std::vector<StateId> add_ladder(StateId input) {
        std::vector<StateId> second;
        std::vector<StateId> below;
        for (Count rung = 2; rung <= height(input); ++rung) {
            std::vector<StateId> here;
            for (const char* output : {"no", "yes"}) {
                here.push_back(model_.states.fresh(fmt::format("{}_{}_{}", model_.states[input], rung, output)));
            }
            model_.protocol->accepting.push_back(here[1]);
            for (const std::size_t output : {0U, 1U}) {
                if (!below.empty()) add(below[output], here[output], Action::receive, rung_letter(input, rung - 1));
                add(here[output], here[output], Action::send, rung_letter(input, rung));
                add(here[1 - output], here[output], Action::receive, outputs_[output]);
            }
            below = here;
            if (rung == 2) second = here;
        }
        return second;
    }

    /// The predicate with `input` replaced by the larger of itself and `count`.
    [[nodiscard]] CountingSet knowing(const CountingSet& set, StateId input, Count count) const {
        sets::Store& store = set.store();
        const Level level = workspace_.layout().level(input);
        const CountingSet enough = sets::box(store, {{level, {count}}});
        return (set & enough) | (at_zero(translate(set, store.translation({{level, count, 0}})), level) - enough);
    }

    void add_judges(StateId input, const std::vector<StateId>& second_rung) {
        std::vector<CountingSet> beliefs{knowing(predicate_, input, 1)};
        std::map<sets::Ref, StateId> states{{beliefs.front().ref(), input}};
        const sets::Point nothing_more(2 * inputs_.size() + 1);
        const bool followers = std::ranges::any_of(inputs_, [&](StateId other) { return height(other) > 1; });
        for (std::size_t next = 0; next < beliefs.size(); ++next) {
            const CountingSet belief = beliefs[next];
            const StateId judge = states.at(belief.ref());
            const std::size_t output = contains(belief, nothing_more) ? 1 : 0;
            if (output == 1) model_.protocol->accepting.push_back(judge);
            if (followers) add(judge, judge, Action::send, outputs_[output]);
            if (height(input) > 0) add(judge, judge, Action::send, rung_letter(input, 1));
            if (!second_rung.empty()) add(judge, second_rung[output], Action::receive, rung_letter(input, 1));
            for (const StateId other : inputs_) {
                for (const Count count : thresholds_[other]) {
                    const CountingSet learnt = knowing(belief, other, count);
                    if (learnt == belief) continue;
                    if (!states.contains(learnt.ref())) {
                        states[learnt.ref()] =
                            model_.states.fresh(fmt::format("{}_judge{}", model_.states[input], beliefs.size()));
                        beliefs.push_back(learnt);
                    }
                    add(judge, states.at(learnt.ref()), Action::receive, rung_letter(other, count));
                }
            }
        }
    }

    std::vector<StateId> inputs_;
    Workspace workspace_;
    CountingSet predicate_;
    std::vector<std::set<Count>> thresholds_;  ///< For each variable, the counts at which the predicate can change.
    Model model_;
    std::vector<SymbolId> outputs_;
};

}  // namespace

Model synthesise(const Model& variables, const SetExpr& predicate, const Budget& budget) {
    return Synthesiser(variables, predicate, budget).run();
}

}  // namespace recount::engine
