// Each size is searched for as long as that now and then breaks a linear equation which all samples so far have met.
// The search is depth first, since far configurations break more equations than near ones.

#include "engine/explicit/samples.hpp"

#include "engine/explicit/starts.hpp"
#include "engine/explicit/successors.hpp"
#include "model/analysis/equations.hpp"
#include "portfolio/tunables.hpp"

namespace recount::engine {

Samples::Samples(const Model& model, const SetPtr& start, const Budget& budget)
    : most_agents(model.states.size()), model_(model) {
    AffineHull hull(model.states.size());
    Walker walker(model, budget);
    Starts starts(walker, start);
    std::vector<int> rises(model.states.size());
    std::uint64_t last_news = 0;
    std::vector<std::uint32_t> open;
    const auto note = [&] {
        budget.spend(20);
        if (codes_.find(walker.code())) return;
        open.push_back(codes_.intern(walker.code()));
        for (const StateId state : walker.occupied())
            most_agents[state] = std::max(most_agents[state], walker.count(state));
        if (hull.add(walker.now().agents, budget)) last_news = budget.work();
    };
    std::optional<Count> size = starts.next_size(0);
    // A linear condition may leave some sizes without a start, so a few times as many are tried.
    for (int done = 0, tried = 0; size && done < tuning::sampled_sizes && tried < 4 * tuning::sampled_sizes;
         ++tried, size = starts.next_size(*size + 1)) {
        last_news = budget.work();
        open.clear();
        starts.each_of_size(*size, {budget, tuning::sample_work / 4}, note);
        if (!open.empty()) ++done;
        const std::vector<Count> before = most_agents;
        while (!open.empty() && budget.work() - last_news < tuning::sample_work) {
            walker.go_to(codes_[open.back()]);
            open.pop_back();
            each_step(walker, false, [&](const Step& step) {
                const std::size_t mark = walker.mark();
                walker.take(step);
                note();
                walker.back_to(mark);
            });
        }
        for (std::size_t state = 0; state < rises.size(); ++state)
            rises[state] += most_agents[state] > before[state] ? 1 : 0;
    }
    for (const StateId state : model.states.ids()) {
        if (rises[state] > 1) growing.push_back(state);
    }
}

void Samples::each(const Budget& budget, const std::function<void(const Configuration&)>& visit) const {
    Walker walker(model_, budget);
    for (const std::string& code : codes_.names()) {
        walker.go_to(code);
        visit(walker.now());
    }
}

}  // namespace recount::engine
