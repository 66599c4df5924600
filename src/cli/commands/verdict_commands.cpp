#include "cli/command_table.hpp"

#include <fmt/format.h>

#include <utility>

#include "cli/commands/graphviz.hpp"
#include "cli/commands/proof_files.hpp"
#include "cli/inputs.hpp"
#include "cli/outputs.hpp"
#include "cli/settings.hpp"
#include "lint/check_warnings.hpp"
#include "report/html/page.hpp"
#include "report/json.hpp"
#include "report/text.hpp"
#include "support/text.hpp"
#include "verify/verify.hpp"

namespace recount::cli {
namespace {

Exit exit_for(Verdict verdict, const Confirmation& confirmation) {
    if (confirmation.level == Confirmation::Level::refuted) return Exit::bug;
    return verdict == Verdict::holds ? Exit::success : verdict == Verdict::fails ? Exit::fails : Exit::unknown;
}

class CheckCommand {
public:
    CheckCommand(const Arguments& arguments, Terminal& terminal)
        : arguments_(arguments),
          terminal_(terminal),
          settings_(settings_of(arguments, terminal)),
          proofs_(arguments, terminal) {
        if (const auto path = arguments.text(Flag::report)) page_ = output_file(*path, arguments);
    }

    Exit run() {
        for (const std::string& path : arguments_.operands()) {
            if (terminal_.budget().spent()) break;
            reporting_errors([&] { check_file(path); });
        }
        if (page_ && !sections_.empty()) reporting_errors([&] { page_->write(report::html_page(sections_)); });
        return terminal_.budget().spent() ? worse(exit_, Exit::unknown) : exit_;
    }

private:
    template <class Job>
    void reporting_errors(const Job& job) {
        try {
            job();
        } catch (const InputError& error) {
            terminal_.error({error.where(), error.what()});
            exit_ = worse(exit_, Exit::bad_input);
        }
    }

    CheckResult check_one(const Document& document, const Check& check, lint::CheckLint& warnings) {
        const Terminal::Task task(terminal_, check.name);
        for (const Diagnostic& warning : warnings.before(check, terminal_.budget())) terminal_.warn(warning);
        proofs_.start(settings_);
        settings_.explained = arguments_.has(Flag::explain) ? &document : nullptr;
        CheckResult result = verify::check(document.model, check, settings_, terminal_.budget());
        for (const Diagnostic& warning : warnings.after(result)) terminal_.warn(warning);
        return result;
    }

    void check_file(const std::string& path) {
        const Document document = open_document(path, arguments_, terminal_, true);
        if (document.checks.empty()) {
            throw InputError({path, 1, 1}, "the file has nothing to check; add a 'check' line, or ask with -q");
        }
        const bool text = !arguments_.has(Flag::json);
        if (text && arguments_.operands().size() > 1) {
            terminal_.print(fmt::format("{}== {}\n", std::exchange(first_file_, false) ? "" : "\n", printable(path)));
        }
        lint::CheckLint warnings(document.model);
        std::vector<CheckResult> results;
        for (const Check& check : document.checks) {
            const CheckResult& result = results.emplace_back(check_one(document, check, warnings));
            exit_ = worse(exit_, exit_for(result.verdict, result.confirmation));
            if (text) {
                terminal_.print((results.size() > 1 ? "\n" : "") +
                                report::as_text(document.model, result, terminal_.style(arguments_.has(Flag::stats))));
            }
            reporting_errors([&] {
                proofs_.save(path, check.name, fmt::format("{} {}", check.text, name_of(result.verdict)),
                             result.confirmation);
            });
        }
        if (!text) terminal_.print(report::as_json(document, results, arguments_.has(Flag::stats)));
        if (text && results.size() > 1) terminal_.print('\n' + report::summary(results));
        if (!page_) return;
        const report::Section section = report::html_section(document, results, draw);
        if (!section.missing.empty())
            terminal_.warn({{path}, "a drawing is missing from the report: " + section.missing});
        sections_.push_back(section.html);
    }

    const Arguments& arguments_;
    Terminal& terminal_;
    verify::Settings settings_;
    ProofFiles proofs_;
    std::optional<OutputFile> page_;
    std::vector<std::string> sections_;
    bool first_file_ = true;
    Exit exit_ = Exit::success;
};

}  // namespace

Exit run_check(const Arguments& arguments, Terminal& terminal) { return CheckCommand(arguments, terminal).run(); }

Exit run_eval(const Arguments& arguments, Terminal& terminal) {
    verify::Settings settings = settings_of(arguments, terminal);
    const auto most_cubes = static_cast<std::size_t>(arguments.number(Flag::max_cubes).value_or(0));
    const Document document = open_document(arguments.operands()[0], arguments, terminal);
    const SetPtr set = given_set(document, {"<set>", arguments.operands()[1]}, terminal);
    ProofFiles proofs(arguments, terminal);
    proofs.start(settings);
    const CheckResult result = [&] {
        const Terminal::Task task(terminal, "eval");
        return verify::evaluate(document.model, set, most_cubes, settings, terminal.budget());
    }();
    const bool statistics = arguments.has(Flag::stats);
    terminal.print(arguments.has(Flag::json) ? report::set_as_json(document.model, result, statistics)
                                             : report::set_as_text(document.model, result, terminal.style(statistics)));
    proofs.save(document.file, "eval", "the value of " + arguments.operands()[1], result.confirmation);
    return exit_for(result.verdict, result.confirmation);
}

}  // namespace recount::cli
