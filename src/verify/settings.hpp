#pragma once

#include "model/result.hpp"
#include "support/budget.hpp"
#include "support/transcript.hpp"

namespace recount::verify {

enum class Engine : std::uint8_t { both, native, smt };

struct Settings {
    Engine engine = Engine::both;
    std::string smt_method = "auto";
    std::vector<std::string> without;    ///< Methods that are switched off.
    std::vector<std::string> with_only;  ///< If not empty, only these methods run.
    std::optional<Count> most_agents;    ///< For Z3's look at one size after another.
    std::optional<double> seconds;       ///< For a whole check, its confirmation included.
    std::size_t bytes = default_memory_limit();
    double confirm_seconds = 30;
    bool require_proof = false;
    /// Seconds to look for a smaller witness. By default as long as the verdict took, and at least a second.
    std::optional<double> patience;
    Progress* progress = nullptr;
    const Document* explained = nullptr;  ///< With --explain: the file, in whose names invariants are written.
    Transcript* transcript = nullptr;     ///< Gets Z3's obligations, if Z3 proves the verdict.
    std::string* certificate = nullptr;   ///< Gets the text of a certificate, if the checker proves the verdict.

    /// Whether a native verdict goes to the checker.
    [[nodiscard]] bool confirms() const {
        return engine == Engine::both || require_proof || transcript != nullptr || certificate != nullptr;
    }
};

}  // namespace recount::verify
