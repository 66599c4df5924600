#pragma once

// The checker's own diagrams: the certificate's nodes, and those that it builds for the sets in the query.

#include <boost/container_hash/hash.hpp>
#include <map>
#include <unordered_map>

#include "encodings/logic.hpp"

namespace recount::smt {

/// A list of numbers that stands for a node or a lemma in a hash table.
using Signature = std::vector<Count>;

class Diagrams {
public:
    struct Branch {
        Count from;
        Region child;
    };
    static constexpr std::uint32_t leaf_level = UINT32_MAX;

    /// The tables must have passed `check_tables`.
    Diagrams(const Model& model, const Certificate& certificate, const Budget& budget);

    [[nodiscard]] std::uint32_t level(Region region) const { return nodes_[region.id / 2].level; }
    [[nodiscard]] std::uint32_t level(Variable variable) const;
    [[nodiscard]] std::uint32_t degree(Region region) const { return nodes_[region.id / 2].degree; }
    [[nodiscard]] Branch branch(Region region, std::uint32_t index) const {
        const Branch stored = branches_[nodes_[region.id / 2].first + index];
        return {stored.from, {stored.child.id ^ (region.id % 2)}};
    }
    /// One past the last value of a branch, or `unbounded`.
    [[nodiscard]] Count end(Region region, std::uint32_t index) const {
        return index + 1 < degree(region) ? branch(region, index + 1).from : unbounded;
    }

    static Region table(NodeId node) { return {node < 2 ? node : 2 * (node - 1)}; }
    Region atom(const SetExpr& atom);
    Region within(std::uint32_t level, Interval range, Region rest);
    Region both(Region a, Region b);
    [[nodiscard]] Region with_register(Region region, SymbolId value) const;

private:
    struct Node {
        std::uint32_t level;
        std::uint32_t degree;
        std::size_t first;
    };
    struct Threshold;

    Region node(std::uint32_t level, std::vector<Branch> branches);
    Region of(const Cube& cube);
    Region at_least(const Sum& sum, Count threshold);
    Region at_least(Threshold& sum, std::size_t index, Count missing);
    Region register_is(SymbolId value);

    const Model& model_;
    const Certificate& certificate_;
    const Budget& budget_;
    std::vector<std::uint32_t> state_levels_;
    std::vector<std::uint32_t> shadow_levels_;
    std::vector<Node> nodes_;
    std::vector<Branch> branches_;
    std::unordered_map<Signature, Region, boost::hash<Signature>> built_;
    std::unordered_map<std::uint64_t, Region> intersections_;
};

}  // namespace recount::smt
