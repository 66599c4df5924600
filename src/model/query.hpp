#pragma once

#include <map>
#include <string>
#include <vector>

#include "model/model.hpp"
#include "support/errors.hpp"
#include "support/source.hpp"

namespace recount {

enum class QueryKind : std::uint8_t {
    reaches,
    avoids,
    empty,
    finite,
    subset,
    equals,
    cutoff,
    well_specified,
    computes,
    ensures,
    maximum
};

/// What should be true of a run with probability 1.
struct Property {
    enum class Kind : std::uint8_t {
        always,
        eventually,
        leads_to,
        always_eventually,
        eventually_always,
        negation,  ///< `negation`, `all` and `any` combine `always_eventually`, `eventually_always` and each other.
        all,
        any
    };
    Kind kind = Kind::always;
    SetPtr set;
    SetPtr consequence;  ///< The C of `B leads to C`.
    std::vector<Property> operands;
};

struct Query {
    QueryKind kind = QueryKind::reaches;
    SetPtr left;                       ///< The first or only set; none for well-specified.
    SetPtr right;                      ///< The second set. For `cutoff A until q` it is `q >= 1`.
    std::optional<StateId> until;      ///< The q of `cutoff A until q`.
    std::optional<Property> property;  ///< Of `ensures` and `cutoff A ensures`, which have no second set.
    Weights objective;                 ///< The sum of `max`. Its coefficients are positive.

    [[nodiscard]] bool is_about_protocol() const {
        return kind == QueryKind::well_specified || kind == QueryKind::computes;
    }

    /// Whether `left` is where runs start.
    [[nodiscard]] bool has_initial_set() const {
        return kind == QueryKind::reaches || kind == QueryKind::avoids || kind == QueryKind::cutoff ||
               kind == QueryKind::ensures || kind == QueryKind::maximum;
    }
};

struct Check {
    std::string name;
    std::string text;
    Query query;
    Location where;
    std::vector<Diagnostic> warnings;  ///< Of a check that was read by itself. Those of a file are in its document.
};

using Constants = std::map<std::string, Count>;

/// Indexed states or shared variables. Their ids follow each other from `first`, and the last index runs fastest.
struct Family {
    std::uint32_t first = 0;
    std::vector<Domain> indices;
};

/// What a file in the model language declares, for reading later text about its model.
struct Declarations {
    Constants constants;
    Constants overrides;  ///< The constants that were given from outside.
    std::map<std::string, Domain, std::less<>> types;
    std::map<std::string, Family, std::less<>> state_families;
    std::map<std::string, Family, std::less<>> variable_families;
    NameTable<std::uint32_t> values;  ///< The names in all domains.
};

/// Everything that one input file says.
struct Document {
    std::string file;
    Model model;
    std::vector<SetPtr> sets;  ///< The named sets, each after those that it uses.
    std::vector<Check> checks;
    std::vector<Diagnostic> warnings;
    Declarations declarations;
    /// Only for the model language: the text, and where in it the statement of each rule begins.
    std::shared_ptr<const Source> source;
    std::vector<std::uint32_t> rule_offsets;
    /// The targets of the rules that a constant switches off.
    std::vector<StateId> switched_off;
    /// Whether one of those would let an agent arrive out of nothing.
    bool has_arrival_switched_off = false;

    /// The set of that name, or null.
    [[nodiscard]] SetPtr find_set(std::string_view name) const {
        for (const SetPtr& set : sets) {
            if (set->as<Named>()->name == name) return set;
        }
        return nullptr;
    }
};

}  // namespace recount
