#pragma once

// The oracle: what each query means at one size, read off the graph. Properties and protocols are judged by its bottom
// components, where random runs end up, and not by the sets to which the product brings them down. A bottom component
// that a run can reach has a positive probability even if the system may grow, so a part of the graph is enough to
// refute a property.

#include "model/question.hpp"
#include "oracle/configuration_graph.hpp"

namespace recount::testing {

/// Where nothing shows that the system is bounded, a property of the tail of a run fails only by a run to where its
/// goal is out of reach.
enum class Growth : std::uint8_t { bounded, unknown };

/// What a graph needs for a query: the set in which the witnesses start, and all other sets.
Focus focus_of(const Model& model, const Query& query);

/// The property of `ensures`, or of any form of `cutoff`.
std::optional<Property> property_of(const Query& query);

class ExplicitSearch : public ConfigurationGraph {
public:
    ExplicitSearch(const Model& model, Count size, const Focus& focus = {}, Growth growth = Growth::bounded)
        : ConfigurationGraph(model, size, focus), model_(model), size_(size), growth_(growth) {}

    /// Whether this size surely has what a witness of the query shows; for `finite` a member, and for `max` a start.
    [[nodiscard]] bool has_witness(const Query& query) const;
    /// Whether this size surely has a start that counts for the query.
    [[nodiscard]] bool has_start(const Query& query) const;
    /// Whether the graph has all that matters to the query, so that there is no witness if it finds none.
    [[nodiscard]] bool is_conclusive(const Query& query) const;
    /// For `max`; nothing if no start has this size.
    [[nodiscard]] std::optional<Count> maximum(const Query& query) const;
    /// Why a witness of this size surely does not show what it should. The value of a maximum is left out. The graph
    /// has the configurations of its run.
    [[nodiscard]] std::optional<std::string> fault(const Query& query, const Witness& witness) const;
    /// Whether a start of the query surely reaches infinitely many configurations.
    [[nodiscard]] bool grows(const Query& query) const;

private:
    using Component = std::vector<std::size_t>;

    /// Where the witnesses of this size start.
    [[nodiscard]] Members starts(const Query& query, Belief belief = Belief::sure) const;
    /// Those of which it is not known whether they lie in one of the sets.
    [[nodiscard]] Members doubtful(const std::vector<SetPtr>& sets) const;
    /// The bottom components in which no set of the property is in doubt.
    [[nodiscard]] std::vector<Component> known_components(const Members& starts, const Property& property) const;
    [[nodiscard]] bool has_tail(const Property& property, const Component& component) const;
    /// Whether a run that stays in `part` has the property, or lacks it, whichever of the sure members it visits.
    [[nodiscard]] bool forces(const Property& property, const Component& part, bool wanted) const;
    [[nodiscard]] bool can_violate(const Members& starts, const Property& property) const;
    /// `path` is the run, and the part that avoids a set begins at `first`.
    [[nodiscard]] bool may_violate(const std::vector<std::size_t>& path, std::size_t first,
                                   const Property& property) const;
    /// For `B leads to C`: whether B may hold here, and a run from here miss C.
    [[nodiscard]] bool may_be_left_waiting(const Configuration& at, const Property& leads_to) const;
    [[nodiscard]] bool is_input(const Configuration& configuration) const;
    /// For each way in which runs can end up: whether some agent there disagrees with the output.
    [[nodiscard]] std::set<bool> dissent(const Configuration& from, bool output) const;
    [[nodiscard]] bool is_bad_input(const Query& query, std::size_t index) const;
    [[nodiscard]] std::optional<std::string> protocol_fault(const Query& query, const Run& run) const;

    const Model& model_;
    Count size_;
    Growth growth_;
};

}  // namespace recount::testing
