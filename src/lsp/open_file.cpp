#include "lsp/open_file.hpp"

#include <fmt/format.h>

#include "lsp/findings.hpp"
#include "lsp/navigation.hpp"
#include "support/text.hpp"

namespace recount::lsp {

void OpenFile::show(const Text& text, const std::function<void()>& change) {
    const std::scoped_lock lock(mutex_);
    if (text != text_) return;
    change();
    Json list = problems_;
    for (const auto& [name, diagnostics] : verdicts_) {
        for (const Json& each : diagnostics) {
            if (std::find(problems_.begin(), problems_.end(), each) == problems_.end()) list.push_back(each);
        }
    }
    channel_.notify("textDocument/publishDiagnostics",
                    {{"uri", uri_}, {"version", version_}, {"diagnostics", std::move(list)}});
}

void OpenFile::replace(std::string text, std::int64_t version) {
    const Failure modified(Failure::Code::content_modified, "the file has changed");
    std::unique_lock lock(mutex_);
    text_ = std::make_shared<const std::string>(std::move(text));
    version_ = version;
    problems_ = Json::array();
    const bool had_verdicts = !std::exchange(verdicts_, {}).empty();
    lock.unlock();
    reading_.cancel(modified);
    checking_.cancel(modified);
    // Old errors may stay until the new ones are known, which flickers less. Old verdicts must go at once.
    if (had_verdicts) show(text_, [] {});
    reading_.add({}, [this, text = text_](const Budget& budget) {
        Json problems;
        try {
            problems = apart(budget, [&] { return problems_of(uri_, *text); });
        } catch (const std::runtime_error& limit) {
            const Json top = Positions("").position({});
            problems.push_back(diagnostic({{"start", top}, {"end", top}}, Severity::warning,
                                          fmt::format("the file was not read: {}", limit.what())));
        }
        show(text, [&] { problems_ = std::move(problems); });
        return Json();
    });
}

void OpenFile::ask(const Json& id, const Question& question, const Question& quicker) {
    constexpr double patience_seconds = 1;  // A user waits about so long with the pointer on a word.
    asking_.add(id, [=, this, text = text_](const Budget& budget) {
        const auto answer = [&](const Budget& limit, const Question& asked) {
            return apart(limit, [&] { return asked(Snapshot(uri_, *text)); });
        };
        if (!quicker) return answer(budget, question);
        try {
            return answer(Budget(&budget, patience_seconds), question);
        } catch (const LimitReached&) {
            return answer(budget, quicker);
        }
    });
}

std::vector<Json> OpenFile::checks_in(const Text& text, const Budget& budget) const {
    return apart(budget, [&] { return checks_of(Snapshot(uri_, *text)); });
}

Json OpenFile::decide_some(const Text& text, std::span<const Json> checks, const verify::Settings& settings,
                           const Budget& budget) {
    const std::string name = checks.front()["name"];
    const auto say = [&](Severity severity, const std::string& message) {
        show(text, [&] { verdicts_[name] = Json::array({diagnostic(checks.front()["place"], severity, message)}); });
    };
    const auto forget = [&] { show(text, [&] { verdicts_.erase(name); }); };
    say(Severity::hint, "checking...");
    try {
        const Json found = apart(budget, [&] { return verdicts_of(Snapshot(uri_, *text), checks, settings); });
        show(text, [&] {
            for (std::size_t i = 0; i < found.size(); ++i) verdicts_[checks[i]["name"]] = found[i]["diagnostics"];
        });
        Json results = Json::array();
        for (const Json& each : found) results.push_back(each["result"]);
        return results;
    } catch (const LimitReached& limit) {
        const bool is_cancelled = budget.spent().has_value();
        is_cancelled ? forget() : say(Severity::warning, fmt::format("unknown: {}", limit.what()));
        return Json::array({{{"name", name}, {"verdict", "unknown"}, {"reason", limit.what()}}});
    } catch (const Failure& failure) {
        forget();
        throw Failure(failure.code, fmt::format("no check can run: {}", failure.what()));
    }
}

Json OpenFile::decide(const Text& text, std::span<const Json> checks, const verify::Settings& settings,
                      const Budget& budget) {
    Json results = Json::array();
    while (results.size() < checks.size()) {
        budget.poll();
        const Json more = decide_some(text, checks.subspan(results.size()), settings, budget);
        results.insert(results.end(), more.begin(), more.end());
    }
    return results;
}

void OpenFile::check(const Json& id, std::optional<std::string> name) {
    checking_.add(id, [this, name = std::move(name), text = text_](const Budget& budget) {
        std::vector<Json> checks = checks_in(text, budget);
        std::erase_if(checks, [&](const Json& check) { return name && check["name"] != *name; });
        if (!checks.empty()) return decide(text, checks, options_.settings, budget);
        throw Failure(Failure::Code::failed, name ? "no check is named " + spell(*name) : "the file has no check");
    });
}

void OpenFile::check_briefly() {
    if (options_.seconds_on_save == 0) return;
    checking_.add({}, [this, text = text_](const Budget& budget) {
        verify::Settings brief = options_.settings;
        brief.seconds = options_.seconds_on_save;
        std::vector<Json> checks = checks_in(text, budget);
        std::unique_lock lock(mutex_);
        std::erase_if(checks, [&](const Json& check) { return verdicts_.contains(check["name"]); });
        lock.unlock();
        return decide(text, checks, brief, budget);
    });
}

void OpenFile::cancel(const std::optional<Json>& id) {
    for (Lane* lane : {&asking_, &checking_}) lane->cancel({Failure::Code::cancelled, "the request was cancelled"}, id);
}

}  // namespace recount::lsp
