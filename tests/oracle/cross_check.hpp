#pragma once

// Asks one check of every engine and oracle, and compares.

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "model/question.hpp"

namespace recount::testing {

inline constexpr std::array smt_methods{"auto", "bounded", "symbolic", "chc", "flow"};

struct Opinions {
    Count most_agents = 4;     ///< For explicit search.
    bool proof = false;        ///< Every native answer goes to the checker.
    bool obligations = false;  ///< And to Z3.
    bool smt = false;          ///< Z3 answers by itself.
    bool graph = false;
    double seconds = 0.05;                  ///< For the native engine, where no theorem says that it ends.
    std::optional<double> interrupt_after;  ///< Seconds for one more run of both engines, which is then cut off.
    Constants fixed;            ///< If not empty, the file is also read with these values for its parameters.
    std::uint64_t variant = 0;  ///< Chooses the SMT method, and the engine of that run.
    double patience = 1;        ///< A factor on the time for all work that need not end.
};

/// How often each side has had its say.
struct Tally {
    std::size_t cases = 0;
    std::size_t settled = 0;
    std::size_t unsettled = 0;  ///< No theorem says that the engine ends on these.
    std::size_t unrefuted = 0;  ///< Cases with no witness among the small sizes, and all about maxima and finiteness.
    std::size_t unrefuted_settled = 0;
    std::size_t proved = 0;  ///< This and the next three count answers, of which a case has several.
    std::size_t beyond_checker = 0;
    std::size_t proved_by_z3 = 0;
    std::size_t beyond_z3 = 0;
    std::size_t smt_asked = 0;
    std::size_t smt_decided = 0;
    std::size_t smt_certified = 0;  ///< The checker has proved these of them, from Z3's evidence.
    std::size_t smt_uncertified = 0;
    std::size_t smt_informative = 0;  ///< Z3 has decided these, or has settled a size with agents.
    std::size_t graph = 0;
    std::size_t interrupted = 0;
    std::size_t whole_verdicts = 0;  ///< Of whole checks.
    std::size_t inconclusive = 0;    ///< Cases in which explicit search has seen only a part of some size.
    std::size_t growing = 0;         ///< Claims of probability 1 about a system that it has seen grow for ever.
    std::size_t fixed = 0;           ///< Verdicts that were compared with those for fixed parameters.
};

/// The first difference on the first check of a model file, in words.
std::optional<std::string> difference(const std::string& text, const Opinions& opinions, Tally& tally);

/// Whether `is_enough(patience)` holds for some patience. A test that counts what gets done within a time limit asks
/// this, so that on a slow or busy machine it takes longer and does not fail.
bool given_time(const std::function<bool(double)>& is_enough);

/// Drops rules from `text`, which ends in a line end, for as long as some difference stays.
std::string shrunk(std::string text, const Opinions& opinions);

}  // namespace recount::testing
