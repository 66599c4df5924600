// The reductions of Balasubramanian and Weil-Kennedy (GandALF 2021). A step of the old model becomes several, through
// helper states. A configuration with no agent in a helper state is called settled. The settled configurations are in
// bijection with the old ones, and the bijection preserves reachability. So every set is translated into a set of
// settled configurations.

#include "constructions/reduction.hpp"

#include <fmt/format.h>

#include <map>
#include <set>
#include <utility>

#include "constructions/paper_class.hpp"
#include "model/analysis/classes.hpp"
#include "model/printing.hpp"
#include "support/limits.hpp"

namespace recount::constructions {
namespace {

class Reducer {
public:
    Reducer(const Document& old, ModelKind from)
        : old_(old),
          from_(from),
          to_(from == ModelKind::rbn ? ModelKind::asms : ModelKind::rbn),
          model_(result_.model) {
        result_.file = old.file;
        model_.declared_kind = to_;
        model_.states = old.model.states;
        model_.families = old.model.families;
        for (const SetPtr& set : old.sets) set_names_.intern(set->as<Named>()->name);
        for (const std::string& state : old.model.states.names()) set_names_.intern(state);
    }

    Reduction run() {
        for (const Rule& rule : old_.model.rules) {
            if (is_silent(rule)) model_.rules.push_back(rule);
        }
        std::string note = fmt::format("Reduced from {} to {}. ", name_of(from_), name_of(to_));
        if (from_ == ModelKind::io) {
            observe_by_broadcast();
            note += "Every configuration reaches the same ones as before.";
        } else {
            from_ == ModelKind::asms ? register_as_agent() : broadcast_by_register();
            note += "Reachability is the same among the configurations with nobody in a helper state.";
        }
        remove_repeated_rules(model_.rules);
        for (const SetPtr& set : old_.sets) carried(set);
        for (const Check& check : old_.checks) result_.checks.push_back(carried(check));
        Reduction reduction{std::move(result_), {note}};
        if (from_ == ModelKind::asms) reduction.notes.emplace_back("One more agent holds the register.");
        if (old_.model.protocol && settled_) {
            reduction.notes.emplace_back("The inputs and outputs of the protocol are left out.");
        }
        return reduction;
    }

private:
    static bool is_silent(const Rule& rule) {
        return rule.signal == Signal::none && !rule.guard && rule.writes.empty();
    }

    void require_at_most(std::size_t limit, std::size_t count, std::string_view what) const {
        if (count <= limit) return;
        throw InputError({old_.file},
                         fmt::format("the reduced model would have more than {} {}, which is the limit", limit, what));
    }

    void add(Rule rule) {
        model_.rules.push_back(std::move(rule));
        require_at_most(limits::rules, model_.rules.size(), "rules");
    }

    StateId helper(std::string name) {
        helpers_.terms.push_back({model_.states.fresh(std::move(name)), 1});
        return helpers_.terms.back().state;
    }
    StateId helper_for_rule() { return helper(fmt::format("t{}", ++rules_split_)); }

    void observe_by_broadcast() {
        model_.protocol = old_.model.protocol;
        for (const Rule& rule : old_.model.rules) {
            const std::optional<StateId> seen = observed_state(rule);
            if (!seen) continue;
            const LetterId letter = model_.letters.intern(model_.states[*seen]);
            add({*seen, *seen, Signal::lossy, letter});
            add({rule.from, rule.to, Signal::reception, letter});
        }
    }

    struct Handshake {
        LetterId offer;
        LetterId ack;
    };

    /// Adds the handshake for writing `value`: the register's agent broadcasts an offer, and takes the value once a
    /// writer acknowledges.
    Handshake offer(ValueId value) {
        const std::string name = old_.model.domain({}).text(value);
        const Handshake letters{model_.letters.fresh("offer_" + name), model_.letters.fresh("ack_" + name)};
        const StateId waiting = helper(name + "'");
        for (const StateId holder : holder_) add({holder, waiting, Signal::lossy, letters.offer});
        add({waiting, holder_[value], Signal::reception, letters.ack});
        return letters;
    }

    /// One agent holds one of these values.
    [[nodiscard]] Sum holders_of(const std::vector<ValueId>& values) const {
        Sum holders{{}, {1, 1}};
        for (const ValueId value : values) holders.terms.push_back({holder_[value], 1});
        return holders;
    }

    // The letter that announces a value has the same id as the value.
    void register_as_agent() {
        const Domain& domain = old_.model.domain({});
        // The offer of a value is a rule for each value that the register may hold.
        std::set<ValueId> written;
        for (const Rule& rule : old_.model.rules) {
            if (!rule.writes.empty()) written.insert(rule.writes.front().value);
        }
        require_at_most(limits::rules, written.size() * domain.size, "rules");
        for (std::uint32_t value = 0; value < domain.size; ++value) {
            const std::string name = domain.text(values_.emplace_back(ValueId{value}));
            holder_.push_back(model_.states.fresh(name));
            add({holder_.back(), holder_.back(), Signal::lossy, model_.letters.intern(name)});
        }
        std::map<ValueId, Handshake> handshakes;
        for (const Rule& rule : old_.model.rules) {
            if (const auto value = read_value(rule))
                add({rule.from, rule.to, Signal::reception, static_cast<LetterId>(*value)});
            if (rule.writes.empty()) continue;
            const ValueId value = rule.writes.front().value;
            if (!handshakes.contains(value)) handshakes[value] = offer(value);
            const StateId writing = helper_for_rule();
            add({rule.from, writing, Signal::reception, handshakes[value].offer});
            add({writing, rule.to, Signal::lossy, handshakes[value].ack});
        }
        settled_ = define("Settled", all_of({make_set(helpers_), make_set(holders_of(values_))}));
    }

    void broadcast_by_register() {
        NameTable<LetterId> taken = old_.model.letters;
        NameTable<ValueId> values;
        const ValueId idle = values.intern(taken[taken.fresh("idle")]);
        for (const Rule& rule : old_.model.rules) {
            if (is_silent(rule)) continue;
            const StateId between = helper_for_rule();
            const ValueId value = values.intern(old_.model.letters[rule.letter]);
            add((rule.is_reception() ? reading_rule : writing_rule)(*rule.from, between, value));
            add(writing_rule(between, *rule.to, idle));
        }
        model_.add_register(std::move(values));
        settled_ = define("Settled", all_of({make_set(helpers_), value_is({}, idle)}));
    }

    SetPtr define(const std::string& wish, SetPtr set, bool fresh = true) {
        return result_.sets.emplace_back(
            make_set(Named{fresh ? set_names_[set_names_.fresh(wish)] : wish, std::move(set)}));
    }

    [[nodiscard]] SetPtr cut_down(SetPtr set) const { return settled_ ? all_of({std::move(set), settled_}) : set; }

    SetPtr carried(Cube cube) {
        const std::vector<ValueId> values = cube.shared.empty() ? values_ : cube.shared.front().values;
        cube.shared = cube_of(model_.empty_configuration()).shared;
        if (holder_.empty()) return make_set(std::move(cube));
        listed_holders_ += values.size();
        require_at_most(limits::exported_terms, listed_holders_, "values listed in its cubes");
        for (const ValueId value : values) cube.bounds.push_back({holder_[value], {values.size() == 1 ? 1 : 0, 1}});
        return values.size() == 1 ? make_set(std::move(cube)) : cut_down(make_set(std::move(cube)));
    }

    SetPtr carried(const SetPtr& set) {
        if (const auto known = carried_.find(set); known != carried_.end()) return known->second;
        SetPtr result = std::visit(
            Overloaded{
                [&](const Cube& cube) { return carried(cube); }, [&](const Sum& /*sum*/) { return cut_down(set); },
                [&](const Linear& /*form*/) { return cut_down(set); },
                [&](const ValueIn& test) { return cut_down(make_set(holders_of(test.values))); },
                [&](const Not& form) { return cut_down(negation(carried(form.operand))); },
                [&](const Closure& form) {
                    return cut_down(make_set(Closure{form.direction, carried(form.operand)}));
                },
                [&](const Named& form) {
                    return define(form.built_in ? "Old_" + form.name : form.name, carried(form.operand), form.built_in);
                },
                [&](Junction form) {
                    for (SetPtr& operand : form.operands) operand = carried(operand);
                    return form.operands.empty() ? cut_down(set) : make_set(std::move(form));
                }},
            set->form);
        return carried_[set] = std::move(result);
    }

    void carry(Property& property) {
        // An invariant need hold only in the settled configurations.
        if (settled_) property.set = negation(carried(negation(property.set)));
        if (!settled_ && property.set) property.set = carried(property.set);
        for (Property& operand : property.operands) carry(operand);
    }

    /// Why the verdict might change, if it might.
    [[nodiscard]] std::string_view danger(const Query& query) const {
        const auto asks = [&](Property::Kind kind) { return query.property && query.property->kind == kind; };
        if (!settled_) {
            const bool counts_visits = asks(Property::Kind::eventually) || asks(Property::Kind::leads_to);
            return counts_visits ? "one broadcast can skip configurations that the single steps visit" : "";
        }
        if (query.kind == QueryKind::maximum) return "the sum also has values while agents are in helper states";
        const bool about_fate = query.kind == QueryKind::cutoff || query.is_about_protocol() ||
                                (query.property && !asks(Property::Kind::always));
        return about_fate ? "a run can get stuck in a helper state" : "";
    }

    Check carried(Check check) {
        Query& query = check.query;
        if (const std::string_view reason = danger(query); !reason.empty()) {
            throw InputError(check.where, fmt::format("the reduction to {} does not preserve the check {}: {}; choose "
                                                      "other checks with --only or -q",
                                                      name_of(to_), spell(check.name), reason));
        }
        // `ensures` ignores starts without agents, and the register's agent must not count as one.
        if (query.property && !holder_.empty()) query.left = all_of({query.left, size_in(old_.model, {1, unbounded})});
        if (query.left) query.left = carried(query.left);
        if (query.right) query.right = carried(query.right);
        if (query.property) carry(*query.property);
        return check;
    }

    const Document& old_;
    ModelKind from_;
    ModelKind to_;
    Document result_;
    Model& model_;
    NameTable<std::uint32_t> set_names_;
    Sum helpers_{{}, {0, 0}};
    std::size_t rules_split_ = 0;
    std::size_t listed_holders_ = 0;  ///< In all cubes. One that leaves the register free lists every holder.
    std::vector<ValueId> values_;     ///< Of the old register.
    std::vector<StateId> holder_;     ///< For each value, the state of the agent that holds it.
    SetPtr settled_;                  ///< Null if there are no helper states.
    std::map<SetPtr, SetPtr> carried_;
};

}  // namespace

Reduction reduce(const Document& document, ModelKind to) {
    Reduction result{document, {}};
    std::optional<ModelKind>& kind = result.document.model.declared_kind;
    kind = required_class(document.model, fmt::format("the reduction to {}", name_of(to)));
    while (kind != to) {
        Reduction next = Reducer(result.document, *kind).run();
        result.document = std::move(next.document);
        result.notes.insert(result.notes.end(), next.notes.begin(), next.notes.end());
    }
    return result;
}

}  // namespace recount::constructions
