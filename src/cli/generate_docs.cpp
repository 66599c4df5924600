// Run by the build: writes the manual page and the completion script to the two paths given.

#include <fstream>

#include "cli/help.hpp"

int main(int argc, char** argv) {
    if (argc != 3) return 2;
    const bool written = (std::ofstream(argv[1]) << recount::cli::manual_page()).flush().good() &&
                         (std::ofstream(argv[2]) << recount::cli::bash_completion()).flush().good();
    return written ? 0 : 1;
}
