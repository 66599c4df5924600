#include "engine/diagrams/layout.hpp"

#include <algorithm>

namespace recount::engine {

static_assert(sets::infinity == unbounded, "bounds pass between the two vocabularies unchanged");

Layout::Layout(const Model& model, sets::Store& store, std::vector<Coordinate> order)
    : model_(model),
      store_(store),
      order_(std::move(order)),
      state_levels_(model.states.size()),
      variable_levels_(model.variables.size()) {
    for (const auto [shared, id] : order_) {
        const auto level = static_cast<Level>(2 * dimensions_.size());
        (shared ? variable_levels_ : state_levels_)[id] = level;
        dimensions_.push_back({level, shared ? model.domain(VariableId{id}).size : sets::infinity,
                               !shared && !model.is_counter(StateId{id})});
    }
}

sets::Range Layout::range_of(VariableId variable, ValueId value) const {
    return {value, value + 1 == model_.domain(variable).size ? sets::infinity : sets::Value{value}};
}

sets::Coefficients Layout::coefficients(const Weights& terms) const {
    sets::Coefficients by_level;
    for (const Term& term : terms) by_level.emplace_back(level(term.state), term.coefficient);
    std::ranges::sort(by_level);
    return by_level;
}

CountingSet Layout::constant(bool everything) const { return {store_, everything ? sets::everything : sets::nothing}; }

CountingSet Layout::set_of(const Cube& cube) const {
    std::vector<std::pair<Level, sets::Range>> ranges;
    for (const sets::Dimension& each : dimensions_)
        ranges.emplace_back(each.level, sets::Range{0, each.counts() ? 0 : sets::infinity});
    for (const auto& [state, range] : cube.bounds) ranges[level(state) / 2].second = {range.low, range.high};
    std::vector<CountingSet> parts;
    for (const ValueIn& test : cube.shared) {
        if (test.values.size() == 1) {
            ranges[level(test.variable) / 2].second = range_of(test.variable, test.values.front());
        } else {
            parts.push_back(set_of(test));
        }
    }
    return combined(*this, std::move(parts), true) & sets::box(store_, ranges);
}

CountingSet Layout::set_of(const Sum& sum) const {
    const sets::Coefficients terms = coefficients(sum.terms);
    const CountingSet enough = sets::at_least(store_, terms, sum.range.low);
    return sum.range.bounded() ? enough - sets::at_least(store_, terms, sum.range.high + 1) : enough;
}

CountingSet Layout::set_of(const ValueIn& test) const {
    std::vector<std::pair<sets::Value, CountingSet>> parts{{0, constant(false)}};
    for (const ValueId value : test.values) {
        if (parts.back().first == value) parts.pop_back();
        parts.emplace_back(value, constant(true));
        if (value + 1 < model_.domain(test.variable).size) parts.emplace_back(value + 1, constant(false));
    }
    return sets::branch(level(test.variable), parts);
}

CountingSet Layout::set_of(const Configuration& configuration) const { return set_of(recount::cube_of(configuration)); }
CountingSet Layout::of_size(Interval sizes) const { return set_of(*size_in(model_, sizes)->as<Sum>()); }

sets::Point Layout::point_of(const Configuration& configuration) const {
    sets::Point point(2 * order_.size());
    for (std::size_t i = 0; i < order_.size(); ++i) {
        const auto [shared, id] = order_[i];
        point[2 * i] = shared ? Count{configuration.shared[id]} : configuration.agents[id];
    }
    return point;
}

Configuration Layout::configuration_of(const sets::Point& point) const {
    Configuration configuration;
    for (const Level level : state_levels_) configuration.agents.push_back(point[level]);
    for (const Level level : variable_levels_) configuration.shared.push_back(static_cast<ValueId>(point[level]));
    return configuration;
}

Cube Layout::cube_of(const sets::Box& box) const {
    Cube cube;
    for (const StateId state : model_.states.ids()) {
        const sets::Range range = box[level(state) / 2];
        if (range.high > 0) cube.bounds.push_back({state, {range.low, range.high}});
    }
    for (const VariableId variable : model_.variable_names.ids()) {
        const sets::Range range = box[level(variable) / 2];
        if (range == sets::Range{}) continue;
        ValueIn& test = cube.shared.emplace_back(ValueIn{variable, {}});
        for (Count value = range.low; value <= range.high && value < model_.domain(variable).size; ++value) {
            test.values.push_back(static_cast<ValueId>(value));
        }
    }
    return cube;
}

Box Layout::hull(const CountingSet& set) const {
    const sets::Box ranges = sets::hull(set, dimensions_);
    Box box = whole_box(model_);
    for (std::size_t i = 0; i < order_.size(); ++i) {
        const auto [shared, id] = order_[i];
        if (!shared) box.agents[id] = {ranges[i].low, ranges[i].high};
        for (Count value = 0; shared && value < dimensions_[i].values; ++value) {
            box.values[id][value] = ranges[i].contains(value);
        }
    }
    return box;
}

CountingSet combined(const Layout& layout, std::vector<CountingSet> sets, bool intersection) {
    for (std::size_t width = 1; width < sets.size(); width *= 2) {
        for (std::size_t i = 0; i + width < sets.size(); i += 2 * width) {
            sets[i] = intersection ? sets[i] & sets[i + width] : sets[i] | sets[i + width];
        }
    }
    return sets.empty() ? layout.constant(intersection) : sets.front();
}

}  // namespace recount::engine
