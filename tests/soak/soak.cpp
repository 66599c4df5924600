// Usage: recount_soak CASES [FIRST_SEED]
// Runs the engines and oracles against each other on random cases. A difference is shrunk, and written to
// soak-SEED.rbn in the current directory.

#include <fmt/format.h>

#include <fstream>

#include "oracle/cross_check.hpp"
#include "oracle/random_locks.hpp"
#include "oracle/random_protocols.hpp"
#include "oracle/random_thresholds.hpp"
#include "oracle/tuning.hpp"
#include "soak/command_line.hpp"

namespace recount::testing {
namespace {

/// The share of the locks that is decided should not depend on the load of the machine.
constexpr double seconds_for_lock = 0.5;

enum class Family : std::uint8_t { conservative, lock, protocol, general, thresholds };

Family family_of(std::uint64_t seed) {
    if (seed % 5 == 2) return Family::lock;
    if (seed % 50 == 49) return Family::protocol;
    if (seed % 20 == 10) return Family::thresholds;
    return seed % 5 == 3 || seed % 10 == 6 ? Family::general : Family::conservative;
}

std::string case_of(Family family, RandomModels& random) {
    switch (family) {
        case Family::lock:
            return random_lock(random);
        case Family::protocol:
            return random_protocol(random);
        case Family::thresholds:
            return random_threshold_protocol(random);
        case Family::general:
            return random.general_case(4);
        default:
            return concatenated({random.any_model(5), "check: ", random.any_query(), "\n"});
    }
}

Opinions opinions_on(Family family, const std::string& text, RandomModels& random) {
    Opinions opinions{.proof = true, .graph = true};
    if (family == Family::lock) opinions.seconds = seconds_for_lock;
    opinions.variant = static_cast<std::uint64_t>(random.number(0, 3 * smt_methods.size() - 1));
    // Z3 takes ten times as long as all the rest. But it decides much of what is not conservative, and only a whole
    // check acts on whether such a system is bounded.
    const bool is_general = family == Family::general || family == Family::thresholds;
    const int rarity = is_general ? 4 : 10;
    const bool needs_flow = family == Family::protocol || family == Family::thresholds;
    opinions.obligations = random.one_in(rarity);
    opinions.smt = random.one_in(rarity) || needs_flow;
    if (family == Family::protocol || (needs_flow && !random.one_in(4))) opinions.variant = smt_methods.size() - 1;
    if (random.one_in(is_general ? 3 : 20))
        opinions.interrupt_after = random.one_in(is_general ? 4 : 2) ? random.number(0, 200) * 1e-4 : 0.5;
    if (family == Family::thresholds && random.one_in(2)) opinions.fixed = random_threshold_parameters(random);
    // A fixed parameter is a constant, and `max` takes none.
    const auto has = [&](const char* words) { return text.find(words) != std::string::npos; };
    if (family == Family::general && has("param N") && !has("check: max") && random.one_in(4))
        opinions.fixed = {{"N", random.number(0, 3)}};
    return opinions;
}

bool agrees(std::uint64_t seed, Tally& tally) {
    RandomModels random(seed);
    const std::string text = case_of(family_of(seed), random);
    const Opinions opinions = opinions_on(family_of(seed), text, random);
    const Tuning tuning = random.one_in(2) ? Tuning() : Tuning(seed);
    const std::optional<std::string> found = difference(text, opinions, tally);
    if (!found) return true;
    const std::string file = fmt::format("soak-{}.rbn", seed);
    std::ofstream(file) << "# " << *found << "\n# RECOUNT_TUNE=" << tuning.text() << '\n' << shrunk(text, opinions);
    fmt::print("{}: {}\n", file, *found);
    static_cast<void>(std::fflush(stdout));
    return false;
}

int soak(std::uint64_t cases, std::uint64_t first) {
    Tally tally;
    Tally locks;
    std::size_t differences = 0;
    for (std::uint64_t seed = first; seed < first + cases; ++seed) {
        const Tally before = tally;
        differences += agrees(seed, tally) ? 0 : 1;
        if (family_of(seed) == Family::lock) {
            locks.unrefuted += tally.unrefuted - before.unrefuted;
            locks.unrefuted_settled += tally.unrefuted_settled - before.unrefuted_settled;
        }
        if (tally.cases % 1000 == 0) fmt::print(stderr, "{} cases, {} differences\n", tally.cases, differences);
    }
    fmt::print("{} cases, of which the engine settled {} and left {} to the small sizes\n", tally.cases, tally.settled,
               tally.unsettled);
    fmt::print("{} claims about locks that small sizes do not refute, of which it settled {}\n", locks.unrefuted,
               locks.unrefuted_settled);
    fmt::print("{} answers proved by the checker, and {} with linear conditions beyond it\n", tally.proved,
               tally.beyond_checker);
    fmt::print("{} answers proved by Z3 too, and {} beyond its time\n", tally.proved_by_z3, tally.beyond_z3);
    fmt::print("{} cases put to Z3 alone, which decided {}; {} to the symbolic graph; {} runs cut off\n",
               tally.smt_asked, tally.smt_decided, tally.graph, tally.interrupted);
    fmt::print("{} answers of Z3's proved by the checker, and {} without evidence or beyond its time\n",
               tally.smt_certified, tally.smt_uncertified);
    fmt::print("{} verdicts of whole checks; {} compared with those for fixed parameters\n", tally.whole_verdicts,
               tally.fixed);
    fmt::print("{} cases that explicit search saw only in part; {} claims about systems that it saw grow for ever\n",
               tally.inconclusive, tally.growing);
    fmt::print("{} differences\n", differences);
    return differences == 0 ? 0 : 1;
}

}  // namespace
}  // namespace recount::testing

int main(int argc, char** argv) {
    return recount::testing::run_soak(argc, argv, recount::testing::soak, "\nusage: recount_soak CASES [FIRST_SEED]\n");
}
