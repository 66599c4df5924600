#pragma once

// The configurations of one size, and every step from them. In a conservative model that is a whole, closed graph.
// In any other it is what the starts of that size reach, as far as some limits allow. The configurations at which the
// search has stopped are not *expanded*, so each set has members that are sure, and more that are possible.

#include <map>
#include <set>

#include "oracle/single_steps.hpp"

namespace recount::testing {

enum class Belief : std::uint8_t { sure, possible };

/// What to explore of a model that is not conservative.
struct Focus {
    SetPtr starts;                   ///< Null for every configuration of the size.
    std::vector<SetPtr> sets;        ///< Each post* in them is explored from its own small starts.
    std::vector<Configuration> run;  ///< These are in the graph too.
};

class ConfigurationGraph {
public:
    /// A flag for each configuration.
    using Members = std::vector<bool>;

    ConfigurationGraph(const Model& model, Count size, const Focus& focus = {});

    [[nodiscard]] const std::vector<Configuration>& configurations() const { return all_; }
    [[nodiscard]] std::size_t index_of(const Configuration& configuration) const { return index_.at(configuration); }
    [[nodiscard]] const std::set<std::size_t>& successors(std::size_t from) const { return successors_[from]; }
    [[nodiscard]] Members only(const Configuration& configuration) const;
    [[nodiscard]] Members of_the_size() const;
    /// Null stands for everything.
    [[nodiscard]] Members members(const SetPtr& set, Belief belief = Belief::sure) const;
    [[nodiscard]] Members members(const SetExpr& set, Belief belief = Belief::sure) const;

    /// Whether the graph has every start of its size. It cannot if they leave a counter or a parameter free.
    [[nodiscard]] bool has_all_starts() const { return has_all_starts_; }
    /// Whether the set lies in a post* of the focus that the graph has whole, whatever the sizes.
    [[nodiscard]] bool has_all_of(const SetPtr& set) const;
    /// Whether the graph has every step from the members.
    [[nodiscard]] bool is_explored(const Members& set) const;

    [[nodiscard]] Members reached_from(const Members& starts) const;
    /// The fewest firings from one set to another, on a path that lies in a third.
    [[nodiscard]] std::optional<Count> distance(const Members& from, const Members& to, const Members& within) const;
    /// The parts in which a run from `starts` can end up, and which it then visits whole; as far as they are explored.
    /// A run that comes to a member of `stops` stays there.
    [[nodiscard]] std::vector<std::vector<std::size_t>> bottom_components(const Members& starts,
                                                                          const Members& stops = {}) const;

private:
    using Edges = std::vector<std::set<std::size_t>>;

    std::size_t add(const Configuration& configuration);
    void expand(std::size_t from);
    void explore(const std::vector<Configuration>& starts, std::size_t expansions);
    void explore_origins(const SetPtr& set);
    [[nodiscard]] bool has_all_of(const Closure& post) const;
    [[nodiscard]] Members members(const Closure& closure, Belief belief) const;
    /// `unbounded` where there is no path.
    [[nodiscard]] static std::vector<Count> distances(const Members& from, const Edges& edges, const Members& within);
    [[nodiscard]] static Members closed(const Members& set, const Edges& edges, const Members& within);

    const Model& model_;
    Count size_;
    bool conservative_;
    bool has_all_starts_ = true;
    std::vector<Configuration> all_;
    std::map<Configuration, std::size_t> index_;
    Members expanded_;
    Edges successors_;
    Edges predecessors_;
    std::set<const SetExpr*> listed_origins_;  ///< The operands of post* of which the graph has every member.
};

}  // namespace recount::testing
