// Usage: recount_soak CASES [FIRST_SEED]
// Runs the engines and oracles against each other on random cases. A difference is shrunk, and written to
// soak-SEED.rbn in the current directory.

#include <fmt/format.h>

#include <fstream>

#include "oracle/cross_check.hpp"
#include "oracle/random_locks.hpp"
#include "oracle/random_protocols.hpp"
#include "oracle/tuning.hpp"
#include "soak/command_line.hpp"

namespace recount::testing {
namespace {

/// The share of the locks that is decided should not depend on the load of the machine.
constexpr double seconds_for_lock = 0.5;

bool is_lock(std::uint64_t seed) { return seed % 5 == 2; }

bool agrees(std::uint64_t seed, Tally& tally) {
    RandomModels random(seed);
    const bool protocol = seed % 50 == 49;
    std::string text = protocol ? random_protocol(random) : is_lock(seed) ? random_lock(random) : random.any_model(5);
    if (!protocol && !is_lock(seed)) text += "check: " + random.any_query() + '\n';
    Opinions opinions{.proof = true, .graph = true};
    if (is_lock(seed)) opinions.seconds = seconds_for_lock;
    opinions.variant = static_cast<std::uint64_t>(random.number(0, 3 * smt_methods.size() - 1));
    // Z3 takes ten times as long as all the rest.
    opinions.obligations = random.one_in(10);
    opinions.smt = random.one_in(10) || protocol;
    if (protocol) opinions.variant = smt_methods.size() - 1;  // flow
    if (random.one_in(20)) opinions.interrupt_after = random.one_in(2) ? random.number(0, 200) * 1e-4 : 0.5;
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
        if (is_lock(seed)) {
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
    fmt::print("{} differences\n", differences);
    return differences == 0 ? 0 : 1;
}

}  // namespace
}  // namespace recount::testing

int main(int argc, char** argv) {
    return recount::testing::run_soak(argc, argv, recount::testing::soak, "\nusage: recount_soak CASES [FIRST_SEED]\n");
}
