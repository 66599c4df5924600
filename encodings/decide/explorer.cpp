#include "encodings/decide/explorer.hpp"

#include <deque>

#include "model/analysis/boxes.hpp"
#include "model/analysis/classes.hpp"
#include "model/analysis/membership.hpp"

namespace recount::smt {

Explorer::Explorer(Session& session, const Model& model, const Question& question)
    : session_(session),
      model_(model),
      question_(question),
      terms_(session, model, "x"),
      candidates_(session.new_solver()),
      stepper_(session.new_solver()) {
    // If a run keeps its size, both its ends must have a member of that size.
    const Terms end(session, model, "end");
    z3::expr_vector alternatives(session.context());
    for (const Subquery& subquery : question.subqueries) {
        const Interval sizes{0, most_agents(model, *subquery.first_set())};
        alternatives.push_back(terms_.in(*subquery.source) && end.in(*subquery.target) &&
                               within(terms_.size(model_), sizes));
    }
    if (question.population) alternatives.push_back(terms_.in(*question.population));
    session_.add(candidates_, any(alternatives) && terms_.valid(model) && end.valid(model));
    if (is_conservative(model)) session_.add(candidates_, end.size(model) == terms_.size(model));
}

std::optional<Count> Explorer::next_size(Count least) {
    session_.push(candidates_);
    session_.add(candidates_, terms_.size(model_) >= session_.context().int_val(least));
    std::optional<Count> size;
    if (session_.satisfiable(candidates_)) {
        size = count_of(session_.least_model(candidates_, terms_.size(model_), candidates_.get_model()),
                        terms_.size(model_));
    }
    candidates_.pop();
    return size;
}

bool Explorer::has_last_size() {
    return !session_.solve(candidates_, terms_.size(model_) > session_.context().int_val(unbounded));
}

std::optional<Witness> Explorer::find(Count size) {
    arrows_.clear();
    known_.clear();
    nodes_.clear();
    for (std::size_t subquery = 0; subquery < question_.subqueries.size(); ++subquery) {
        std::optional<Run> run = find(question_.subqueries[subquery], size);
        if (!run) continue;
        Witness witness{std::move(*run), subquery};
        add_lead_in(question_.subqueries[subquery], witness);
        return witness;
    }
    return std::nullopt;
}

bool Explorer::populated(Count size) { return find(members_of(question_.population), size).has_value(); }

std::optional<Run> Explorer::find(const Subquery& subquery, Count size) {
    z3::solver starts = session_.new_solver();
    session_.add(starts, terms_.valid(model_) && terms_.in(*subquery.first_set()) &&
                             terms_.size(model_) == session_.context().int_val(size));
    Tree tree;
    while (session_.satisfiable(starts)) {
        Node start = node(terms_.value(starts.get_model()));
        session_.add(starts, !terms_.equals(Terms(session_, *start)));
        if (!inside(*subquery.first_set(), start)) continue;
        if (!subquery.moves) return Run{*start, {}, *start};
        Node end = search_for(*subquery.target, start, Direction::forward, subquery.within, tree);
        if (end == nullptr) continue;
        std::deque<Step> steps;
        for (const auto* back = &tree.at(end); back->has_value(); back = &tree.at((*back)->other)) {
            steps.push_front((*back)->step);
        }
        Run run{*start, {}, *end};
        for (Step& step : steps) append(run.steps, std::move(step));
        return run;
    }
    return std::nullopt;
}

void Explorer::add_lead_in(const Subquery& subquery, Witness& witness) {
    for (std::size_t origin = 0; origin < subquery.origins.size(); ++origin) {
        Tree tree;
        Node first = search_for(*subquery.origins[origin], node(witness.run.start), Direction::backward, {}, tree);
        if (first == nullptr) continue;
        std::vector<Step> steps;
        for (const auto* next = &tree.at(first); next->has_value(); next = &tree.at((*next)->other)) {
            append(steps, (*next)->step);
        }
        witness.lead_in = {origin, steps.size()};
        witness.run.start = *first;
        witness.run.steps.insert(witness.run.steps.begin(), steps.begin(), steps.end());
        return;
    }
}

const std::vector<Explorer::Arrow>& Explorer::arrows(Node from, Direction direction) {
    if (!step_) {
        step_.emplace(model_, terms_, model_.rule_ids(), "", Firings::one);
        session_.add(stepper_, terms_.valid(model_) && step_->possible);
    }
    const auto [entry, added] = arrows_.try_emplace({from, direction});
    if (!added) return entry->second;
    const Terms& here = direction == Direction::forward ? terms_ : step_->after;
    const Terms& there = direction == Direction::forward ? step_->after : terms_;
    session_.push(stepper_);
    session_.add(stepper_, here.equals(Terms(session_, *from)) && !there.equals(Terms(session_, *from)));
    while (session_.satisfiable(stepper_)) {
        const z3::model model = stepper_.get_model();
        entry->second.push_back({node(there.value(model)), step_->value(model_, model).value_or(Step{})});
        session_.add(stepper_, !there.equals(Terms(session_, *entry->second.back().other)));
    }
    stepper_.pop();
    return entry->second;
}

template <class Judge>
Explorer::Node Explorer::search(Node start, Direction direction, const SetPtr& region, Tree& tree, const Judge& judge) {
    std::deque<Node> open;
    const auto visit = [&](Node at, std::optional<Arrow> back) {
        if (!tree.emplace(at, std::move(back)).second || (region && !inside(*region, at))) return false;
        const std::optional<bool> verdict = judge(at);
        if (!verdict) open.push_back(at);
        return verdict.value_or(false);
    };
    if (visit(start, std::nullopt)) return start;
    for (; !open.empty(); open.pop_front()) {
        session_.budget().poll();
        for (const Arrow& arrow : arrows(open.front(), direction)) {
            if (visit(arrow.other, Arrow{open.front(), arrow.step})) return arrow.other;
        }
    }
    return nullptr;
}

Explorer::Node Explorer::search_for(const SetExpr& goal, Node start, Direction direction, const SetPtr& region,
                                    Tree& tree) {
    return search(start, direction, region, tree,
                  [&](Node at) { return inside(goal, at) ? std::optional(true) : std::nullopt; });
}

bool Explorer::inside(const SetExpr& set, Node configuration) {
    if (!set.has_closure) return contains(set, *configuration);
    if (const auto known = known_.find({&set, configuration}); known != known_.end()) return known->second;
    const auto holds = [&](const SetPtr& operand) { return inside(*operand, configuration); };
    bool result = false;
    if (const auto* closure = set.as<Closure>()) {
        result = inside_closure(set, *closure, configuration);
    } else if (const auto* junction = set.as<Junction>()) {
        result = junction->intersection ? std::ranges::all_of(junction->operands, holds)
                                        : std::ranges::any_of(junction->operands, holds);
    } else {
        result = holds(operands(set).front()) != (set.as<Not>() != nullptr);
    }
    return known_[{&set, configuration}] = result;
}

bool Explorer::inside_closure(const SetExpr& set, const Closure& form, Node configuration) {
    Tree tree;
    Node found =
        search(configuration, opposite(form.direction), form.within, tree, [&](Node at) -> std::optional<bool> {
            if (const auto known = known_.find({&set, at}); known != known_.end()) return known->second;
            return inside(*form.operand, at) ? std::optional(true) : std::nullopt;
        });
    if (found == nullptr) {
        for (const auto& [seen, back] : tree) known_[{&set, seen}] = false;
        return false;
    }
    for (const auto* back = &tree.at(found); back->has_value(); back = &tree.at((*back)->other)) {
        known_[{&set, (*back)->other}] = true;
    }
    return true;
}

}  // namespace recount::smt
