#include "engine/explicit/guess.hpp"

#include "engine/explicit/starts.hpp"
#include "engine/explicit/successors.hpp"
#include "portfolio/tunables.hpp"

namespace recount::engine {
namespace {

/// Calls `visit` on configurations of this size, for as long as it now and then returns true to say that one has told
/// it something new. Depth first, since the far ones break more equations than the near.
void each_reached(Walker& walker, Starts& starts, Count size, const std::function<bool()>& visit) {
    const Budget& budget = walker.budget();
    std::uint64_t last_news = budget.work();
    NameTable<std::uint32_t> codes;
    std::vector<std::uint32_t> open;
    const auto note = [&] {
        budget.spend(20);
        if (codes.find(walker.code())) return;
        open.push_back(codes.intern(walker.code()));
        if (visit()) last_news = budget.work();
    };
    starts.each_of_size(size, {budget, tuning::guess_work / 4}, note);
    while (!open.empty() && budget.work() - last_news < tuning::guess_work) {
        walker.go_to(codes[open.back()]);
        open.pop_back();
        each_step(walker, false, [&](const Step& step) {
            const std::size_t mark = walker.mark();
            walker.take(step);
            note();
            walker.back_to(mark);
        });
    }
}

}  // namespace

Guess guess_from_small_sizes(const Model& model, const SetPtr& start, const Budget& budget) {
    const std::size_t states = model.states.size();
    Guess guess{model.variable_names.ids(), {}, std::vector<Count>(states)};
    AffineHull of_all(states);
    Walker walker(model, budget);
    Starts starts(walker, start);
    const auto visit = [&] {
        const auto& [agents, shared] = walker.now();
        for (const StateId state : walker.occupied())
            guess.most_agents[state] = std::max(guess.most_agents[state], agents[state]);
        const bool broke_any = of_all.add(agents, budget);
        if (guess.cases.size() > tuning::guess_cases) return broke_any;
        return guess.cases.try_emplace(shared, states).first->second.add(agents, budget);
    };
    std::optional<Count> size = starts.next_size(0);
    for (int done = 0; size && done < tuning::guess_sizes; ++done, size = starts.next_size(*size + 1))
        each_reached(walker, starts, *size, visit);
    if (guess.cases.size() > tuning::guess_cases) return {{}, {{{}, of_all}}, guess.most_agents};
    return guess;
}

}  // namespace recount::engine
