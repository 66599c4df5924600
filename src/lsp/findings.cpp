#include "lsp/findings.hpp"

#include <fmt/format.h>

#include "language/reader.hpp"
#include "lint/check_warnings.hpp"
#include "lint/model_warnings.hpp"
#include "lsp/lane.hpp"
#include "report/json.hpp"
#include "report/text.hpp"
#include "verify/verify.hpp"

namespace recount::lsp {
namespace {

Json at_token(const Snapshot& file, const Diagnostic& found, Severity severity) {
    const std::size_t offset = found.where.offset;
    return diagnostic(file.range({offset, language::token_end(file.source, offset)}), severity, found.message);
}

void add_warnings(const Snapshot& file, const std::vector<Diagnostic>& warnings, Json& list) {
    for (const Diagnostic& warning : warnings) list.push_back(at_token(file, warning, Severity::warning));
}

/// What the command line prints, without the query. An editor often shows the first line alone, so that line must not
/// pass an unproved verdict for a proved one.
std::string verdict_text(const Model& model, const CheckResult& result) {
    const std::string text = report::as_text(model, result, {});
    const std::size_t start = text.find_first_not_of(' ', text.find('\n') + 1);
    const bool is_refuted = result.confirmation.level == Confirmation::Level::refuted;
    const bool lacks_proof =
        result.verdict != Verdict::unknown && result.confirmation.level != Confirmation::Level::proved;
    return fmt::format("{}{}: {}", name_of(result.verdict),
                       is_refuted    ? ", but refuted"
                       : lacks_proof ? ", not proved"
                                     : "",
                       text.substr(start, text.size() - start - 1));
}

Json verdict_of(const Snapshot& file, const Document& document, const Json& listed, const verify::Settings& settings) {
    const std::string name = listed["name"];
    const Check& check =
        document.checks.at(std::ranges::find(document.checks, name, &Check::name) - document.checks.begin());
    const Budget unlimited;
    lint::CheckLint lint(document.model);
    Json list = Json::array();
    add_warnings(file, lint.before(check, unlimited), list);
    const CheckResult result = verify::check(document.model, check, settings, unlimited);
    add_warnings(file, lint.after(result), list);
    const bool is_bad = result.verdict == Verdict::fails || result.confirmation.level == Confirmation::Level::refuted;
    list.push_back(diagnostic(listed["place"],
                              is_bad                             ? Severity::error
                              : result.verdict == Verdict::holds ? Severity::information
                                                                 : Severity::warning,
                              verdict_text(document.model, result)));
    return {{"diagnostics", std::move(list)},
            {"result", Json::parse(report::as_json(document, {result}, false))["checks"][0]}};
}

}  // namespace

Json diagnostic(const Json& range, Severity severity, const std::string& message) {
    return {{"range", range}, {"severity", severity}, {"source", "recount"}, {"message", message}};
}

Json problems_of(const std::string& uri, const std::string& text) {
    constexpr double lint_seconds = 1;  // For the questions to the engine, which running a check asks again.
    std::optional<Snapshot> file;
    Json list = Json::array();
    try {
        const Document document = language::read_language(file.emplace(uri, text).source);
        add_warnings(*file, document.warnings, list);
        add_warnings(*file, lint::model_warnings(document, {}), list);
        lint::CheckLint lint(document.model);
        const Budget moment(nullptr, lint_seconds);
        for (const Check& check : document.checks) {
            if (!moment.spent()) add_warnings(*file, lint.before(check, moment), list);
        }
    } catch (const InputError& error) {
        const Json place = Positions(text).position(error.where());
        list.push_back(file ? at_token(*file, {error.where(), error.what()}, Severity::error)
                            : diagnostic({{"start", place}, {"end", place}}, Severity::error, error.what()));
    }
    return list;
}

Json verdicts_of(const Snapshot& file, std::span<const Json> checks, const verify::Settings& settings) {
    const Stopwatch clock;
    const Document document = language::read_language(file.source);
    const double reading_seconds = clock.elapsed();
    Json found = Json::array({verdict_of(file, document, checks.front(), settings)});
    const Budget moment(nullptr, reading_seconds, settings.bytes);
    try {
        for (const Json& check : checks.subspan(1)) {
            found.push_back(apart(moment, [&] { return verdict_of(file, document, check, settings); }));
        }
    } catch (const std::runtime_error&) {
        // The next call begins with this check. It then has all its time, and what goes wrong in it is reported.
    }
    return found;
}

}  // namespace recount::lsp
