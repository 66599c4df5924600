#include "cli/terminal.hpp"

#include <fmt/format.h>
#include <pthread.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <charconv>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <system_error>

#include "support/text.hpp"

namespace recount::cli {
namespace {

constexpr int wake_up = SIGUSR1;
constexpr int interrupted_status = 130;

sigset_t watched_signals() {
    sigset_t signals;
    sigemptyset(&signals);
    for (const int signal : {SIGINT, wake_up}) sigaddset(&signals, signal);
    return signals;
}

/// Waits for one of the signals, and returns a negative number if none comes within `pause`.
int next_signal(const sigset_t& signals, const timespec& pause) {
#ifdef __APPLE__  // It has no sigtimedwait.
    nanosleep(&pause, nullptr);
    sigset_t pending;
    sigpending(&pending);
    int signal = -1;
    if (sigismember(&pending, SIGINT) == 1) sigwait(&signals, &signal);
    return signal;
#else
    return sigtimedwait(&signals, nullptr, &pause);
#endif
}

bool is_capable_terminal(int descriptor) {
    const char* kind = std::getenv("TERM");
    return isatty(descriptor) == 1 && (kind == nullptr || std::string_view(kind) != "dumb");
}

bool wants_colour(int descriptor) {
    const char* refusal = std::getenv("NO_COLOR");
    return is_capable_terminal(descriptor) && (refusal == nullptr || *refusal == '\0');
}

std::optional<std::size_t> output_width() {
    constexpr std::size_t narrowest = 20;
    constexpr std::size_t widest = 1000;
    std::size_t columns = 0;
    if (const char* given = std::getenv("COLUMNS")) std::from_chars(given, given + std::strlen(given), columns);
    if (winsize window{}; columns == 0 && ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0) columns = window.ws_col;
    return columns == 0 ? std::nullopt : std::optional(std::clamp(columns, narrowest, widest));
}

// There is nowhere to report that standard error has failed.
void to_standard_error(std::string_view text) { static_cast<void>(std::fwrite(text.data(), 1, text.size(), stderr)); }

}  // namespace

// Signals are taken by one thread that waits for them, so no code runs in a handler, and Z3 never sees them.
Terminal::Terminal() : colour_out_(wants_colour(STDOUT_FILENO)), colour_error_(wants_colour(STDERR_FILENO)) {
    const sigset_t signals = watched_signals();
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);
    for (const int signal : {SIGPIPE, SIGXFSZ}) static_cast<void>(std::signal(signal, SIG_IGN));
    watcher_ = std::thread([this] { watch(); });
}

Terminal::~Terminal() {
    closed_.store(true);
    pthread_kill(watcher_.native_handle(), wake_up);
    watcher_.join();
}

void Terminal::watch() {
    constexpr double patience = 2;
    const sigset_t signals = watched_signals();
    const timespec pause{0, 200'000'000};
    const bool shows = is_capable_terminal(STDERR_FILENO);
    while (!closed_.load()) {
        const int signal = next_signal(signals, pause);
        const std::scoped_lock lock(mutex_);
        if (signal == SIGINT) interrupt();
        if (interrupted_at_ && task_ && budget_.elapsed() > *interrupted_at_ + patience) std::_Exit(interrupted_status);
        if (shows) show_progress();
    }
}

void Terminal::interrupt() {
    constexpr double echo = 0.1;  // `timeout` and some shells deliver one Ctrl-C twice.
    if (interrupted_at_ ? budget_.elapsed() > *interrupted_at_ + echo : !task_) std::_Exit(interrupted_status);
    interrupted_at_ = budget_.elapsed();
    budget_.stop("interrupted");
}

void Terminal::show_progress() {
    const double seconds = task_clock_.elapsed();
    if (!task_ || seconds < 1) return;
    constexpr std::size_t longest_label = 24;
    const double limit = progress_.seconds_allowed.load();
    to_standard_error(fmt::format("\r\033[K{}: {}, {} nodes, {:.0f} s{}", printable(task_->substr(0, longest_label)),
                                  progress_.phase.load(), progress_.nodes.load(), seconds,
                                  limit > 0 ? fmt::format(" of {:g} s", limit) : ""));
    progress_shown_ = true;
}

void Terminal::hide_progress() {
    if (progress_shown_) to_standard_error("\r\033[K");
    progress_shown_ = false;
}

void Terminal::print(std::string_view text) {
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
        throw OutputError("cannot write to standard output: " + std::generic_category().message(errno));
    }
}

report::TextStyle Terminal::style(bool statistics) const { return {colour_out_, statistics, output_width()}; }

void Terminal::warn(const Diagnostic& warning) {
    to_standard_error(report::as_text(warning, "warning", colour_error_));
}
void Terminal::error(const Diagnostic& error) { to_standard_error(report::as_text(error, "error", colour_error_)); }

Terminal::Task::Task(Terminal& terminal, std::string label) : terminal_(terminal) {
    const std::scoped_lock lock(terminal.mutex_);
    terminal.task_ = std::move(label);
    terminal.task_clock_ = Stopwatch();
    terminal.progress_.phase.store("working");
    terminal.progress_.nodes.store(0);
    terminal.progress_.seconds_allowed.store(0);
}

Terminal::Task::~Task() {
    const std::scoped_lock lock(terminal_.mutex_);
    terminal_.task_.reset();
    terminal_.hide_progress();
}

}  // namespace recount::cli
