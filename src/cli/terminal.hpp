#pragma once

#include <atomic>
#include <mutex>
#include <optional>
#include <thread>

#include "report/text.hpp"
#include "support/budget.hpp"
#include "support/errors.hpp"
#include "support/progress.hpp"

namespace recount::cli {

/// Standard output is full or closed. Unlike other errors, this ends the whole command.
class OutputError : public std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// The process's streams and signals. Make it before any other thread, and only once.
class Terminal {
public:
    Terminal();
    Terminal(const Terminal&) = delete;
    Terminal& operator=(const Terminal&) = delete;
    ~Terminal();

    void print(std::string_view text);
    void warn(const Diagnostic& warning);
    void error(const Diagnostic& error);
    /// For standard output. The width is that of COLUMNS, or else of the terminal.
    [[nodiscard]] report::TextStyle style(bool statistics) const;

    /// Stopped by Ctrl-C.
    [[nodiscard]] const Budget& budget() const { return budget_; }
    Progress& progress() { return progress_; }

    /// While a task exists, Ctrl-C stops the budget and leaves a moment to print what is known; at other times Ctrl-C
    /// ends the process. The task's progress is shown if standard error is a terminal.
    class Task {
    public:
        Task(Terminal& terminal, std::string label);
        Task(const Task&) = delete;
        Task& operator=(const Task&) = delete;
        ~Task();

    private:
        Terminal& terminal_;
    };

private:
    void watch();
    void interrupt();
    void show_progress();
    void hide_progress();

    bool colour_out_;
    bool colour_error_;
    Budget budget_;
    Progress progress_;
    std::mutex mutex_;
    std::optional<std::string> task_;
    Stopwatch task_clock_;
    bool progress_shown_ = false;
    std::optional<double> interrupted_at_;
    std::atomic<bool> closed_{false};
    std::thread watcher_;
};

}  // namespace recount::cli
