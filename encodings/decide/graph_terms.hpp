#pragma once

// The nodes and edges of the symbolic graph as Z3 terms: integers for v, and Booleans for S.

#include "encodings/steps.hpp"
#include "model/analysis/boxes.hpp"

namespace recount::smt {

struct NodeTerms {
    Terms concrete;
    std::vector<z3::expr> support;

    /// That this node is the one that `other` is in `model`.
    [[nodiscard]] z3::expr is(const NodeTerms& other, const z3::model& model) const;
};

/// The model is rbn, asms or io.
class GraphTerms {
public:
    GraphTerms(Session& session, const Model& model, Count index)
        : session_(session), context_(session.context()), model_(model), index_(index) {}

    [[nodiscard]] NodeTerms node(const std::string& prefix) const;
    [[nodiscard]] z3::expr valid(const NodeTerms& node) const;
    [[nodiscard]] z3::expr meets(const NodeTerms& node, const std::vector<Box>& boxes) const;

    /// `choice` is the rule that fires; any other value stands still.
    [[nodiscard]] z3::expr edge(const NodeTerms& from, const NodeTerms& to, const z3::expr& choice) const;
    [[nodiscard]] std::optional<RuleId> chosen(const z3::model& model, const z3::expr& choice) const;

private:
    [[nodiscard]] std::vector<z3::expr_vector> lists(std::size_t count) const;

    /// For each rule, that it fires; for a reception, that its letter is sent.
    [[nodiscard]] std::vector<z3::expr> activity(const z3::expr& choice) const;
    [[nodiscard]] z3::expr enabled(const Rule& rule, const NodeTerms& from, const NodeTerms& to, const z3::expr& count,
                                   const z3::expr& abstract) const;

    Session& session_;
    z3::context& context_;
    const Model& model_;
    Count index_;
};

}  // namespace recount::smt
