#include <fmt/format.h>

#include <sstream>

#include "formats/load.hpp"
#include "language/reader.hpp"
#include "recount/recount.hpp"
#include "report/json.hpp"
#include "report/text.hpp"
#include "support/limits.hpp"
#include "support/system/child_process.hpp"
#include "support/system/worker.hpp"
#include "support/text.hpp"
#include "verify/verify.hpp"

namespace recount {
namespace {

/// Runs `job` on a stack that is deep enough, whatever the caller's is.
template <class Job>
auto for_caller(const Job& job) {
    decltype(job()) result;
    try {
        Worker(0, [&] { result = job(); }).join();
    } catch (const InputError& error) {
        std::string message = report::as_text({error.where(), error.what()}, "error", false);
        message.pop_back();
        throw Error(message);
    }
    return result;
}

verify::Settings settings_for(const Limits& limits) {
    verify::Settings settings;
    settings.seconds = limits.seconds;
    if (limits.mebibytes) settings.bytes = std::min(*limits.mebibytes, SIZE_MAX >> 24) << 20;
    settings.confirm_seconds = limits.confirm_seconds;
    settings.require_proof = limits.require_proof;
    return settings;
}

Constants constants_for(const ConstantValues& values) {
    Constants constants;
    for (const auto& [name, value] : values) {
        if (value > limits::constant || value < -limits::constant) {
            throw InputError({"<constants>"}, fmt::format("the value of {} is beyond the limit of 10^18", spell(name)));
        }
        constants[Source("<constants>", name).text()] = value;
    }
    return constants;
}

// A result on its way from a child process: a line of words, the JSON, a character that JSON never holds, and the text.
constexpr char after_json = '\x1F';

std::string packed(const Outcome& outcome) {
    return fmt::format("{} {:d} {}\n{}{}{}", static_cast<int>(outcome.verdict), outcome.proved,
                       outcome.cutoff.value_or(-1), outcome.json, after_json, outcome.text);
}

std::string packed(const SetValue& value) {
    return fmt::format("{:d} {:d} {:d} {}\n{}{}{}", value.known, value.proved, value.empty, value.count.value_or("-"),
                       value.json, after_json, value.text);
}

void read_words(std::istream& words, Outcome& outcome) {
    int verdict = 0;
    std::int64_t cutoff = -1;
    words >> verdict >> outcome.proved >> cutoff;
    outcome.verdict = static_cast<Outcome::Verdict>(verdict);
    if (cutoff >= 0) outcome.cutoff = cutoff;
}

void read_words(std::istream& words, SetValue& value) {
    std::string count;
    words >> value.known >> value.proved >> value.empty >> count;
    if (count != "-") value.count = count;
}

template <class Result>
Result unpacked(const std::string& text) {
    Result result;
    std::istringstream stream(text);
    stream.imbue(std::locale::classic());
    read_words(stream, result);
    std::getline(stream.ignore(), result.json, after_json);
    std::getline(stream, result.text, '\0');
    return result;
}

bool is_known(const Outcome& outcome) { return outcome.verdict != Outcome::Verdict::unknown; }
bool is_known(const SetValue& value) { return value.known; }

/// Memory can be measured only for a whole process, so the host's other threads may have used up the limit. In that
/// case the job is run again, alone in a child process.
template <class Result, class Job>
Result as_guest(const Limits& limits, const Job& job) {
    const bool alone = is_only_thread();
    return for_caller([&]() -> Result {
        const Budget whole;
        verify::Settings settings = settings_for(limits);
        Result first = job(settings, whole);
        if (alone || first.proved || !whole.was_short_of_memory()) return first;
        if (limits.seconds) settings.seconds = std::max(*limits.seconds - whole.elapsed(), 0.0);
        try {
            constexpr double seconds_to_answer = 1;
            const Budget wait(nullptr,
                              settings.seconds ? std::optional(*settings.seconds + seconds_to_answer) : std::nullopt);
            Result second = unpacked<Result>(in_child_process(wait, [&] { return packed(job(settings, Budget())); }));
            return is_known(first) && !is_known(second) ? first : second;
        } catch (const LimitReached&) {
            return first;
        }
    });
}

}  // namespace

struct Verifier::Loaded {
    Document document;
};

Verifier::Verifier(std::shared_ptr<const Loaded> loaded) : loaded_(std::move(loaded)) {}

Verifier Verifier::load(const std::string& path) { return load_with(path, {}); }
Verifier Verifier::parse(const std::string& text) { return parse_with(text, {}); }

Verifier Verifier::load_with(const std::string& path, const ConstantValues& constants) {
    return Verifier(for_caller(
        [&] { return std::make_shared<const Loaded>(Loaded{formats::load(path, {}, constants_for(constants))}); }));
}

Verifier Verifier::parse_with(const std::string& text, const ConstantValues& constants) {
    return Verifier(for_caller([&] {
        return std::make_shared<const Loaded>(
            Loaded{formats::read_document(Source("<text>", text), {}, constants_for(constants))});
    }));
}

std::vector<std::string> Verifier::queries() const {
    std::vector<std::string> texts;
    for (const Check& each : loaded_->document.checks) texts.push_back(each.text);
    return texts;
}

std::vector<std::string> Verifier::warnings() const {
    std::vector<std::string> texts;
    for (const Diagnostic& warning : loaded_->document.warnings) {
        texts.push_back(report::as_text(warning, "warning", false));
    }
    return texts;
}

Outcome Verifier::check(const std::string& query, const Limits& limits) const {
    return as_guest<Outcome>(limits, [&](const verify::Settings& settings, const Budget& budget) {
        const Document& document = loaded_->document;
        const CheckResult result = verify::check(
            document.model, language::read_check(document, Source("<query>", query), 1), settings, budget);
        using Public = Outcome::Verdict;
        return Outcome{
            result.verdict == Verdict::holds   ? Public::holds
            : result.verdict == Verdict::fails ? Public::fails
                                               : Public::unknown,
            result.confirmation.level == Confirmation::Level::proved,
            result.cutoff && result.verdict != Verdict::unknown ? std::optional(result.cutoff->value) : std::nullopt,
            report::as_text(document.model, result, {}), report::as_json(document, {result}, false)};
    });
}

SetValue Verifier::evaluate(const std::string& set, const Limits& limits, std::size_t most_cubes) const {
    return as_guest<SetValue>(limits, [&](const verify::Settings& settings, const Budget& budget) {
        const Model& model = loaded_->document.model;
        const CheckResult result = verify::evaluate(model, language::read_set(loaded_->document, Source("<set>", set)),
                                                    most_cubes, settings, budget);
        const auto& found = result.description;
        return SetValue{found.has_value(),
                        result.confirmation.level == Confirmation::Level::proved,
                        found && found->sizes.empty(),
                        found ? found->count : std::nullopt,
                        report::set_as_text(model, result, {}),
                        report::set_as_json(model, result, false)};
    });
}

}  // namespace recount
