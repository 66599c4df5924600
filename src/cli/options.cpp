#include "cli/options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <boost/program_options/errors.hpp>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <charconv>
#include <cmath>
#include <sstream>

#include "cli/command_table.hpp"
#include "support/limits.hpp"
#include "support/suggest.hpp"

namespace recount::cli {
namespace {

namespace po = boost::program_options;

po::parsed_options parse_words(const Command& command, const std::vector<std::string>& words,
                               po::options_description& description) {
    std::vector<std::string> names;
    for (const Option& each : command.options()) {
        const std::string spelling =
            each.letter == 0 ? std::string(each.name) : fmt::format("{},{}", each.name, each.letter);
        if (each.value.empty()) {
            description.add_options()(spelling.c_str(), "");
        } else {
            description.add_options()(spelling.c_str(), po::value<std::string>(), "");
        }
        names.push_back(fmt::format("--{}", each.name));
    }
    try {
        // An abbreviation that works today would break when an option is added.
        return po::command_line_parser(words)
            .options(description)
            .style(po::command_line_style::default_style & ~po::command_line_style::allow_guessing)
            .run();
    } catch (const po::unknown_option& error) {
        throw InputError(fmt::format("{} (see 'recount {} --help')",
                                     unknown_name("option", error.get_option_name(), names), command.name));
    } catch (const po::error& error) {
        throw InputError(error.what());
    }
}

[[noreturn]] void refuse_value(Flag flag, std::string_view wanted, const std::string& given) {
    throw InputError(fmt::format("--{} takes {}, not '{}'", option(flag).name, wanted, given));
}

bool parse_whole(const std::string& text, Count& value) {
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    return error == std::errc{} && end == text.data() + text.size();
}

// libc++ has no from_chars for doubles.
bool parse_whole(const std::string& text, double& value) {
    std::istringstream stream(text);
    return !text.starts_with('+') && stream >> std::noskipws >> value && stream.eof();
}

}  // namespace

Exit worse(Exit a, Exit b) {
    constexpr std::array order{Exit::bug, Exit::bad_input, Exit::fails, Exit::unknown, Exit::success};
    return *std::ranges::find_first_of(order, std::array{a, b});
}

std::vector<Option> Command::options() const {
    std::vector<Option> list;
    for (const auto* flags : {&required, &optional}) {
        for (const Flag flag : *flags) list.push_back(option(flag));
    }
    list.push_back(option(Flag::help));
    return list;
}

std::vector<std::string> choices(const Option& option) {
    std::vector<std::string> list(1);
    for (const char c : option.value) c == '|' ? list.emplace_back() : list.back() += c;
    return list.size() > 1 ? list : std::vector<std::string>{};
}

Arguments::Arguments(const Command& command, const std::vector<std::string>& words) {
    po::options_description description;
    const std::vector<Option> options = command.options();
    const po::parsed_options parsed = parse_words(command, words, description);
    for (const po::option& given : parsed.options) {
        if (given.position_key != -1) {
            operands_.push_back(given.value.front());
            continue;
        }
        const Option& known = *std::ranges::find(options, given.string_key, &Option::name);
        if (has(known.flag) && !known.repeats && !known.value.empty()) {
            throw InputError(fmt::format("--{} is given twice", known.name));
        }
        values_[known.flag].push_back(given.value.empty() ? "" : given.value.front());
    }
    if (!has(Flag::help)) check_complete(command);
}

std::vector<std::string> Arguments::inputs() const {
    std::vector<std::string> paths = all(Flag::properties);
    paths.insert(paths.end(), operands_.begin(), operands_.end());
    return paths;
}

void Arguments::check_complete(const Command& command) const {
    if (command.operands.empty()) {
        if (operands_.empty()) return;
        throw InputError(fmt::format("{} takes options only, as in: {}", command.name, command.example));
    }
    const auto wanted = static_cast<std::size_t>(std::ranges::count(command.operands, ' ')) + 1;
    if (operands_.size() < wanted || (operands_.size() > wanted && !command.operands.ends_with("..."))) {
        throw InputError(fmt::format("{} takes {}{}, as in: {}", command.name, command.operands,
                                     operands_.size() > wanted ? " and nothing more (a set needs quotes)" : "",
                                     command.example));
    }
    for (const Flag flag : command.required) {
        if (!has(flag)) {
            throw InputError(fmt::format("{} needs --{} {}", command.name, option(flag).name, option(flag).value));
        }
    }
}

std::optional<std::string> Arguments::text(Flag flag) const {
    if (has(flag)) return values_.at(flag).front();
    return option(flag).default_value.empty() ? std::nullopt : std::optional<std::string>(option(flag).default_value);
}

std::size_t Arguments::choice(Flag flag) const {
    const std::vector<std::string> list = choices(option(flag));
    const std::string given = text(flag).value_or("");
    const auto found = std::ranges::find(list, given);
    if (found == list.end()) refuse_value(flag, fmt::format("one of {}", fmt::join(list, ", ")), given);
    return static_cast<std::size_t>(found - list.begin());
}

std::optional<Count> Arguments::number(Flag flag, Count least) const {
    const std::optional<std::string> given = text(flag);
    Count value = 0;
    if (!given) return std::nullopt;
    if (!parse_whole(*given, value) || value < least || value > limits::constant) {
        refuse_value(flag, fmt::format("a whole number from {} to 10^18", least), *given);
    }
    return value;
}

std::optional<double> Arguments::seconds(Flag flag) const {
    const std::optional<std::string> given = text(flag);
    double value = 0;
    if (!given) return std::nullopt;
    if (!parse_whole(*given, value) || !std::isfinite(value) || value < 0) {
        refuse_value(flag, "a number of seconds, such as 10 or 0.5", *given);
    }
    return value;
}

}  // namespace recount::cli
