#include "engine/explicit/starts.hpp"

#include "portfolio/tunables.hpp"

namespace recount::engine {
namespace {

/// Boxes whose union holds the set. Conjuncts are ignored if they are no union of a few boxes.
std::vector<Box> boxes_around(const Model& model, const SetPtr& set, const Budget& budget) {
    std::vector<SetPtr> parts = conjuncts(set);
    const auto boxes_of = [&](const SetPtr& part) {
        budget.spend((1 + operands(*part).size()) * (20 + model.states.size() / 2 + 10 * model.variables.size()));
        return as_boxes(model, *part, tuning::start_boxes);
    };
    std::erase_if(parts, [&](const SetPtr& part) { return !boxes_of(part); });
    for (;; parts.resize(parts.size() / 2)) {
        if (auto boxes = boxes_of(all_of(parts))) return std::move(*boxes);
    }
}

}  // namespace

Starts::Starts(Walker& walker, const SetPtr& set) : walker_(walker), set_{set} {
    const Model& model = walker.model();
    std::vector<SetPtr> choices = disjuncts(set);
    if (choices.size() > tuning::start_boxes) choices = {set};
    for (const SetPtr& choice : choices) {
        const Interval allowed{fewest_agents(model, *choice), std::min(most_agents(model, *choice), omega - 1)};
        for (Box& box : boxes_around(model, choice, walker.budget())) {
            if ((sizes_of(model, box) & allowed).empty()) continue;
            sizes_.push_back(sizes_of(model, box) & allowed);
            boxes_.push_back(std::move(box));
        }
    }
    sizes_ = merged(sizes_);
}

std::optional<Count> Starts::next_size(Count least) const {
    const Sizes rest = restricted(sizes_, {least, unbounded});
    return rest.empty() ? std::nullopt : std::optional(rest.front().low);
}

bool Starts::each_valuation(const Box& box, const Budget& allowance, const Visit& visit) {
    // Sets the variable to its first value from `least` on, if it has one.
    const auto turn = [&](std::uint32_t variable, std::uint32_t least) {
        const std::vector<bool>& values = box.values[variable];
        const auto found = std::find(values.begin() + least, values.end(), true);
        walker_.budget().spend(2 + static_cast<std::uint64_t>(found - values.begin() - least) / 8);
        if (found != values.end()) walker_.set(VariableId{variable}, static_cast<ValueId>(found - values.begin()));
        return found != values.end();
    };
    for (std::uint32_t variable = 0; variable < box.values.size(); ++variable) turn(variable, 0);
    while (allowance.lasts()) {
        visit();
        std::uint32_t variable = 0;
        while (variable < box.values.size() && !turn(variable, walker_.now().shared[variable] + 1)) turn(variable++, 0);
        if (variable == box.values.size()) return true;
    }
    return false;
}

// Parameters are mostly tied to the size, so the values near it are the likely ones.
bool Starts::each_counter_value(const Box& box, std::size_t counter, Count size, const std::function<bool()>& then) {
    if (counter == box.agents.size()) return then();
    const auto [low, high] = box.agents[counter];
    const Count last =
        std::min({high, capped_sum(std::max(low, capped_product(size, 2)), tuning::counter_spread), omega - 1});
    lists_all_ = lists_all_ && last == high;
    for (Count value = low; value <= last; ++value) {
        walker_.set(static_cast<StateId>(counter), value);
        if (!each_counter_value(box, counter + 1, size, then)) return false;
    }
    return true;
}

bool Starts::share_out(std::span<const Room> rooms, Count agents, const std::function<bool()>& then) {
    if (agents == 0) return then();
    for (; !rooms.empty() && rooms.front().more_from_here_on >= agents; rooms = rooms.subspan(1)) {
        const Room& room = rooms.front();
        const Count later = rooms.size() > 1 ? rooms[1].more_from_here_on : 0;
        const Count least = walker_.count(room.state);
        const std::size_t mark = walker_.mark();
        for (Count more = std::min(agents, room.more); more >= std::max<Count>(1, agents - later); --more) {
            walker_.set(room.state, least + more);
            if (!share_out(rooms.subspan(1), agents - more, then)) return false;
            walker_.back_to(mark);
        }
    }
    return true;
}

bool Starts::each_of_size(Count size, const Budget& allowance, const Visit& visit) {
    const Visit if_member = [&] {
        if (walker_.is_in(set_)) visit();
    };
    return std::ranges::all_of(boxes_, [&](const Box& box) {
        walker_.go_to(std::string_view{});
        walker_.budget().spend(10 + box.agents.size());
        const Model& model = walker_.model();
        if (!sizes_of(model, box).contains(size)) return true;
        std::vector<Room> rooms;
        for (auto state = static_cast<std::uint32_t>(model.agent_states()); state-- > 0;) {
            const Interval range = box.agents[state];
            walker_.set(StateId{state}, range.low);
            const Count more = range.high - range.low;
            if (more > 0)
                rooms.push_back(
                    {StateId{state}, more, capped_sum(more, rooms.empty() ? 0 : rooms.back().more_from_here_on)});
        }
        std::ranges::reverse(rooms);
        return share_out(rooms, size - sizes_of(model, box).low, [&] {
            return each_counter_value(box, model.agent_states(), size,
                                      [&] { return each_valuation(box, allowance, if_member); });
        });
    });
}

bool Starts::each_omega_start(const Budget& allowance, const Visit& visit) {
    return std::ranges::all_of(boxes_, [&](const Box& box) {
        Configuration largest = walker_.model().empty_configuration();
        std::ranges::transform(box.agents, largest.agents.begin(),
                               [](Interval range) { return range.high >= tuning::least_omega ? omega : range.high; });
        walker_.go_to(largest);
        return std::ranges::count(largest.agents, omega) == 0 || each_valuation(box, allowance, visit);
    });
}

std::optional<Configuration> Starts::member_above(const Configuration& least) {
    for (const Box& box : boxes_) {
        Configuration raised = least;
        Count size = 0;
        for (std::size_t state = 0; state < box.agents.size(); ++state) {
            raised.agents[state] = std::max(raised.agents[state], box.agents[state].low);
            if (state < walker_.model().agent_states()) size = capped_sum(size, raised.agents[state]);
        }
        const std::optional<Count> possible = next_size(size);
        for (std::size_t state = 0; possible && state < walker_.model().agent_states(); ++state) {
            const Count more = std::clamp<Count>(box.agents[state].high - raised.agents[state], 0, *possible - size);
            raised.agents[state] += more;
            size += more;
        }
        walker_.go_to(raised);
        if (possible && walker_.is_in(set_)) return raised;
    }
    return std::nullopt;
}

}  // namespace recount::engine
