#pragma once

// What an option and a command are, and the reading of a command line.

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "model/count.hpp"

namespace recount::cli {

enum class Flag : std::uint8_t {
    query,
    only,
    properties,
    engine,
    set_engine,
    smt_method,
    without,
    with_only,
    max_size,
    timeout,
    memory,
    confirm_timeout,
    patience,
    require_proof,
    explain,
    emit_smt,
    certificate,
    report,
    json,
    stats,
    format,
    define,
    flat,
    max_cubes,
    index,
    from_set,
    from_cube,
    to_set,
    runs,
    steps,
    seed,
    to_format,
    size,
    output,
    save_timeout,
    stdio,
    client_process,
    help,
};

struct Option {
    Flag flag;
    std::string_view name;
    char letter;             ///< 0 if it has no short form.
    std::string_view value;  ///< What it takes, or its choices between bars; empty for a switch.
    std::string_view help;
    std::string_view default_value;
    bool repeats = false;
};

enum class Exit : std::uint8_t { success = 0, fails = 1, bad_input = 2, unknown = 3, bug = 4 };

/// The exit status to report when both apply.
Exit worse(Exit a, Exit b);

class Arguments;
class Terminal;

struct Command {
    std::string_view name;
    std::string_view operands;  ///< As in the usage line. It ends in dots if there can be more.
    std::string_view summary;
    std::string_view example;
    std::vector<Flag> required;
    std::vector<Flag> optional;
    Exit (*run)(const Arguments&, Terminal&);

    [[nodiscard]] std::vector<Option> options() const;
};

std::vector<std::string> choices(const Option& option);

/// What was given to one command. Every accessor throws InputError for a value that is not of its kind.
class Arguments {
public:
    Arguments(const Command& command, const std::vector<std::string>& words);

    [[nodiscard]] const std::vector<std::string>& operands() const { return operands_; }
    /// Every word that may name a file that is read.
    [[nodiscard]] std::vector<std::string> inputs() const;
    /// Whether it was given. A default does not count.
    [[nodiscard]] bool has(Flag flag) const { return values_.contains(flag); }
    [[nodiscard]] std::vector<std::string> all(Flag flag) const {
        return has(flag) ? values_.at(flag) : std::vector<std::string>{};
    }
    [[nodiscard]] std::optional<std::string> text(Flag flag) const;
    /// The position of the value among the option's choices.
    [[nodiscard]] std::size_t choice(Flag flag) const;
    [[nodiscard]] std::optional<Count> number(Flag flag, Count least = 0) const;
    [[nodiscard]] std::optional<double> seconds(Flag flag) const;

private:
    void check_complete(const Command& command) const;

    std::vector<std::string> operands_;
    std::map<Flag, std::vector<std::string>> values_;
};

}  // namespace recount::cli
