#pragma once

#include <cstdint>
#include <cstdio>
#include <exception>
#include <string>

namespace recount::testing {

/// The `main` of a soak, whose arguments are how many seeds to try, and perhaps the first.
inline int run_soak(int argc, char** argv, int (*soak)(std::uint64_t, std::uint64_t), const char* usage) {
    try {
        if (argc == 2 || argc == 3) return soak(std::stoull(argv[1]), argc == 3 ? std::stoull(argv[2]) : 0);
    } catch (const std::exception& error) {
        static_cast<void>(std::fputs(error.what(), stderr));
    }
    static_cast<void>(std::fputs(usage, stderr));
    return 2;
}

}  // namespace recount::testing
