// The distance ignores guards, so it is flat wherever other agents have to prepare the way. What keeps the search from
// trying all their interleavings there is novelty, as in the width-based search of Lipovetzky and Geffner: first come
// the configurations with a fact that none at the same distance had, then those with a new pair of facts. That only
// orders the search, and cuts nothing off.

#include "engine/explicit/frontier.hpp"

#include <bit>

#include "engine/explicit/successors.hpp"
#include "portfolio/tunables.hpp"

namespace recount::engine {
namespace {

// A state that is fed by omega agents has omega agents itself. This is the acceleration of Karp and Miller for cycles
// of one rule; a search that uses it need only interleave the few agents that are counted.

/// The step by this rule that fills other states, if there is one; its guard is not asked.
std::optional<Step> filling_step(Walker& walker, RuleId id) {
    const Rule& rule = walker.model().rules[id];
    const auto is_full = [&](std::optional<StateId> state) { return walker.count(state) == omega; };
    const auto changes = [&](Write write) { return walker.now().shared[write.variable] != write.value; };
    walker.budget().spend(1 + walker.receptions(rule).size() / 4);
    if (rule.signal == Signal::reliable || std::ranges::any_of(rule.writes, changes)) return std::nullopt;
    Step step{id, 1, {}};
    if (rule.partners.empty()) {
        if (rule.from != rule.to && !is_full(rule.from)) return std::nullopt;
        if (rule.from != rule.to && !is_full(rule.to)) step.times = omega;
    } else {
        walker.budget().spend(10);
        for (const auto [state, change] : rule.effect()) {
            if (change < 0 && !is_full(state)) return std::nullopt;
            if (change > 0 && !is_full(state)) step.times = omega;
        }
    }
    for (const auto [from, to] : walker.receptions(rule)) {
        if (is_full(from) && !is_full(to)) step.receivers.push_back({from, to, omega});
    }
    return step.times == omega || !step.receivers.empty() ? std::optional(std::move(step)) : std::nullopt;
}

/// Fires, omega times and with omega receivers, every rule that can repeat for ever and thereby fills another state.
/// Returns those steps. States are visited breadth first, so that each is filled along a short path.
std::vector<Step> accelerate(Walker& walker) {
    std::vector<Step> steps;
    std::vector<std::optional<StateId>> queue{std::nullopt};
    std::vector<bool> queued(walker.model().states.size());
    const auto enqueue = [&](const Move& move) {
        if (!move.to || queued[*move.to]) return;
        queue.push_back(move.to);
        queued[*move.to] = true;
    };
    for (const StateId state : walker.occupied()) enqueue({{}, state});
    for (std::size_t before = SIZE_MAX; before != steps.size();) {
        before = steps.size();
        for (std::size_t next = 0; next < queue.size();) {
            for (const RuleId id : walker.rules_from(queue[next++])) {
                const Rule& rule = walker.model().rules[id];
                std::optional<Step> step = filling_step(walker, id);
                if (!step || !walker.can_fire(rule)) continue;
                const std::size_t mark = walker.mark();
                walker.take(*step);
                // A guard with an upper bound may let only a few through.
                if (!walker.can_fire(rule)) {
                    walker.back_to(mark);
                    continue;
                }
                std::ranges::for_each(rule.movers(), enqueue);
                std::ranges::for_each(step->receivers, enqueue);
                steps.push_back(std::move(*step));
            }
        }
    }
    return steps;
}

constexpr std::size_t bytes_of_node = 112;
constexpr int fact_bits = 21;

std::uint64_t stirred(std::uint64_t a, std::uint64_t b) {
    const std::uint64_t mixed = (a ^ (b + 0x9e3779b97f4a7c15 + (a >> 29))) * 0xbf58476d1ce4e5b9;
    return mixed ^ (mixed >> 32);
}

}  // namespace

Frontier::Frontier(Walker& walker, const Course& course, Mode mode, Distance* distance)
    : walker_(walker),
      course_(course),
      mode_(mode),
      distance_(distance),
      facts_seen_(mode == Mode::shortest ? 0 : std::size_t{1} << fact_bits) {
    walker.budget().spend(facts_seen_.size() / 2048);
}

bool Frontier::finished() const { return open_.empty() || bytes_ > tuning::frontier_bytes; }

// A fact is the value of a variable, or the rough count of a state. Facts are hashed, and a collision does no harm.
std::uint8_t Frontier::staleness(Count distance) {
    const auto is_new = [&](std::uint64_t fact) {
        auto seen = facts_seen_[stirred(fact, distance) >> (64 - fact_bits)];
        return !seen && (seen = true);
    };
    facts_.clear();
    for (const StateId state : walker_.occupied()) {
        facts_.push_back(stirred(state, std::bit_width(static_cast<std::uint64_t>(walker_.count(state)))));
    }
    const std::size_t paired = facts_.size() <= tuning::paired_states ? facts_.size() : 0;
    for (const VariableId variable : walker_.written())
        facts_.push_back(stirred(~std::uint64_t{variable}, walker_.now().shared[variable]));
    std::uint8_t rank = 3;
    for (std::size_t i = 0; i < facts_.size(); ++i) {
        if (is_new(facts_[i])) rank = 1;
        for (std::size_t j = 0; j < std::min(i, paired); ++j) {
            if (is_new(stirred(facts_[i], facts_[j]))) rank = std::min<std::uint8_t>(rank, 2);
        }
    }
    walker_.budget().spend(facts_.size() * (2 + paired) / 2);
    return rank;
}

void Frontier::add(std::uint32_t parent) {
    const std::string& code = walker_.code();
    const std::uint32_t node = codes_.intern(code);
    walker_.budget().spend(8);
    if (node < parents_.size()) return;
    parents_.push_back(parent);
    bytes_ += bytes_of_node + code.size();
    walker_.budget().spend(20);
    if (!walker_.is_in(course_.within)) return;
    if (mode_ == Mode::shortest)
        return open_.push({walker_.is_in(course_.target) ? std::uint8_t{0} : std::uint8_t{1}, 0, node});
    const Count distance = distance_->from_here();
    if (distance != unbounded) open_.push({distance == 0 ? std::uint8_t{0} : staleness(distance), distance, node});
}

std::vector<Step> Frontier::enter(std::uint32_t node) {
    walker_.go_to(codes_[node]);
    return mode_ == Mode::omega ? accelerate(walker_) : std::vector<Step>{};
}

void Frontier::each_successor(const std::function<void(const Step&)>& visit) {
    // A step in bulk could leave `within` half way.
    const bool all = each_step(walker_, mode_ != Mode::shortest && !course_.within.set, [&](const Step& step) {
        const std::size_t mark = walker_.mark();
        walker_.take(step);
        if (walker_.mark() != mark) visit(step);
        walker_.back_to(mark);
    });
    complete_ = complete_ && all;
}

std::optional<Run> Frontier::next(const Budget& allowance) {
    while (!finished() && (allowance.lasts() || (open_.top().rank == 0 && mode_ != Mode::omega))) {
        const Entry entry = open_.top();
        open_.pop();
        enter(entry.node);
        const bool arrived = mode_ == Mode::omega ? distance_->from_here() == 0 : entry.rank == 0;
        if (!arrived || mode_ == Mode::omega) each_successor([&](const Step& /*step*/) { add(entry.node); });
        if (arrived) return path_to(entry.node);
    }
    return std::nullopt;
}

// Steps are not stored with the nodes, but found again.
Run Frontier::path_to(std::uint32_t node) {
    std::vector<std::uint32_t> nodes;
    for (; node != none; node = parents_[node]) nodes.push_back(node);
    walker_.go_to(codes_[nodes.back()]);
    Run run{walker_.now(), {}, {}};
    while (true) {
        std::ranges::move(enter(nodes.back()), std::back_inserter(run.steps));
        nodes.pop_back();
        if (nodes.empty()) return run;
        std::optional<Step> found;
        each_successor([&](const Step& step) {
            if (!found && walker_.code() == codes_[nodes.back()]) found = step;
        });
        run.steps.push_back(found.value());
    }
}

}  // namespace recount::engine
