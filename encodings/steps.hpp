#pragma once

// The step relation, as linear terms: one count for the rule that fires, and one flow for each reception. It is written
// from the fields of the rules alone, so that a fault in the engine's reading of them cannot fool Z3 as well.

#include <optional>

#include "encodings/terms.hpp"
#include "model/run.hpp"

namespace recount::smt {

/// `rule` fires `count` times; or, if it is a reception, so many agents take it.
struct Use {
    RuleId rule{};
    z3::expr count;
};

/// What one firing adds to each count, without its receivers.
Weights change_of(const Rule& rule);

/// Moves the agents of all `uses` at once, whatever their guards. Returns the condition that they are distinct agents
/// that are there.
z3::expr move_agents(const Model& model, Terms& terms, const std::vector<Use>& uses);

/// Takes one step, in which at most one of the uses that are not receptions has a positive count: that rule fires so
/// many times, and the receivers move with the first firing. A reliable broadcast must come with every reception of its
/// letter. Returns the condition that the step is possible, and lies wholly in `region` if there is one.
///
/// That condition allows every single firing. It allows several only where the first and the last two show that all of
/// them are possible. A post* or pre* in `region` stands for a superset, as in `Terms::in`.
z3::expr fire(const Model& model, Terms& terms, const std::vector<Use>& uses, const SetPtr& region = {});

enum class Firings : std::uint8_t { one, many };

/// The step relation over some rules, from `before` to `after`. Standing still is a step too.
struct AnyStep {
    /// `rules` is all of the model's, or some entries of `rules_by_step`. The unknowns' names begin with `prefix`.
    AnyStep(const Model& model, const Terms& before, const std::vector<RuleId>& rules, const std::string& prefix,
            Firings firings, const SetPtr& region = {});

    /// Nothing if the model stands still.
    [[nodiscard]] std::optional<Step> value(const Model& model, const z3::model& solution) const;

    Terms after;
    std::vector<Use> uses;  ///< In the order of `rules`, each once.
    z3::expr possible;
};

/// The uses of one firing, with an unknown number for each reception. `rules` is an entry of `rules_by_step`.
std::vector<Use> one_firing(const Model& model, Session& session, const std::vector<RuleId>& rules);

/// One firing of a rule from `before`, with any receivers that it allows. Only their numbers are unknowns.
struct Firing {
    /// `rules` is an entry of `rules_by_step`.
    Firing(const Model& model, const Terms& before, const std::vector<RuleId>& rules, const SetPtr& region = {});

    Terms after;
    std::vector<Use> uses;
    z3::expr possible;
};

/// The rules of each step that the model has: every rule but a reception, each followed by all receptions of its
/// letter.
std::vector<std::vector<RuleId>> rules_by_step(const Model& model, const Budget& budget);

}  // namespace recount::smt
