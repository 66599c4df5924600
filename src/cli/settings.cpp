#include "cli/settings.hpp"

#include <fmt/format.h>

#include "cli/command_table.hpp"
#include "support/system/worker.hpp"
#include "support/text.hpp"
#include "verify/decide.hpp"

namespace recount::cli {
namespace {

std::size_t memory_limit(const Arguments& arguments) {
    constexpr Count more_than_any_machine = Count{1} << 40;
    const std::optional<Count> mebibytes = arguments.number(Flag::memory, 1);
    return mebibytes ? static_cast<std::size_t>(std::min(*mebibytes, more_than_any_machine)) << 20
                     : default_memory_limit();
}

/// A name with a space may be given with a hyphen.
std::vector<std::string> method_names(const Arguments& arguments, Flag flag) {
    std::vector<std::string> known;
    for (const portfolio::Method& method : verify::methods()) known.emplace_back(method.name);
    known.erase(std::unique(known.begin(), known.end()), known.end());
    std::vector<std::string> names = arguments.all(flag);
    for (std::string& name : names) {
        std::ranges::replace(name, '-', ' ');
        if (std::ranges::count(known, name) > 0) continue;
        throw InputError(
            fmt::format("unknown method '{}'; the methods are {}", printable(name), fmt::join(known, ", ")));
    }
    return names;
}

}  // namespace

verify::Settings settings_of(const Arguments& arguments, Terminal& terminal) {
    verify::Settings settings;
    const Flag engine = arguments.has(Flag::set_engine) ? Flag::set_engine : Flag::engine;
    settings.engine = static_cast<verify::Engine>(arguments.choice(engine));
    settings.smt_method = choices(option(Flag::smt_method))[arguments.choice(Flag::smt_method)];
    settings.without = method_names(arguments, Flag::without);
    settings.with_only = method_names(arguments, Flag::with_only);
    settings.most_agents = arguments.number(Flag::max_size);
    settings.seconds = arguments.seconds(Flag::timeout);
    settings.bytes = memory_limit(arguments);
    settings.confirm_seconds = arguments.seconds(Flag::confirm_timeout).value_or(0);
    settings.patience = arguments.seconds(Flag::patience);
    settings.require_proof = arguments.has(Flag::require_proof);
    settings.progress = &terminal.progress();
    return settings;
}

void within_limits(const Model& model, const Arguments& arguments, Terminal& terminal,
                   const std::function<void(const Budget&)>& job) {
    const Terminal::Task task(terminal, "recount");
    const Budget budget(&terminal.budget(), arguments.seconds(Flag::timeout), memory_limit(arguments));
    Worker(model.states.size() + model.rules.size(), [&] { job(budget); }).join();
}

}  // namespace recount::cli
