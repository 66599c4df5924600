#include "formats/witness_reader.hpp"

#include <fmt/format.h>

#include <map>
#include <utility>

#include "formats/json_input.hpp"
#include "model/counters.hpp"
#include "model/printing.hpp"
#include "support/suggest.hpp"

namespace recount::formats {
namespace {

/// The moves in order, with those between the same two states added up.
std::vector<Move> tallied(std::vector<Move> moves) {
    std::ranges::sort(moves);
    std::vector<Move> sums;
    for (const Move& move : moves) {
        if (sums.empty() || sums.back().from != move.from || sums.back().to != move.to) {
            sums.push_back(move);
        } else {
            sums.back().count = capped_sum(sums.back().count, move.count);
        }
    }
    return sums;
}

class WitnessReader {
public:
    using Json = JsonInput::Json;

    WitnessReader(const Model& model, const JsonInput& json)
        : model_(model), json_(json), stepper_(model), by_ends_(model.rule_ids()) {
        std::ranges::stable_sort(by_ends_, {}, [&](RuleId id) { return ends_of(id); });
    }

    [[nodiscard]] SavedRun read(const Json& witness, std::string name) const {
        only_keys(witness, {"format", "minimal", "lead_in", "start", "steps", "end"});
        SavedRun saved{
            std::move(name),
            {configuration(json_.member(witness, "start")), {}, configuration(json_.member(witness, "end"))}};
        Configuration now = saved.run.start;
        for (const Json& entry : json_.array(json_.member(witness, "steps"))) {
            WrittenStep written = step(entry);
            if (saved.foreign_step) continue;
            if (written.foreign.empty()) resolve(written, now);
            if (written.foreign.empty()) {
                saved.run.steps.push_back(std::move(written.step));
            } else {
                saved.foreign_step = {saved.run.steps.size() + 1, written.foreign};
            }
        }
        return saved;
    }

private:
    /// A step as the JSON gives it, which is with everything about its rule except the guard.
    struct WrittenStep {
        Rule rule;
        Step step;
        std::map<StateId, Count> counters;  ///< The new value of each counter that the step writes.
        std::string foreign;                ///< Names the first state, letter, value or rule that the model lacks.
    };

    [[nodiscard]] Move ends_of(RuleId id) const { return {model_.rules[id].from, model_.rules[id].to}; }

    /// Whether the updates of `rule` are those that give the counters of the step their new values.
    static bool updates_match(const Rule& rule, const WrittenStep& written, const Configuration& now) {
        return std::ranges::equal(rule.updates(), written.counters, [&](Update update, const auto& given) {
            const auto [counter, value] = given;
            if (counter != update.counter) return false;
            if (update.resets) return value == update.amount;
            const Count change = capped_product(std::abs(update.amount), written.step.times);
            return value - now.agents[counter] == (update.amount < 0 ? -change : change);
        });
    }

    /// Finds a rule that matches the written one and can fire, and applies it to `now`. If none can fire, the step
    /// keeps the last matching rule, and the replay will report why.
    void resolve(WrittenStep& written, Configuration& now) const try {
        const Rule& wanted = written.rule;
        const std::string action = spell_action(model_, wanted, false);
        const std::vector<Move> receivers = written.step.receivers;
        bool found = false;
        for (const RuleId id : std::ranges::equal_range(by_ends_, Move{wanted.from, wanted.to}, {},
                                                        [&](RuleId each) { return ends_of(each); })) {
            const Rule& rule = model_.rules[id];
            if (rule.writes != wanted.writes || tallied(rule.as_written().partners) != tallied(wanted.partners) ||
                spell_action(model_, rule, false) != action || !updates_match(rule, written, now)) {
                continue;
            }
            found = true;
            written.step = {id, written.step.times, receivers};
            add_implied_receivers(rule, now, written.step.receivers);
            if (!stepper_.take(written.step, now)) return;
        }
        if (found) return;
        written.foreign = "the model has no rule " + spell(model_, wanted);
        if (!model_.counters.empty() && written.counters.empty()) written.foreign += " that writes no counter";
        for (const char* joint = " that takes"; const auto& [counter, value] : written.counters) {
            written.foreign += fmt::format("{} {} from {} to {}", std::exchange(joint, " and"), spell(model_, counter),
                                           now.agents[counter], value);
        }
    } catch (const LimitReached& limit) {
        written.foreign = limit.what();
    }

    [[nodiscard]] std::optional<StateId> counter_named(std::string_view name) const {
        const std::optional<StateId> id = model_.states.find(name);
        return id && model_.is_counter(*id) ? id : std::nullopt;
    }

    void only_keys(const Json& object, const std::vector<std::string>& keys) const {
        for (const auto& [key, value] : json_.object(object).items()) {
            if (std::ranges::find(keys, key) == keys.end()) json_.fail(value, unknown_name("key", key, keys));
        }
    }

    [[nodiscard]] std::optional<ValueId> value_of(VariableId variable, const Json& value) const {
        const Domain& domain = model_.domain(variable);
        if (!domain.is_numeric()) return domain.names.find(json_.string(value));
        if (!value.is_number_integer()) json_.fail(value, "expected a whole number");
        const Count number = value.is_number_unsigned() ? json_.count(value) : value.get<Count>();
        if (number < domain.least || number >= domain.least + domain.size) return std::nullopt;
        return static_cast<ValueId>(number - domain.least);
    }

    [[nodiscard]] std::vector<ValueId> shared_values(const Json& object) const {
        std::map<VariableId, ValueId> given;
        const auto give = [&](VariableId variable, const Json& text) {
            const std::optional<ValueId> value = value_of(variable, text);
            if (!value) {
                json_.fail(text, unknown_name("value", text.is_string() ? json_.string(text) : text.dump(),
                                              model_.domain(variable).names.names()));
            }
            if (given.emplace(variable, *value).first->second != value)
                json_.fail(text, "reg has two different values");
        };
        if (object.contains("reg")) {
            if (!model_.has_register) json_.fail(object["reg"], "only an asms model has a register");
            give({}, object["reg"]);
        }
        if (object.contains("shared")) {
            for (const auto& [name, text] : json_.object(object["shared"]).items()) {
                if (counter_named(name)) continue;
                const auto variable = model_.variable_names.find(name);
                if (!variable) json_.fail(text, unknown_name("shared variable", name, model_.variable_names.names()));
                give(*variable, text);
            }
        }
        std::vector<ValueId> values;
        for (const VariableId variable : model_.variable_names.ids()) {
            if (!given.contains(variable))
                json_.fail(object, "the value of " + spell(model_, variable) + " is missing");
            values.push_back(given[variable]);
        }
        return values;
    }

    [[nodiscard]] Configuration configuration(const Json& object) const {
        only_keys(object, {"agents", "reg", "shared"});
        Configuration result{std::vector<Count>(model_.states.size())};
        Count total = 0;
        for (const auto& [name, count] : json_.object(json_.member(object, "agents")).items()) {
            const auto state = model_.states.find(name);
            if (!state) json_.fail(count, unknown_name("state", name, model_.states.names()));
            if (model_.is_counter(*state)) json_.fail(count, spell(name) + " is no state, and belongs under shared");
            result.agents[*state] = json_.count(count);
            if (result.agents[*state] >= unbounded - total) {
                json_.fail(count, "the number of agents does not fit in 63 bits");
            }
            total += result.agents[*state];
        }
        result.shared = shared_values(object);
        for (const StateId counter : model_.counter_ids()) {
            const std::string& name = model_.states[counter];
            if (!object.contains("shared") || !object["shared"].contains(name))
                json_.fail(object, "the value of " + spell(model_, counter) + " is missing");
            result.agents[counter] = json_.count(object["shared"][name]);
        }
        return result;
    }

    template <class Id>
    static Id look_up(const NameTable<Id>& table, std::string_view kind, std::string_view name, std::string& foreign) {
        const std::optional<Id> id = table.find(name);
        if (!id && foreign.empty()) foreign = fmt::format("the model has no {} {}", kind, spell(name));
        return id.value_or(Id{});
    }

    Move move(const Json& object, Count count, std::string& foreign) const {
        const auto state = [&](const std::string& key) -> std::optional<StateId> {
            if (json_.member(object, key).is_null()) return std::nullopt;
            const std::string& name = json_.string(object[key]);
            if (counter_named(name) && foreign.empty()) foreign = "the model has no state " + spell(name);
            return look_up(model_.states, "state", name, foreign);
        };
        return {state("from"), state("to"), count};
    }

    /// Leaves it to the caller to set the movers.
    void action(const Json& text, Rule& rule, std::string& foreign) const {
        std::string_view name = json_.string(text);
        const auto skip = [&](std::string_view verb) {
            const bool found = name.starts_with(verb);
            if (found) name.remove_prefix(verb.size());
            return found;
        };
        const auto value = [&] {
            const NameTable<ValueId> none;
            return look_up(model_.has_register ? model_.domain({}).names : none, "value", name, foreign);
        };
        if (skip("sees ")) {
            rule = observing_rule({}, {}, look_up(model_.states, "state", name, foreign));
        } else if (skip("read ")) {
            rule = reading_rule({}, {}, value());
        } else if (skip("write ")) {
            rule = writing_rule({}, {}, value());
        } else if (!name.empty()) {
            // A letter may itself begin with `!`. Rules are matched by the whole text, so either reading will do.
            const bool reliable = name.starts_with("!!") && !model_.letters.find(name.substr(1));
            if (!skip(reliable ? "!!" : "!") && !skip("?")) {
                json_.fail(text, R"(expected an action: "", "!a", "!!a", "read d", "write d" or "sees o")");
            }
            rule.signal = reliable                       ? Signal::reliable
                          : json_.string(text)[0] == '!' ? Signal::lossy
                                                         : Signal::reception;
            rule.letter = look_up(model_.letters, "letter", name, foreign);
        }
    }

    void writes(const Json& object, WrittenStep& written) const {
        auto& [rule, step, counters, foreign] = written;
        for (const auto& [name, text] : json_.object(object).items()) {
            if (const auto counter = counter_named(name)) {
                counters[*counter] = json_.count(text);
                continue;
            }
            const VariableId variable = look_up(model_.variable_names, "shared variable", name, foreign);
            if (!foreign.empty()) return;
            const std::optional<ValueId> value = value_of(variable, text);
            if (!value) foreign = fmt::format("{} has no value {}", spell(model_, variable), printable(text.dump()));
            rule.writes.push_back({variable, value.value_or(ValueId{})});
        }
        std::ranges::sort(rule.writes);
        rule.writes.erase(std::unique(rule.writes.begin(), rule.writes.end()), rule.writes.end());
    }

    [[nodiscard]] std::vector<Move> moves(const Json& step, const std::string& key, std::string& foreign) const {
        std::vector<Move> list;
        if (!step.contains(key)) return list;
        for (const Json& entry : json_.array(step[key])) {
            only_keys(entry, {"from", "to", "count"});
            const bool single = key == "partners" && !entry.contains("count");
            list.push_back(move(entry, single ? 1 : json_.count(json_.member(entry, "count")), foreign));
        }
        return list;
    }

    [[nodiscard]] WrittenStep step(const Json& object) const {
        only_keys(object, {"from", "to", "partners", "action", "writes", "times", "receivers"});
        WrittenStep result;
        const Move first = move(object, 1, result.foreign);
        if (object.contains("action")) action(object["action"], result.rule, result.foreign);
        result.rule.from = first.from;
        result.rule.to = first.to;
        if (object.contains("writes")) writes(object["writes"], result);
        if (object.contains("times")) result.step.times = json_.count(object["times"]);
        result.rule.partners = moves(object, "partners", result.foreign);
        result.step.receivers = moves(object, "receivers", result.foreign);
        return result;
    }

    const Model& model_;
    const JsonInput& json_;
    Stepper stepper_;
    std::vector<RuleId> by_ends_;
};

std::vector<SavedRun> runs_in(const Model& model, const JsonInput& json) {
    const JsonInput::Json& root = json.object(json.root());
    if (root.contains("format") && root["format"] != 1) {
        json.fail(root["format"], "this version of recount reads format 1 only");
    }
    const WitnessReader reader(model, json);
    if (root.contains("witness") && root["witness"].is_object()) return {reader.read(root["witness"], "")};
    if (!root.contains("checks")) return {reader.read(root, "")};
    std::vector<SavedRun> runs;
    for (const auto& check : json.array(root["checks"])) {
        if (!json.object(check).contains("witness") || check["witness"].is_null()) continue;
        runs.push_back(reader.read(check["witness"], json.string(json.member(check, "name"))));
    }
    if (runs.empty()) json.fail(root, "this result holds no witness");
    return runs;
}

}  // namespace

std::optional<RunFault> SavedRun::fault(const Model& model) const {
    const std::optional<RunFault> found = replay(model, run);
    return foreign_step && (!found || found->step == 0) ? foreign_step : found;
}

std::vector<SavedRun> read_witnesses(const Model& model, const std::string& model_file, const Source& source) {
    for (std::optional<std::size_t> offset = 0; offset;) {
        const JsonInput json(source, *offset);
        const bool alone = offset == 0 && !json.next();
        if (alone || json.member(json.root(), "file") == model_file) return runs_in(model, json);
        offset = json.next();
    }
    source.fail(0, fmt::format("this holds results for several files, and none is for {}", printable(model_file)));
}

}  // namespace recount::formats
