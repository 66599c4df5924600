// A shared variable is one token, with a place for each value. A guard that only bounds counts from below is a choice
// between sets of tokens that must be there, and each choice is a transition that takes them and puts them back.
//
// A broadcast takes the control token from "idle", lets any number of receivers pass one by one, and puts it back.
// A receiver waits in a place of its own until the token is back, so that it cannot hear the same broadcast twice.
// The movers reach their targets at the end, so that they do not hear it either.

#include "formats/petri.hpp"

#include <fmt/format.h>

#include <span>

#include "formats/export_size.hpp"
#include "formats/exports.hpp"
#include "model/analysis/classes.hpp"
#include "model/analysis/literals.hpp"
#include "model/builtin_sets.hpp"
#include "model/printing.hpp"

namespace recount::formats {
namespace {

constexpr const char* same_steps = "The net has the same steps as the model.";
constexpr const char* same_coverability = "Coverability of states is preserved.";

/// One disjunct of a guard: the least tokens in some places, and the values of some variables.
struct Precondition {
    Tokens agents;
    std::map<VariableId, ValueId> values;

    [[nodiscard]] std::size_t terms() const { return agents.size() + values.size(); }
};

using Preconditions = std::vector<Precondition>;

class PetriBuilder {
public:
    PetriBuilder(const Document& document, PetriNet& net, ExportSize& size, bool with_resets)
        : document_(document),
          model_(document.model),
          net_(net),
          size_(size),
          with_resets_(with_resets),
          plain_broadcasts_(std::ranges::all_of(
              model_.rules, [](const Rule& rule) { return !sends(rule) || (!rule.guard && !resets(rule)); })),
          receptions_(receptions_by_letter(model_)) {}

    static bool sends(const Rule& rule) { return rule.as_written().is_broadcast(); }

    void add(const Rule& rule) {
        if (rule.is_reception()) return;
        rule_ = &rule;
        if (rule.guard) size_.add_set(*rule.guard);
        if (rule.as_written().signal == Signal::reliable) refuse("is a reliable broadcast");
        if (resets(rule) && !with_resets_) refuse("resets a counter");
        if (rule.guard && rule.guard->has_linear) refuse("has a guard that compares counts or takes a remainder");
        if (!is_upward_closed(rule.guard)) refuse("has a guard that bounds a count from above");
        Preconditions options = rule.guard ? preconditions(*rule.guard) : Preconditions(1);
        for (const Write write : rule.writes) options = with_known_value(std::move(options), write.variable);
        const std::string title = spell(model_, rule);
        size_.add_text(title.size() * (options.size() + 1));
        const std::optional<StateId> sending = sends(rule) ? std::optional(sending_place()) : std::nullopt;
        for (const Precondition& option : options) add_firing(sending ? "begin " + title : title, option, sending);
        if (!sending) return;
        for (const RuleId id : receptions_[rule.as_written().letter]) {
            const Rule& heard = model_.rules[id];
            if (heard.from == heard.to) continue;
            add(spell(model_, heard), {*heard.from, *sending},
                heard.to ? std::vector{arrival(*heard.to), *sending} : std::vector{*sending});
        }
        Transition end{"end " + title, 0, {{*sending, 1}}, {{*net_.idle, 1}}};
        for (const auto [state, count] : rule.targets()) end.gives[state] += count;
        keep(std::move(end));
    }

private:
    static bool resets(const Rule& rule) { return std::ranges::any_of(rule.updates(), &Update::resets); }

    [[noreturn]] void refuse(std::string_view reason) const {
        const auto id = static_cast<std::size_t>(rule_ - model_.rules.data());
        throw InputError(
            document_.source ? document_.source->at(document_.rule_offsets.at(id)) : Location{document_.file},
            fmt::format("a Petri net cannot carry the rule {}, which {}", spell(model_, *rule_), reason));
    }

    void extend(Preconditions& options, Precondition option) const {
        constexpr std::size_t most = 100'000;
        if (options.size() == most) refuse(fmt::format("would take more than {} transitions", most));
        options.push_back(std::move(option));
    }

    /// Makes each option ask for `wanted` too, and drops those that ask for other values.
    void require_in_all(const Precondition& wanted, Preconditions& options) const {
        Preconditions kept;
        for (Precondition& option : options) {
            size_.add_terms(std::max<std::size_t>(wanted.terms(), 1));
            for (const auto& [state, count] : wanted.agents)
                option.agents[state] = std::max(option.agents[state], count);
            const auto agrees = [&](const auto& test) {
                return option.values.insert(test).first->second == test.second;
            };
            if (std::ranges::all_of(wanted.values, agrees)) kept.push_back(std::move(option));
        }
        options = std::move(kept);
    }

    [[nodiscard]] Preconditions both(const Preconditions& left, const Preconditions& right) const {
        Preconditions options;
        for (const Precondition& first : left) {
            for (const Precondition& second : right) size_.add_terms(second.terms());
            Preconditions combined = right;
            require_in_all(first, combined);
            for (Precondition& option : combined) extend(options, std::move(option));
        }
        return options;
    }

    [[nodiscard]] Preconditions values_of(const ValueIn& test, bool negated) const {
        Preconditions options;
        if (!negated) {
            for (const ValueId value : test.values) extend(options, {{}, {{test.variable, value}}});
            return options;
        }
        for (std::uint32_t value = 0; value < model_.domain(test.variable).size; ++value) {
            size_.add_terms(1);
            if (!test.allows(ValueId{value})) extend(options, {{}, {{test.variable, ValueId{value}}}});
        }
        return options;
    }

    /// Splits the options by the old value of `variable`, because a write must take the token from that value's place.
    [[nodiscard]] Preconditions with_known_value(Preconditions options, VariableId variable) const {
        Preconditions result;
        for (Precondition& option : options) {
            if (option.values.contains(variable)) {
                extend(result, std::move(option));
                continue;
            }
            for (Precondition& each : both({option}, values_of({variable, {}}, true))) extend(result, std::move(each));
        }
        return result;
    }

    /// Adds to `options` each extension of `option` by just enough agents for `terms` to sum to `missing` or more.
    void add_extensions(std::span<const Term> terms, Count missing, const Precondition& option,
                        Preconditions& options) const {
        if (missing <= 0) return extend(options, option);
        for (; !terms.empty(); terms = terms.subspan(1)) {
            const auto [state, factor] = terms.front();
            const Count enough = divided_up(missing, factor);
            for (Count share = terms.size() == 1 ? enough : 1; share <= enough; ++share) {
                size_.add_terms(option.terms() + 1);
                Precondition more = option;
                more.agents[state] = share;
                add_extensions(terms.subspan(1), missing - share * factor, more, options);
            }
        }
    }

    [[nodiscard]] Preconditions preconditions(const SetExpr& guard) const {
        const auto atom = [&](const SetExpr& set, bool inside) {
            if (const auto* test = set.as<ValueIn>()) return values_of(*test, !inside);
            const auto& [terms, range] = std::get<Sum>(set.form);
            Preconditions options;
            if (inside || range.bounded()) add_extensions(terms, inside ? range.low : range.high + 1, {}, options);
            return options;
        };
        const auto join = [&](bool intersection, const std::vector<SetPtr>& operands, const auto& options_of) {
            Preconditions options(intersection ? 1 : 0);
            for (const SetPtr& operand : operands) {
                Preconditions next = options_of(operand);
                if (!intersection) {
                    for (Precondition& option : next) {
                        size_.add_terms(option.terms());
                        extend(options, std::move(option));
                    }
                } else if (next.size() == 1) {
                    require_in_all(next.front(), options);
                } else {
                    options = both(options, next);
                }
            }
            return options;
        };
        return fold_literals<Preconditions>({&guard}, atom, join);
    }

    void add_firing(const std::string& title, Precondition option, std::optional<StateId> sending) {
        const Rule& rule = *rule_;
        Transition firing{title, 0, option.agents, option.agents};
        for (const auto [state, count] : rule.sources()) firing.takes[state] = checked_add(firing.takes[state], count);
        for (const Update update : rule.updates()) {
            if (!update.resets) continue;
            firing.reset(update.counter);
            firing.gives.erase(update.counter);
        }
        for (const auto [place, count] : sending ? Weights{{*sending, 1}} : rule.targets())
            firing.gives[place] = checked_add(firing.gives[place], count);
        for (const auto& [variable, value] : option.values) firing.takes[net_.place_of(variable, value)] = 1;
        for (const auto [variable, value] : rule.writes) option.values[variable] = value;
        for (const auto& [variable, value] : option.values) firing.gives[net_.place_of(variable, value)] = 1;
        // A move without guard, writes or resets need not wait for "idle". It could have come before the broadcast that
        // is in progress, unless that has a guard or a reset itself.
        const bool waits = net_.idle && (rule.guard || !rule.writes.empty() || resets(rule) || !plain_broadcasts_);
        if (sending || waits) firing.takes[*net_.idle] = 1;
        if (!sending && waits) firing.gives[*net_.idle] = 1;
        keep(std::move(firing));
    }

    void add(const std::string& title, const std::vector<StateId>& takes, const std::vector<StateId>& gives) {
        size_.add_text(title.size());
        Transition transition{title};
        for (const StateId place : takes) ++transition.takes[place];
        for (const StateId place : gives) ++transition.gives[place];
        keep(std::move(transition));
    }

    void keep(Transition transition) {
        size_.add_terms(1 + transition.takes.size() + transition.gives.size() + transition.transfers.size());
        net_.transitions.push_back(std::move(transition));
    }

    StateId sending_place() { return net_.places.fresh(fmt::format("sending_{}", ++broadcasts_)); }

    StateId arrival(StateId state) {
        const auto [entry, added] = arrivals_.try_emplace(state);
        if (added) {
            entry->second = net_.places.fresh("to_" + model_.states[state]);
            add("arrive in " + spell(model_, state), {entry->second, *net_.idle}, {state, *net_.idle});
        }
        return entry->second;
    }

    const Document& document_;
    const Model& model_;
    PetriNet& net_;
    ExportSize& size_;  ///< Also counts the preconditions that are only tried, since they take as much time.
    bool with_resets_;
    bool plain_broadcasts_;       ///< None has a guard or a reset.
    const Rule* rule_ = nullptr;  ///< The rule that is being added.
    std::vector<std::vector<RuleId>> receptions_;
    std::map<StateId, StateId> arrivals_;
    std::size_t broadcasts_ = 0;
};

}  // namespace

PetriNet::PetriNet(const Document& document, bool with_resets) : places(document.model.states), preserved(same_steps) {
    const Model& model = document.model;
    if (std::ranges::any_of(model.rules, PetriBuilder::sends)) {
        idle = places.fresh("idle");
        preserved = same_coverability + fmt::format(
                                            " So is reachability, among the markings with a token in {} and "
                                            "nobody sending or arriving. Deadlocks and cut-offs are not.",
                                            spell(places[*idle]));
    }
    ExportSize size(document);
    for (const SharedVariable& variable : model.variables) size.add_terms(variable.domain->size);
    for (const VariableId variable : model.variable_names.ids()) {
        first_values.push_back(static_cast<StateId>(places.size()));
        for (std::uint32_t value = 0; value < model.domain(variable).size; ++value) {
            std::string name = model.variable_names[variable] + '_' + model.domain(variable).text(ValueId{value});
            size.add_text(name.size());
            places.fresh(std::move(name));
        }
    }
    if (!model.variables.empty()) {
        preserved += model.has_register && model.variables.size() == 1
                         ? " One more token stands for the register."
                         : " One more token stands for each shared variable.";
    }
    if (!model.counters.empty()) preserved += " Each counter and each parameter is a place.";
    PetriBuilder builder(document, *this, size, with_resets);
    for (const Rule& rule : model.rules) builder.add(rule);
}

std::vector<Interval> PetriNet::markings(const Box& box) const {
    std::vector<Interval> ranges = box.agents;
    ranges.resize(places.size());
    if (idle) ranges[*idle] = {1, 1};
    for (std::size_t variable = 0; variable < box.values.size(); ++variable) {
        const std::vector<bool>& allowed = box.values[variable];
        const bool fixed = std::count(allowed.begin(), allowed.end(), true) == 1;
        for (std::size_t value = 0; value < allowed.size(); ++value) {
            if (allowed[value]) ranges[first_values[variable] + value] = fixed ? Interval{1, 1} : any_count;
        }
    }
    return ranges;
}

bool is_exported_net(std::string_view text) {
    return text.find(same_steps) != std::string_view::npos || text.find(same_coverability) != std::string_view::npos;
}

SetPtr initial_set(const Document& document) {
    if (const auto check = reachability_check(document)) return check->query.left;
    if (SetPtr named = document.find_set("Initial"); named && !document.model.protocol) return named;
    const auto first =
        std::ranges::find_if(document.checks, [](const Check& check) { return check.query.has_initial_set(); });
    if (first != document.checks.end()) return first->query.left;
    const Model& model = document.model;
    if (model.protocol) return input_cube(model);
    Configuration start = model.empty_configuration();
    for (const StateId id : model.counter_ids()) start.agents[id] = model.counter(id).initial;
    return make_set(cube_of(start));
}

std::vector<Box> boxes_of(const Document& document, const SetExpr& set) {
    const std::size_t most = affordable_boxes(document, 1000);
    auto boxes = as_boxes(document.model, set, most);
    if (boxes && !boxes->empty()) return std::move(*boxes);
    throw InputError({document.file},
                     fmt::format("this export needs {} to be a cube, or a union of 1 to {} cubes; choose another "
                                 "check with --only or -q",
                                 spell(document.model, set), most));
}

Box with_first_values(Box box) {
    for (std::vector<bool>& allowed : box.values) {
        std::fill(std::find(allowed.begin(), allowed.end(), true) + 1, allowed.end(), false);
    }
    return box;
}

NameTable<StateId> identifiers(const NameTable<StateId>& places, bool (*allowed)(const std::string&)) {
    NameTable<StateId> taken = places;
    NameTable<StateId> result;
    for (const std::string& name : places.names()) {
        result.intern(allowed(name) ? name : taken[taken.fresh(fmt::format("place_{}", result.size()))]);
    }
    return result;
}

}  // namespace recount::formats
