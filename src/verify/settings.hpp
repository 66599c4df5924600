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
    std::vector<std::string> with_only;  ///< If there are some, all others are.
    std::optional<Count> most_agents;    ///< For Z3's look at one size after another.
    std::optional<double> seconds;       ///< For a whole check, its confirmation included.
    std::size_t bytes = default_memory_limit();
    double confirm_seconds = 30;
    bool require_proof = false;
    /// Seconds that a known verdict waits for a smaller witness. Without it, as long as it took itself, or a second.
    std::optional<double> patience;
    Progress* progress = nullptr;
    const Document* explained = nullptr;  ///< With --explain: the file, in whose names invariants are written.
    Transcript* transcript = nullptr;     ///< Gets Z3's obligations, if Z3 proves the verdict.
    std::string* certificate = nullptr;   ///< Gets the text of a certificate, if the checker does.

    /// Whether a native verdict goes to the checker.
    [[nodiscard]] bool confirms() const {
        return engine == Engine::both || require_proof || transcript != nullptr || certificate != nullptr;
    }
};

}  // namespace recount::verify
