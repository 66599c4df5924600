// An agent hears a letter once if every move out of a state comes before any move into it. That is the order in which
// a depth-first search finishes states. An edge back to a state that is not finished closes a cycle; it goes to the
// state's shadow, which is emptied into the state once that is finished. A reliable broadcast is the same, keeping
// only the outcomes in which everybody has left before anybody arrives. Agents that leave the system go first, through
// the shadow, which is still free then.

#include "engine/events/hearing.hpp"

#include <map>
#include <set>
#include <utility>

namespace recount::engine {
namespace {

class MoveOrder {
public:
    MoveOrder(const Layout& layout, const std::vector<RuleId>& receptions, bool reliable, Program& program)
        : layout_(layout), program_(program) {
        for (const RuleId id : receptions) {
            if (!rule(id).to)
                visits_[*rule(id).from].exit = id;
            else if (rule(id).from != rule(id).to)
                visits_[*rule(id).from].receptions.push_back(id);
        }
        if (reliable) {
            for (const StateId state : forced_states(layout.model(), receptions)) visits_[state].forced = true;
        }
    }

    void write() {
        for (auto& [state, visit] : visits_) search(state, visit);
    }

private:
    struct Visit {
        std::vector<RuleId> receptions;  ///< Those that lead to another state.
        std::optional<RuleId> exit;
        bool forced = false;
        bool begun = false;
        bool finished = false;
        bool shadowed = false;
    };

    [[nodiscard]] const Rule& rule(RuleId id) const { return layout_.model().rules[id]; }

    void search(StateId state, Visit& visit) {
        if (std::exchange(visit.begun, true)) return;
        const CountingSet always = layout_.constant(true);
        if (visit.exit) {
            program_.translate({{layout_.shadow(state), {}, 0, sets::Range{0, 0}}});
            program_.move(layout_.level(state), layout_.shadow(state), always, visit.exit);
            program_.translate({{layout_.shadow(state), {}, 0, sets::Range{}}});
        }
        for (const RuleId id : visit.receptions) {
            if (const auto next = visits_.find(*rule(id).to); next != visits_.end()) search(next->first, next->second);
        }
        for (const RuleId id : visit.receptions) {
            const StateId target = *rule(id).to;
            const auto next = visits_.find(target);
            const bool cycle = next != visits_.end() && !next->second.finished;
            if (cycle && !std::exchange(next->second.shadowed, true)) {
                program_.translate({{layout_.shadow(target), {}, 0, sets::Range{0, 0}}});
            }
            program_.move(layout_.level(state), cycle ? layout_.shadow(target) : layout_.level(target), always, id);
        }
        if (visit.forced) program_.translate({{layout_.level(state), {0, 0}}});
        if (visit.shadowed) {
            program_.move(layout_.shadow(state), layout_.level(state), always);
            program_.translate({{layout_.shadow(state), {0, 0}, 0, sets::Range{}}});
        }
        visit.finished = true;
    }

    const Layout& layout_;
    Program& program_;
    std::map<StateId, Visit> visits_;
};

}  // namespace

Hearing::Hearing(const Layout& layout, const std::vector<RuleId>& receptions, bool reliable, Direction direction)
    : program(layout.store()), reliable(reliable) {
    MoveOrder(layout, receptions, reliable, program).write();
    if (direction == Direction::backward) program = program.reversed();
    levels = program.levels(true);
}

std::vector<StateId> forced_states(const Model& model, const std::vector<RuleId>& receptions) {
    std::set<StateId> states;
    for (const RuleId id : receptions) states.insert(*model.rules[id].from);
    for (const RuleId id : receptions) {
        if (model.rules[id].from == model.rules[id].to) states.erase(*model.rules[id].from);
    }
    return {states.begin(), states.end()};
}

}  // namespace recount::engine
