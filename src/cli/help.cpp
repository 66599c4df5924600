#include "cli/help.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>

#include "cli/command_table.hpp"
#include "report/layout.hpp"

namespace recount::cli {
namespace {

constexpr std::string_view purpose = "verify crowds of identical agents, for every number of agents at once";
constexpr std::size_t help_width = 80;

constexpr std::array<std::string_view, 5> exit_codes{
    "every check holds, or the command did its job", "a check fails, or a replayed run is not a run",
    "bad input or usage, or the output could not be written", "a check is unknown: a limit was reached",
    "the engines disagree, or evidence was refuted: a bug in recount"};

constexpr std::string_view sample_model =
    "q1 -> q1 : !a\nq1 -> q2 : ?a\nq2 -> q1 : !b\nq2 -> q3 : ?b\n"
    "check two_are_safe: {q1: 0..2} avoids q3 >= 1\ncheck large_groups: cutoff {q1: *} to q3 >= 1\n";

std::string usage(const Command& command) {
    std::string text =
        fmt::format("recount {}{}{}", command.name, command.operands.empty() ? "" : " ", command.operands);
    for (const Flag flag : command.required) text += fmt::format(" --{} {}", option(flag).name, option(flag).value);
    return text + " [OPTION]...";
}

std::string spelling(const Option& option) {
    return fmt::format("{}--{}{}{}", option.letter == 0 ? "" : fmt::format("-{}, ", option.letter), option.name,
                       option.value.empty() ? "" : " ", option.value);
}

std::string meaning(const Option& option) {
    return option.default_value.empty() ? std::string(option.help)
                                        : fmt::format("{} (default: {})", option.help, option.default_value);
}

/// A name, and its meaning from `column` on; on the next line, if the name reaches that far.
std::string help_entry(std::string_view name, std::string_view text, std::size_t column) {
    const std::string first =
        name.size() < column ? fmt::format("  {:<{}}", name, column) : fmt::format("  {}\n  {:<{}}", name, "", column);
    return report::paragraph(first, text, column + 2, help_width);
}

std::string roff(std::string_view text) {
    std::string result;
    for (const char c : text) result += c == '-' ? "\\-" : c == '\'' ? "\\(aq" : std::string(1, c);
    return result;
}

}  // namespace

std::string general_help() {
    std::string text = fmt::format(
        "recount: {}\n\nUsage: recount [check] FILE... [OPTION]...\n       recount COMMAND ...\n\nCommands:\n",
        purpose);
    for (const Command& command : commands()) text += help_entry(command.name, command.summary, 10);
    text += fmt::format(
        "\n'recount COMMAND --help' lists the options of one, and 'recount --version' gives\n"
        "the versions. A FILE of '-' is standard input.\n\nExample:\n  {}\n\nExit status:\n",
        commands().front().example);
    for (std::size_t code = 0; code < exit_codes.size(); ++code) {
        text += fmt::format("  {}  {}\n", code, exit_codes.at(code));
    }
    return text;
}

std::string command_help(const Command& command) {
    constexpr std::size_t column = 26;
    std::string text = fmt::format("Usage: {}\n\n{}\n\nOptions:\n", usage(command), command.summary);
    for (const Option& each : command.options()) text += help_entry(spelling(each), meaning(each), column);
    return text + fmt::format("\nExample:\n  {}\n", command.example);
}

std::string manual_page() {
    std::string text = fmt::format(".TH RECOUNT 1 \"\" \"recount {}\"\n.SH NAME\nrecount \\- {}\n.SH SYNOPSIS\n.nf\n",
                                   RECOUNT_VERSION, roff(purpose));
    for (const Command& command : commands()) text += roff(usage(command)) + '\n';
    text += fmt::format(
        ".fi\n.SH DESCRIPTION\nA model gives the rules of one agent: it may broadcast, meet or observe others, and use "
        "shared variables. "
        "Its checks ask what can be reached, what happens almost surely, how large a sum gets, or what a protocol "
        "computes.\n"
        "A native engine or Z3 decides each check. The verdict is then proved by a small checker of certificates, by "
        "Z3, or by both.\n"
        ".PP\nThe word check may be left out. "
        "A FILE of \\- is standard input. This is the model three.rbn:\n.PP\n.EX\n{}.EE\n.SH COMMANDS\n",
        roff(sample_model));
    for (const Command& command : commands()) {
        text +=
            fmt::format(".SS {}\n{}\n.PP\n.EX\n{}\n.EE\n", command.name, roff(command.summary), roff(command.example));
        for (const Option& each : command.options()) {
            text += fmt::format(".TP\n.B {}\n{}\n", roff(spelling(each)), roff(meaning(each)));
        }
    }
    text += ".SH EXIT STATUS\nWhere several apply, the first of 4, 2, 1, 3 and 0.\n";
    for (std::size_t code = 0; code < exit_codes.size(); ++code) {
        text += fmt::format(".TP\n.B {}\n{}\n", code, roff(exit_codes.at(code)));
    }
    return text +
           ".SH ENVIRONMENT\n.TP\n.B NO_COLOR\nIf set and not empty, turns colour off.\n.TP\n.B COLUMNS\nThe width "
           "that results are fitted to, in place of that of the terminal.\n.SH SEE ALSO\nThe program recount\\-check, "
           "which checks certificates.\n"
           "The manual in share/doc/recount and the models in share/recount/examples, under the prefix of the "
           "installation.\n";
}

std::string bash_completion() {
    std::string names;
    std::string options;
    std::string values;
    for (const Command& command : commands()) {
        names += fmt::format("{}{}", names.empty() ? "" : " ", command.name);
        std::string flags;
        for (const Option& each : command.options()) {
            flags += fmt::format(" --{}", each.name);
            if (!choices(each).empty()) {
                values += fmt::format("        '{} --{}') words='{}' ;;\n", command.name, each.name,
                                      fmt::join(choices(each), " "));
            }
        }
        options += fmt::format("            {}) words='{}' ;;\n", command.name, flags.substr(1));
    }
    return fmt::format(R"script(# shellcheck shell=bash
_recount() {{
    local word=${{COMP_WORDS[COMP_CWORD]}} command=check words=''
    [[ ' {0} ' == *" ${{COMP_WORDS[1]}} "* ]] && command=${{COMP_WORDS[1]}}
    ((COMP_CWORD == 1)) && words='{0}'
    if [[ $word == -* ]]; then
        case $command in
{1}        esac
        ((COMP_CWORD == 1)) && words+=' --version'
    fi
    case "$command ${{COMP_WORDS[COMP_CWORD - 1]}}" in
{2}    esac
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}}
complete -o default -F _recount recount
)script",
                       names, options, values);
}

}  // namespace recount::cli
