#pragma once

// One number of agents at a time. Z3 lists the configurations of that size and the steps from each, until there are no
// more, so whatever is not found does not exist at that size. This works for nested post* and pre* too.

#include <map>
#include <set>

#include "encodings/steps.hpp"
#include "model/question.hpp"

namespace recount::smt {

class Explorer {
public:
    Explorer(Session& session, const Model& model, const Question& question);

    /// The least size from `least` on at which some subquery, or the population, might have a member.
    std::optional<Count> next_size(Count least);
    /// Whether only finitely many sizes might have a member.
    bool has_last_size();
    /// A member of some subquery with exactly `size` agents.
    std::optional<Witness> find(Count size);
    /// Whether the question's population has that size.
    bool populated(Count size);

private:
    using Node = const Configuration*;
    struct Arrow {
        Node other;
        Step step;
    };
    /// How each configuration was first reached; the starts have no arrow.
    using Tree = std::map<Node, std::optional<Arrow>>;

    std::optional<Run> find(const Subquery& subquery, Count size);
    void add_lead_in(const Subquery& subquery, Witness& witness);
    Node node(Configuration configuration) { return &*nodes_.insert(std::move(configuration)).first; }
    const std::vector<Arrow>& arrows(Node from, Direction direction);
    /// Breadth-first search from `start`, skipping the nodes in `tree`, and inside `region` if there is one. `judge`
    /// returns true to stop at a node, false to prune it, and nothing to expand it.
    template <class Judge>
    Node search(Node start, Direction direction, const SetPtr& region, Tree& tree, const Judge& judge);
    Node search_for(const SetExpr& goal, Node start, Direction direction, const SetPtr& region, Tree& tree);
    bool inside(const SetExpr& set, Node configuration);
    bool inside_closure(const SetExpr& set, const Closure& form, Node configuration);

    Session& session_;
    const Model& model_;
    const Question& question_;
    Terms terms_;
    z3::solver candidates_;
    z3::solver stepper_;
    std::optional<AnyStep> step_;
    std::set<Configuration> nodes_;
    std::map<std::pair<Node, Direction>, std::vector<Arrow>> arrows_;
    std::map<std::pair<const SetExpr*, Node>, bool> known_;
};

}  // namespace recount::smt
