#pragma once

// The facts about the runs from one set. There are too many to list, so they are learnt from the flows that break them:
// first the conserved sums and the traps of the whole net; then the state equation; and then the traps of the
// transitions that are used, and bounds on how often a letter is heard.

#include <map>

#include "encodings/decide/flow/fact.hpp"

namespace recount::smt::flows {

/// Whether only the two ends of a flow matter, or also its firings. Z3 does far better with remainders while there are
/// no firings to count, so the state equation comes as late as it can.
enum class Detail : std::uint8_t { ends, firings };

class FlowTheory {
public:
    FlowTheory(Session& session, const Net& net, const SetPtr& source);

    [[nodiscard]] const std::vector<Fact>& facts() const { return facts_; }
    /// Learns facts that the flow may break. If there are none, it meets all that is known in that detail.
    bool learn_from(const Flow& flow, Detail detail);
    /// Adds the state equation at once. Returns the position of the first fact that is no conserved sum.
    std::size_t begin_with_equation();

    /// Shows in a fresh solver that the facts hold of every run from the source.
    void prove();

private:
    void add_equation();
    void add_hearing_bounds(const Flow& flow, LetterId letter);
    /// The most agents that the conserved sums allow in these states together. It may be `unbounded`.
    Count ceiling(const Places& states);

    Session& session_;
    const Net& net_;
    std::vector<Fact> facts_;
    std::size_t sums_count_;
    bool has_equation_ = false;
    FlowTerms terms_;
    z3::solver sums_;  ///< That `terms_` starts in the source, and keeps the conserved sums.
    std::map<Places, Count> ceilings_;
};

}  // namespace recount::smt::flows
