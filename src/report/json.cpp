// Objects are joined as text, with nlohmann's library for the values: a tree for a run of a million steps would take
// more time and memory than finding the run.

#include "report/json.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "model/counters.hpp"
#include "model/printing.hpp"
#include "report/estimate.hpp"

namespace recount::report {
namespace {

constexpr int format_version = 1;

/// Text that is JSON already.
struct Raw {
    std::string text;
};

std::string encoded(Raw raw) { return std::move(raw.text); }
std::string encoded(std::integral auto value) { return fmt::format("{}", value); }
std::string encoded(double value) { return fmt::format("{:.6f}", value); }
std::string encoded(std::string_view text) {
    if (std::ranges::all_of(text, [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; })) {
        return fmt::format("\"{}\"", text);
    }
    const bool controls = printable(text) != text;
    return nlohmann::json(text).dump(-1, ' ', controls, nlohmann::json::error_handler_t::replace);
}

/// A long part keeps its buffer, so that a large run is not copied into fresh memory at every level.
void append(std::string& text, std::string part) {
    constexpr std::size_t long_part = 100'000;
    if (part.size() < std::max(long_part, text.size())) {
        text += part;
    } else {
        text = std::move(part.insert(0, text));
    }
}

class Object {
public:
    template <class Value>
    Object& add(std::string_view key, Value&& value) {
        text_.append(text_.size() > 1 ? ", " : "").append(encoded(key)).append(": ");
        append(text_, encoded(std::forward<Value>(value)));
        return *this;
    }
    Raw done() { return {std::move(text_ += '}')}; }

private:
    std::string text_ = "{";
};

template <class Items, class Encode>
Raw array(const Items& items, const Encode& encode) {
    std::string text = "[";
    for (const auto& item : items) append(text.append(text.size() > 1 ? ", " : ""), encoded(encode(item)));
    return {std::move(text += ']')};
}

Raw of(Interval range) {
    return {fmt::format("[{}, {}]", range.low, range.bounded() ? std::to_string(range.high) : "null")};
}
Raw of(const Sizes& sizes) {
    return array(sizes, [](Interval range) { return of(range); });
}

Raw mean_of(const std::vector<double>& values) {
    if (values.empty()) return {"null"};
    const SampleMean sample(values);
    return Object()
        .add("runs", values.size())
        .add("mean", sample.mean)
        .add("confidence_95", sample.confidence ? array(*sample.confidence, std::identity{}) : Raw{"null"})
        .done();
}

Raw agents_of(const Model& model, const Configuration& configuration) {
    Object agents;
    for (const Bound& bound : cube_of(configuration).bounds) {
        if (!model.is_counter(bound.state)) agents.add(model.states[bound.state], bound.range.low);
    }
    return agents.done();
}

Raw of(const Domain& domain, ValueId value) {
    return {domain.is_numeric() ? domain.text(value) : encoded(domain.text(value))};
}

/// Adds `reg` and `shared`, as far as the model has them.
template <class Encode, class EncodeCounter>
void add_variables(Object& object, const Model& model, const Encode& encode, const EncodeCounter& encode_counter) {
    if (model.has_register) object.add("reg", encode(VariableId{}));
    if (model.variables.size() == (model.has_register ? 1 : 0) && model.counters.empty()) return;
    Object shared;
    for (const VariableId variable : model.variable_names.ids()) {
        shared.add(model.variable_names[variable], encode(variable));
    }
    for (const StateId id : model.counter_ids()) shared.add(model.states[id], encode_counter(id));
    object.add("shared", shared.done());
}

void add_values(Object& object, const Model& model, const Configuration& configuration) {
    add_variables(
        object, model, [&](VariableId variable) { return of(model.domain(variable), configuration.shared[variable]); },
        [&](StateId counter) { return configuration.agents[counter]; });
}

Raw of(const Model& model, const Configuration& configuration) {
    Object object;
    add_values(object.add("agents", agents_of(model, configuration)), model, configuration);
    return object.done();
}

Object ends_of(const Model& model, const Move& move) {
    const auto name = [&](std::optional<StateId> state) { return Raw{state ? encoded(model.states[*state]) : "null"}; };
    return std::move(Object().add("from", name(move.from)).add("to", name(move.to)));
}

Raw of(const Model& model, const Move& move, bool counted) {
    Object object = ends_of(model, move);
    if (counted) object.add("count", move.count);
    return object.done();
}

/// `now` is the configuration before the step, and becomes the one after it if the model has counters.
Raw of(const Model& model, const Step& step, Configuration& now) {
    const Rule& rule = model.rules[step.rule].as_written();
    const std::span<const Update> updates = model.rules[step.rule].updates();
    if (!model.counters.empty()) apply(model, step, now);
    Object object = ends_of(model, {rule.from, rule.to});
    if (!rule.partners.empty()) {
        object.add("partners", array(rule.partners, [&](const Move& move) { return of(model, move, move.count > 1); }));
    }
    object.add("action", spell_action(model, rule, false));
    // The action `write d` says its write already.
    if (rule.writes.size() > (rule.shorthand.kind == Shorthand::Kind::write ? 1 : 0) || !updates.empty()) {
        Object writes;
        for (const auto [variable, value] : rule.writes) {
            writes.add(model.variable_names[variable], of(model.domain(variable), value));
        }
        for (const Update update : updates) writes.add(model.states[update.counter], now.agents[update.counter]);
        object.add("writes", writes.done());
    }
    return object.add("times", step.times)
        .add("receivers",
             array(written_receivers(model, step.receivers), [&](const Move& move) { return of(model, move, true); }))
        .done();
}

Raw of(const Model& model, const Witness& witness) {
    Object object;
    Configuration now = witness.run.start;
    object.add("minimal", witness.minimal);
    if (witness.lead_in) object.add("lead_in", witness.lead_in->steps);
    return object.add("start", of(model, witness.run.start))
        .add("steps", array(witness.run.steps, [&](const Step& step) { return of(model, step, now); }))
        .add("end", of(model, witness.run.end))
        .done();
}

Raw of(const Model& model, const Cube& cube) {
    Object agents;
    for (const auto& [state, range] : cube.bounds) {
        if (!model.is_counter(state)) agents.add(model.states[state], of(range));
    }
    Object object;
    add_variables(
        object.add("agents", agents.done()), model,
        [&](VariableId variable) {
            const Domain& domain = model.domain(variable);
            const auto test = std::ranges::lower_bound(cube.shared, variable, {}, &ValueIn::variable);
            const bool free = test == cube.shared.end() || test->variable != variable;
            std::vector<ValueId> values = free ? std::vector<ValueId>() : test->values;
            for (std::uint32_t value = 0; free && value < domain.size; ++value) values.push_back(ValueId{value});
            return array(values, [&](ValueId value) { return of(domain, value); });
        },
        [&](StateId counter) { return of(cube.range_of(counter)); });
    return object.done();
}

void add_confirmation(Object& object, const Confirmation& confirmation) {
    object.add("confirmation", name_of(confirmation.level));
    if (confirmation.level == Confirmation::Level::bounded) object.add("confirmed_up_to", confirmation.up_to);
    if (!confirmation.detail.empty()) object.add("confirmation_detail", confirmation.detail);
    if (confirmation.level != Confirmation::Level::proved) return;
    const auto name = [](auto item) { return name_of(item); };
    object.add("proved_by", array(confirmation.proved_by, name));
    object.add("unproved", array(confirmation.unproved, name));
}

void add_effort(Object& object, const Effort& effort, bool statistics) {
    object.add("seconds", Object().add("native", effort.native_seconds).add("smt", effort.smt_seconds).done());
    if (!statistics) return;
    const Statistics& figures = effort.statistics;
    const auto phase = [](const PhaseTime& time) {
        return Object().add("phase", time.phase).add("seconds", time.seconds).done();
    };
    const auto method = [](const MethodCost& cost) {
        return Object().add("method", cost.method).add("seconds", cost.seconds).add("work", cost.work).done();
    };
    object.add("stats", Object()
                            .add("method", figures.method)
                            .add("nodes", figures.nodes)
                            .add("peak_nodes", figures.peak_nodes)
                            .add("cache_lookups", figures.cache_lookups)
                            .add("cache_hits", figures.cache_hits)
                            .add("collections", figures.collections)
                            .add("obligations", figures.obligations)
                            .add("phases", array(figures.phases, phase))
                            .add("methods", array(figures.methods, method))
                            .done());
}

Raw of(const Model& model, const CheckResult& result, bool statistics) {
    Object object;
    object.add("name", result.check.name).add("query", result.check.text).add("verdict", name_of(result.verdict));
    if (result.verdict == Verdict::unknown) object.add("reason", result.reason);
    object.add("decided_by", array(result.decided_by, std::identity{}));
    add_confirmation(object, result.confirmation);
    if (const auto& cutoff = result.cutoff) {
        object.add("cutoff", Object()
                                 .add("sign", cutoff->positive ? "positive" : "negative")
                                 .add("value", cutoff->value)
                                 .add("bad_sizes", of(cutoff->bad_sizes))
                                 .add("good_sizes", of(cutoff->good_sizes))
                                 .done());
    }
    if (result.maximum) object.add("max", Raw{*result.maximum == unbounded ? "null" : encoded(*result.maximum)});
    if (!result.invariant.empty()) object.add("invariant", fmt::format("{}", fmt::join(result.invariant, " & ")));
    if (!result.no_invariant.empty()) object.add("no_invariant", result.no_invariant);
    if (result.descent)
        object.add("descent", array(*result.descent, [&](const Weights& sum) { return spell(model, sum); }));
    if (result.growing)
        object.add("growing", array(*result.growing, [&](StateId state) { return model.states[state]; }));
    if (result.predicate) object.add("predicate", *result.predicate);
    if (result.explored) {
        object.add("explored",
                   Object().add("up_to", result.explored->up_to).add("sizes", of(result.explored->sizes)).done());
    }
    if (result.witness && result.check.query.kind == QueryKind::computes) {
        object.add("expected_output", result.witness->subquery);
    }
    if (result.witness) object.add("witness", of(model, *result.witness));
    if (result.opposing_witness) object.add("opposing_witness", of(model, *result.opposing_witness));
    add_effort(object, result.effort, statistics);
    return object.done();
}

Object versioned() { return std::move(Object().add("format", format_version)); }
std::string line(Object& object) { return std::move(object.done().text += '\n'); }

}  // namespace

std::string as_json(const Document& document, const std::vector<CheckResult>& results, bool statistics) {
    return line(versioned().add("file", document.file).add("checks", array(results, [&](const CheckResult& result) {
                                                               return of(document.model, result, statistics);
                                                           })));
}

std::string set_as_json(const Model& model, const CheckResult& result, bool statistics) {
    Object object = versioned();
    if (const auto& set = result.description) {
        object.add("empty", set->sizes.empty())
            .add("finite", set->count.has_value())
            .add("count", Raw{set->count ? encoded(*set->count) : "null"})
            .add("sizes", of(set->sizes))
            .add("cubes", array(set->cubes, [&](const Cube& cube) { return of(model, cube); }))
            .add("cubes_truncated", set->truncated);
    } else {
        object.add("verdict", "unknown").add("reason", result.reason);
    }
    add_confirmation(object, result.confirmation);
    if (statistics) add_effort(object, result.effort, true);
    return line(object);
}

std::string as_json(const Model& model, const SymbolicGraph& graph) {
    const auto node = [&](const SymbolicNode& each) {
        const auto id = static_cast<std::size_t>(&each - graph.nodes.data());
        std::vector<StateId> support = model.states.ids();
        std::erase_if(support, [&](StateId state) { return !each.support[state]; });
        Object object;
        object.add("id", id)
            .add("concrete", agents_of(model, each.concrete))
            .add("abstract", array(support, [&](StateId state) { return model.states[state]; }));
        add_values(object, model, each.concrete);
        return object.add("initial", id < graph.starts).done();
    };
    const auto edge = [&](const SymbolicGraph::Arc& arc) {
        return Object()
            .add("from", arc.from)
            .add("to", arc.to)
            .add("action", spell_action(model, model.rules[arc.rule], false))
            .done();
    };
    return line(versioned()
                    .add("index", graph.index)
                    .add("nodes", array(graph.nodes, node))
                    .add("edges", array(graph.arcs, edge)));
}

std::string as_json(const Estimate& estimate) {
    const EstimateFigures figures(estimate);
    Object object = versioned();
    object.add("estimate", true)
        .add("runs", estimate.runs())
        .add("reached", estimate.steps.size())
        .add("share", figures.share)
        .add("confidence_95", array(std::array{figures.low, figures.high}, std::identity{}))
        .add("deadlocked", estimate.deadlocked)
        .add("cut_short", estimate.cut_short);
    object.add("steps", estimate.steps.empty() ? Raw{"null"}
                                               : Object()
                                                     .add("least", estimate.steps.front())
                                                     .add("median", figures.median)
                                                     .add("mean", figures.mean)
                                                     .add("most", estimate.steps.back())
                                                     .done());
    if (estimate.durations) {
        object.add("interactions", mean_of(estimate.durations->interactions))
            .add("parallel_time", mean_of(estimate.durations->parallel_time));
    }
    if (!estimate.reason.empty()) object.add("reason", estimate.reason);
    return line(object.add("scheduler", scheduler_description(estimate))
                    .add("step_limit", estimate.step_limit)
                    .add("seed", estimate.seed));
}

std::string as_json(const std::vector<ReplayedRun>& runs) {
    return line(
        versioned().add("runs", array(runs, [](const ReplayedRun& run) {
                            Object object;
                            object.add("name", run.name).add("valid", !run.fault);
                            if (run.fault) {
                                object.add("bad_step", Raw{run.fault->step == 0 ? "null" : encoded(run.fault->step)})
                                    .add("reason", run.fault->reason);
                            }
                            return object.done();
                        })));
}

}  // namespace recount::report
