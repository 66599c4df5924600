#pragma once

#include <set>

#include "cli/options.hpp"
#include "cli/terminal.hpp"
#include "verify/verify.hpp"

namespace recount::cli {

/// The directories of --emit-smt and --certificate, each of which gets a file for each check.
class ProofFiles {
public:
    ProofFiles(const Arguments& arguments, Terminal& terminal);

    /// Makes the next check record the obligations and the certificate that `save` will write.
    void start(verify::Settings& settings);
    void save(const std::string& file, const std::string& name, const std::string& claim,
              const Confirmation& confirmation);

private:
    std::string unused_stem(const std::string& file, const std::string& name);

    Terminal& terminal_;
    std::optional<std::string> smt_directory_;
    std::optional<std::string> certificate_directory_;
    std::vector<std::string> inputs_;
    Transcript transcript_;
    std::string certificate_;
    std::set<std::string> used_;
};

}  // namespace recount::cli
