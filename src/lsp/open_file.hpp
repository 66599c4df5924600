#pragma once

#include <map>
#include <span>

#include "lsp/lane.hpp"
#include "lsp/server.hpp"
#include "lsp/snapshot.hpp"

namespace recount::lsp {

/// A file that the editor has open: its text, the jobs about it, and the diagnostics that are shown in it. A verdict is
/// shown only on the text that it was found for. One thread calls these functions, and none of them waits for a job.
class OpenFile {
public:
    OpenFile(Channel& channel, Options options, std::string uri)
        : channel_(channel), options_(std::move(options)), uri_(std::move(uri)) {}

    [[nodiscard]] const Text& text() const { return text_; }
    void replace(std::string text, std::int64_t version);

    /// It is answered in a child process.
    using Question = std::function<Json(const Snapshot&)>;
    /// Answers the request. If `question` takes too long and there is a `quicker` one, that answers.
    void ask(const Json& id, const Question& question, const Question& quicker = {});
    /// Runs the check of that name, or else all of them, and answers with their results.
    void check(const Json& id, std::optional<std::string> name);
    /// Runs the checks that have no verdict yet, each for a moment.
    void check_briefly();
    void cancel_checks() { checking_.cancel({Failure::Code::cancelled, "the checks were stopped"}); }
    /// Cancels the job of one request, or else all jobs.
    void cancel(const std::optional<Json>& id = {});

private:
    /// Runs `change` and publishes the diagnostics, unless the file has changed since it was `text`.
    void show(const Text& text, const std::function<void()>& change);
    /// Shows the verdict of each check as it is found, and returns the results.
    Json decide(const Text& text, std::span<const Json> checks, const verify::Settings& settings, const Budget& budget);
    /// Decides the first check, and as many of the next as one reading of the file serves.
    Json decide_some(const Text& text, std::span<const Json> checks, const verify::Settings& settings,
                     const Budget& budget);
    std::vector<Json> checks_in(const Text& text, const Budget& budget) const;

    Channel& channel_;
    const Options options_;  ///< A copy, since a child process cannot read the stack of the server's thread.
    const std::string uri_;
    std::mutex mutex_;  ///< The lanes read the next four members only with it.
    Text text_;
    std::int64_t version_ = 0;
    Json problems_ = Json::array();
    std::map<std::string, Json> verdicts_;  ///< The diagnostics of each check.
    Lane reading_{channel_, options_.settings.bytes};
    Lane asking_{channel_, options_.settings.bytes};
    Lane checking_{channel_, options_.settings.bytes};
};

}  // namespace recount::lsp
