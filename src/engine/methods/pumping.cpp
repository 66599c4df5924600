// A sum is unbounded if some piece of a run raises it and can be repeated (Karp and Miller, 1969). The piece must leave
// the shared variables as it found them. It may take agents out of a supply, a state in which the start allows any
// number, and out of no other state. A linear condition of the start may tie the supplies to each other, so they are
// given as a ray: counts that can be added to a start again and again.
//
// The search takes an agent from a supply only when it has tried all that the others can do. So its paths handle one
// agent after another, and those are the paths that repeat themselves.

#include <deque>
#include <queue>
#include <set>

#include "engine/explicit/starts.hpp"
#include "engine/explicit/successors.hpp"
#include "engine/methods/methods.hpp"
#include "model/analysis/classes.hpp"
#include "model/analysis/membership.hpp"
#include "portfolio/tunables.hpp"

namespace recount::engine {
namespace {

/// How often the ray is added to the start: more than any path takes, and little enough to leave room for coefficients.
constexpr Count full_supply = Count{1} << 24;

class LassoSearch {
public:
    /// The supplies of `start` are full.
    LassoSearch(Walker& walker, const Question& question, Configuration start, Weights ray)
        : walker_(walker), question_(question), start_(std::move(start)), ray_(std::move(ray)) {}

    std::optional<Lasso> run(const Budget& allowance) {
        // If the supplies themselves add to the sum, a loop without steps will do.
        if (dot_product(question_.objective, ray_) > 0 &&
            is_steady(*question_.subqueries.front().source, start_, ray_)) {
            std::vector<Count> supply(start_.agents.size());
            for (const auto [state, count] : ray_) supply[state] = count;
            return Lasso{start_, supply};
        }
        walker_.go_to(start_);
        add(0, {});
        while (!open_.empty() && !found_ && allowance.lasts() && bytes_ < tuning::frontier_bytes) {
            const std::uint32_t parent = open_.top().second;
            open_.pop();
            walker_.go_to(codes_[parent]);
            each_step(walker_, false, [&](const Step& step) { follow(parent, step); });
        }
        return found_;
    }

    /// Whether more work would find nothing.
    [[nodiscard]] bool finished() const { return open_.empty() || bytes_ >= tuning::frontier_bytes; }

private:
    struct Node {
        std::uint32_t parent;
        Step step;
        Configuration configuration;
    };

    void follow(std::uint32_t parent, const Step& step) {
        const auto is_crowd = [](const Move& heard) { return heard.count > full_supply / 2; };
        if (found_ || std::ranges::any_of(step.receivers, is_crowd)) return;
        const std::size_t mark = walker_.mark();
        walker_.take(step);
        for (const Term supply : ray_) walker_.set(supply.state, start_.agents[supply.state]);
        add(parent, step);
        walker_.back_to(mark);
    }

    void add(std::uint32_t parent, const Step& step) {
        walker_.budget().spend(20);
        if (codes_.find(walker_.code())) return;
        const std::uint32_t id = codes_.intern(walker_.code());
        const Configuration& now = nodes_.emplace_back(Node{parent, step, walker_.now()}).configuration;
        bytes_ += sizeof(Node) + sizeof(Count) * (now.agents.size() + now.shared.size()) + walker_.code().size();
        open_.emplace(value_of(counts_, now), id);
        const Count value = value_of(question_.objective, now);
        for (std::uint32_t earlier = id; earlier != 0 && !found_;) {
            earlier = nodes_[earlier].parent;
            const Configuration& then = nodes_[earlier].configuration;
            walker_.budget().spend(2 + now.agents.size() / 4);
            if (then.shared == now.shared && std::ranges::equal(then.agents, now.agents, std::less_equal{}) &&
                value_of(question_.objective, then) < value) {
                try_loop(earlier, id);
            }
        }
    }

    [[nodiscard]] std::vector<Step> steps_between(std::uint32_t first, std::uint32_t last) const {
        std::vector<Step> steps;
        for (; last != first; last = nodes_[last].parent) steps.push_back(nodes_[last].step);
        std::ranges::reverse(steps);
        return steps;
    }

    // Before a round of the loop, the counts are those before the first round, plus the supply for each round that is
    // still to come, plus the gain of each round that is over. The steps have to be possible all along both rays.
    void try_loop(std::uint32_t first, std::uint32_t last) {
        const Model& model = walker_.model();
        Lasso lasso{start_, {}, steps_between(0, first), steps_between(first, last)};
        Configuration change = model.empty_configuration();
        for (const Step& step : lasso.loop) apply(model, step, change);
        Count rays = 0;
        for (const auto [state, count] : ray_) rays = std::max(rays, divided_up(-change.agents[state], count));
        Weights supply;
        Weights gain;
        for (const StateId state : model.states.ids()) {
            const Count used = std::max<Count>(-change.agents[state], 0);
            const Count given = is_tied_ ? rays * coefficient_of(ray_, state) : used;
            lasso.supply.push_back(given);
            if (given > 0) supply.push_back({state, given});
            if (given + change.agents[state] > 0) gain.push_back({state, given + change.agents[state]});
        }
        Configuration now = start_;
        const auto is_possible = [&](const std::vector<Step>& steps, const std::vector<Weights>& rays) {
            return std::ranges::all_of(steps, [&](const Step& step) { return take(step, rays, now); });
        };
        if (is_steady(*question_.subqueries.front().source, start_, supply) && is_possible(lasso.stem, {supply}) &&
            is_possible(lasso.loop, {supply, gain})) {
            found_ = std::move(lasso);
        }
    }

    bool take(const Step& step, const std::vector<Weights>& rays, Configuration& now) const {
        const Rule& rule = walker_.model().rules[step.rule];
        const SetPtr enabled = enabled_set(rule);
        walker_.budget().spend(100);
        const auto stays_possible = [&](const Weights& ray) {
            const auto must_hear = [&](Term term) { return walker_.forces(rule, term.state); };
            return is_steady(*enabled, now, ray) && std::ranges::none_of(ray, must_hear);
        };
        if (!contains(*enabled, now) || !std::ranges::all_of(rays, stays_possible)) return false;
        apply(walker_.model(), step, now);
        return true;
    }

    Walker& walker_;
    const Question& question_;
    Configuration start_;
    Weights ray_;
    bool is_tied_ = question_.subqueries.front().source->has_linear;
    Weights counts_ = walker_.model().size_terms(true);
    NameTable<std::uint32_t> codes_;
    std::deque<Node> nodes_;
    using Entry = std::pair<Count, std::uint32_t>;  ///< A node after the sum of its counts.
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open_;
    std::size_t bytes_ = 0;
    std::optional<Lasso> found_;
};

class Pumping : public portfolio::Attempt {
public:
    explicit Pumping(const portfolio::Task& task) : model_(task.model), question_(task.question) {}

    bool run(const Budget& budget) override {
        Walker walker(model_, budget);
        const auto choices = supplied_starts(walker);
        bool finished = false;
        for (std::uint64_t work = tuning::first_round_work; work <= tuning::last_round_work && !finished; work *= 4) {
            finished = true;
            for (const auto& [start, ray] : choices) {
                LassoSearch search(walker, question_, start, ray);
                lasso_ = search.run({budget, work});
                if (lasso_) return true;
                finished = finished && search.finished();
            }
        }
        return false;
    }

    Answer answer(const Budget& /*budget*/) override { return {.empty = false, .maximum = unbounded}; }

    AnswerEvidence evidence(const Answer& /*answer*/, const Budget& /*budget*/) override {
        Evidence evidence;
        evidence.lasso = lasso_;
        return {{evidence}};
    }

private:
    /// The smallest starts, each with the sum of all its rays. A guard may want some supplies empty, so also with each
    /// ray alone, and with all but one. A system that grows by itself needs none.
    std::set<std::pair<Configuration, Weights>> supplied_starts(Walker& walker) const {
        const SetPtr& source = question_.subqueries.front().source;
        std::vector<Configuration> members;
        Starts starts(walker, source);
        const Budget allowance(walker.budget(), tuning::sample_work);
        for (auto size = starts.next_size(0); size && members.size() < tuning::start_boxes && allowance.lasts();
             size = starts.next_size(*size + 1))
            starts.each_of_size(*size, allowance, [&] { members.push_back(walker.now()); });
        members.resize(std::min<std::size_t>(members.size(), tuning::start_boxes));
        std::set<std::pair<Configuration, Weights>> choices;
        for (const Configuration& member : members) {
            if (!choices.empty() && model_.size_of(member) > model_.size_of(members.front())) break;
            if (!is_conservative(model_)) choices.emplace(member, Weights{});
            const std::vector<Weights> rays = rays_at(member, members, walker.budget());
            for (std::size_t left_out = 0; left_out <= rays.size() && !rays.empty(); ++left_out) {
                std::vector<Term> others;
                for (std::size_t i = 0; i < rays.size(); ++i) {
                    if (i != left_out) others.insert(others.end(), rays[i].begin(), rays[i].end());
                }
                for (const Weights& ray : {collected(others), rays[left_out % rays.size()]}) {
                    if (!ray.empty() && contains(*source, supplied(member, ray)))
                        choices.emplace(supplied(member, ray), ray);
                }
            }
        }
        return choices;
    }

    static Configuration supplied(Configuration start, const Weights& ray) {
        for (const auto [state, count] : ray)
            start.agents[state] = checked_add(start.agents[state], checked_multiply(count, full_supply));
        return start;
    }

    /// A ray is a group of agents that can be added to `member` any number of times without leaving the source. The
    /// candidates are the differences to larger `members`. One is kept if it has a state that the earlier rays lack.
    [[nodiscard]] std::vector<Weights> rays_at(const Configuration& member, const std::vector<Configuration>& members,
                                               const Budget& budget) const {
        const SetExpr& source = *question_.subqueries.front().source;
        std::vector<Weights> rays;
        std::set<StateId> supplies;
        for (const Configuration& other : members) {
            budget.spend(10 + member.agents.size());
            if (!std::ranges::equal(member.agents, other.agents, std::less_equal{})) continue;
            Weights ray;
            for (const StateId state : model_.states.ids()) {
                if (other.agents[state] > member.agents[state])
                    ray.push_back({state, other.agents[state] - member.agents[state]});
            }
            const auto is_new = [&](Term term) { return !supplies.contains(term.state); };
            if (std::ranges::none_of(ray, is_new) || !contains(source, supplied(member, ray))) continue;
            for (const Term term : ray) supplies.insert(term.state);
            rays.push_back(std::move(ray));
        }
        return rays;
    }

    const Model& model_;
    const Question& question_;
    std::optional<Lasso> lasso_;
};

}  // namespace

std::unique_ptr<portfolio::Attempt> pumping(const portfolio::Task& task) {
    const Question& question = task.question;
    const bool applies = question.goal == Goal::maximum && question.subqueries.front().is_plain() &&
                         task.known == nullptr && !is_decidable(task.model, question);
    return applies ? std::make_unique<Pumping>(task) : nullptr;
}

}  // namespace recount::engine
