#include "cli/inputs.hpp"

#include <fmt/format.h>

#include <charconv>

#include "formats/load.hpp"
#include "language/reader.hpp"
#include "lint/model_warnings.hpp"
#include "model/printing.hpp"
#include "support/limits.hpp"
#include "support/suggest.hpp"

namespace recount::cli {
namespace {

Constants given_constants(const Arguments& arguments) {
    Constants constants;
    for (const std::string& given : arguments.all(Flag::define)) {
        const std::size_t sign = std::min(given.rfind('='), given.size());
        const char* end = given.data() + given.size();
        Count value = 0;
        const auto read = std::from_chars(std::min(given.data() + sign + 1, end), end, value);
        if (sign == 0 || read.ec != std::errc{} || read.ptr != end || value > limits::constant ||
            value < -limits::constant) {
            throw InputError(
                fmt::format("-D takes NAME=VALUE, with a whole number up to 10^18, not '{}'", printable(given)));
        }
        const std::string name = Source("<name>", given.substr(0, sign)).text();
        if (!constants.emplace(name, value).second) throw InputError(fmt::format("-D gives {} twice", spell(name)));
    }
    return constants;
}

void choose_checks(Document& document, const Arguments& arguments) {
    if (arguments.has(Flag::query) && !arguments.has(Flag::properties)) document.checks.clear();
    for (const std::string& query : arguments.all(Flag::query)) {
        Check check = language::read_check(document, Source("<query>", query), document.checks.size() + 1);
        if (std::ranges::count(document.checks, check.name, &Check::name) > 0) {
            throw InputError(check.where, fmt::format("two checks are named {}", spell(check.name)));
        }
        document.checks.push_back(std::move(check));
    }
    if (!arguments.has(Flag::only)) return;
    std::vector<std::string> names;
    for (const Check& check : document.checks) names.push_back(check.name);
    std::vector<std::string> wanted;
    for (const std::string& name : arguments.all(Flag::only)) {
        wanted.push_back(Source("<name>", name).text());
        if (std::ranges::count(names, wanted.back()) == 0) {
            throw InputError({document.file}, unknown_name("check", name, names));
        }
    }
    std::erase_if(document.checks, [&](const Check& check) { return std::ranges::count(wanted, check.name) == 0; });
}

}  // namespace

Document open_document(const std::string& path, const Arguments& arguments, Terminal& terminal, bool linted) {
    const std::optional<std::string> format = arguments.text(Flag::format);
    Document document = formats::load(path, format ? std::optional(formats::format_named(*format)) : std::nullopt,
                                      given_constants(arguments), arguments.text(Flag::properties));
    for (const Diagnostic& warning : document.warnings) terminal.warn(warning);
    const std::vector<Check> own = document.checks;
    choose_checks(document, arguments);
    for (const Check& check : document.checks) {
        for (const Diagnostic& warning : check.warnings) terminal.warn(warning);
    }
    if (linted) {
        for (const Diagnostic& warning : lint::model_warnings(document, own)) terminal.warn(warning);
    }
    return document;
}

SetPtr given_set(const Document& document, const Source& text, Terminal& terminal, bool counting) {
    std::vector<Diagnostic> warnings;
    SetPtr set = (counting ? language::read_counting_set : language::read_set)(document, text, &warnings);
    for (const Diagnostic& warning : warnings) terminal.warn(warning);
    return set;
}

}  // namespace recount::cli
