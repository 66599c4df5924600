#include "oracle/symbolic_path.hpp"

#include <map>

namespace recount::testing {
namespace {

/// Sends the abstract agents along a path. Each is needed at one moment: at an end, to take a rule, or to be seen. It
/// gets there by one fixed way into each state of S, and goes on by one fixed way out, so only numbers need be kept.
class Itinerary {
public:
    Itinerary(const Model& model, const SymbolicPath& path)
        : model_(model), path_(path), receptions_(receptions_by_letter(model)), moves_(path.edges.size()) {}

    Run run(Count copies) {
        const std::size_t length = path_.edges.size();
        std::vector<Count> going = in_support(path_.start, copies);
        std::vector<Count> coming = in_support(path_.node(length), copies);
        Run result{path_.start.concrete, {}, {}};
        for (std::size_t s = 0; s < going.size(); ++s) result.start.agents[s] += going[s];
        for (std::size_t i = 0; i < length; ++i) going = across(i, going, Direction::forward);
        for (std::size_t i = length; i-- > 0;) coming = across(i, coming, Direction::backward);
        for (std::size_t s = 0; s < coming.size(); ++s) {
            result.start.agents[s] = checked_add(result.start.agents[s], coming[s]);
        }
        result.end = result.start;
        for (std::size_t i = 0; i < length; ++i) {
            result.steps.push_back(step(i));
            apply(model_, result.steps.back(), result.end);
        }
        return result;
    }

private:
    static std::vector<Count> in_support(const SymbolicNode& node, Count copies) {
        std::vector<Count> counts;
        for (const bool present : node.support) counts.push_back(present ? copies : 0);
        return counts;
    }

    /// A rule by which abstract agents leave `state` on edge `i`; going backward, by which they enter it.
    [[nodiscard]] RuleId way(std::size_t i, StateId state, Direction direction) const {
        const auto fits = [&](RuleId id) {
            const Rule& rule = model_.rules[id];
            return (direction == Direction::forward ? rule.from : rule.to) == state &&
                   path_.node(i).support[*rule.from] && path_.node(i + 1).support[*rule.to];
        };
        const Step& taken = path_.edges[i].step;
        if (taken.times == 0 && fits(taken.rule)) return taken.rule;
        if (model_.rules[taken.rule].is_broadcast()) {
            const std::vector<RuleId>& heard = receptions_[model_.rules[taken.rule].letter];
            if (const auto rule = std::ranges::find_if(heard, fits); rule != heard.end()) return *rule;
        }
        throw std::invalid_argument("this is not a path of the symbolic graph");
    }

    std::vector<Count> across(std::size_t i, const std::vector<Count>& counts, Direction direction) {
        const bool forward = direction == Direction::forward;
        std::vector<Count> beyond(counts.size());
        for (const StateId state : model_.states.ids()) {
            if (counts[state] == 0) continue;
            StateId next = state;
            if (!path_.node(forward ? i + 1 : i).support[state]) {
                const RuleId rule = way(i, state, direction);
                moves_[i][rule] += counts[state];
                next = *(forward ? model_.rules[rule].to : model_.rules[rule].from);
            }
            beyond[next] = checked_add(beyond[next], counts[state]);
        }
        const Rule& rule = model_.rules[path_.edges[i].step.rule];
        if (path_.edges[i].step.times == 0) ++beyond[*(forward ? rule.to : rule.from)];
        const std::optional<StateId> seen = observed_state(rule);
        if (seen && path_.node(i).support[*seen] && path_.node(i + 1).support[*seen]) {
            ++beyond[*seen];
        }
        return beyond;
    }

    Step step(std::size_t i) {
        Step made = path_.edges[i].step;
        made.times = 1 + moves_[i][made.rule];
        moves_[i].erase(made.rule);
        for (const auto& [rule, count] : moves_[i])
            made.receivers.push_back({model_.rules[rule].from, model_.rules[rule].to, count});
        return made;
    }

    const Model& model_;
    const SymbolicPath& path_;
    std::vector<std::vector<RuleId>> receptions_;
    std::vector<std::map<RuleId, Count>> moves_;
};

}  // namespace

// An edge stays an edge when a state is added to both its ends, so a state that returns can be kept in between.
SymbolicPath normal_form(SymbolicPath path) {
    for (std::size_t state = 0; state < path.start.support.size(); ++state) {
        std::size_t last = path.edges.size();
        while (last > 0 && !path.node(last).support[state]) --last;
        for (std::size_t i = 1; i < last; ++i) {
            if (path.node(i - 1).support[state]) path.edges[i - 1].to.support[state] = true;
        }
    }
    return path;
}

Run realise(const Model& model, const SymbolicPath& path, Count copies) { return Itinerary(model, path).run(copies); }

}  // namespace recount::testing
