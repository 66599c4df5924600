// Usage: recount_soak_language FILES [FIRST_SEED]
// Reads random files with the product and with the reference reader. A difference is shrunk, and written to
// soak-language-SEED.rbn in the current directory.

#include <fmt/format.h>

#include <fstream>

#include "reference/comparison.hpp"
#include "soak/command_line.hpp"

namespace recount::reference {
namespace {

int soak_language(std::uint64_t files, std::uint64_t first) {
    using enum Comparison::Outcome;
    std::map<Comparison::Outcome, std::size_t> tally;
    for (std::uint64_t seed = first; seed < first + files; ++seed) {
        const File file = random_file(seed);
        const Comparison::Outcome outcome = compared(file).outcome;
        ++tally[outcome];
        if (outcome != different) continue;
        const File small = shrunk(file);
        const Comparison found = compared(small);
        const std::string name = fmt::format("soak-language-{}.rbn", seed);
        std::ofstream(name) << "# " << found.subject << ' ' << found.detail << '\n' << small.text();
        fmt::print("{}: {} {}\n", name, found.subject, found.detail);
        static_cast<void>(std::fflush(stdout));
    }
    fmt::print("{} files, of which both readers read {} and refused {}; the manual leaves {} open\n", files,
               tally[read], tally[refused], tally[open]);
    fmt::print("{} differences\n", tally[different]);
    return tally[different] == 0 ? 0 : 1;
}

}  // namespace
}  // namespace recount::reference

int main(int argc, char** argv) {
    return recount::testing::run_soak(argc, argv, recount::reference::soak_language,
                                      "\nusage: recount_soak_language FILES [FIRST_SEED]\n");
}
