#pragma once

// A search through single configurations.

#include <queue>

#include "engine/explicit/distance.hpp"
#include "support/names.hpp"

namespace recount::engine {

class Frontier {
public:
    enum class Mode : std::uint8_t {
        shortest,  ///< Breadth first, by single firings.
        guided,    ///< Towards the target, with steps in bulk too.
        omega,     ///< As `guided`, from starts with omega agents. Its paths may be spurious.
    };

    /// All but `shortest` need `distance`, which is that to the target.
    Frontier(Walker& walker, const Course& course, Mode mode, Distance* distance = nullptr);

    /// Adds the walker's configuration.
    void add_start() { add(none); }
    /// A path to a configuration of the target that was not reached before. Its `end` is left empty.
    std::optional<Run> next(const Budget& allowance);
    /// Whether every step was tried from every configuration from which the target might be reached.
    [[nodiscard]] bool exhausted() const { return open_.empty() && complete_; }
    /// Whether more work would find nothing, since none is left or the memory is full.
    [[nodiscard]] bool finished() const;

private:
    static constexpr std::uint32_t none = UINT32_MAX;

    struct Entry {
        std::uint8_t rank;  ///< 0 in the target; else 1 with a new fact, 2 with a new pair, 3 with neither.
        Count distance;
        std::uint32_t node;

        auto operator<=>(const Entry&) const = default;
    };

    void add(std::uint32_t parent);
    std::uint8_t staleness(Count distance);
    /// Moves the walker to the node. In omega mode it then accelerates, and returns the steps that this took.
    std::vector<Step> enter(std::uint32_t node);
    /// Calls `visit` after each step from the walker's configuration, and takes the step back.
    void each_successor(const std::function<void(const Step&)>& visit);
    Run path_to(std::uint32_t node);

    Walker& walker_;
    const Course& course_;
    Mode mode_;
    Distance* distance_;
    NameTable<std::uint32_t> codes_;
    std::vector<std::uint32_t> parents_;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open_;
    std::vector<bool> facts_seen_;
    std::vector<std::uint64_t> facts_;
    std::size_t bytes_ = 0;
    bool complete_ = true;
};

}  // namespace recount::engine
