#include "language/expansion/rules.hpp"

#include <span>

#include <fmt/format.h>

#include "language/expansion/assignments.hpp"
#include "language/expansion/folding.hpp"
#include "language/expansion/movers.hpp"
#include "language/expansion/sets.hpp"
#include "language/syntax/rule_syntax.hpp"
#include "model/analysis/classes.hpp"
#include "model/printing.hpp"
#include "support/limits.hpp"

namespace recount::language {
namespace {

bool has_variable(const Node& node) {
    return node.has([](const Node& part) { return part.op == Op::variable; });
}

/// Whether a part of the guard compares constants alone, as `if STRICT = 1` does.
bool has_switch(const Node& guard) {
    if (guard.op == Op::comparison) return !guard.counts && !guard.reads && !has_variable(guard);
    return guard.op == Op::set ? !guard.counts : std::ranges::any_of(guard.operands, has_switch);
}

/// Whether the expansion of the node no longer looks like its text.
bool is_abbreviation(const Node& node) {
    const auto is_read = [](const Node& side) { return side.reads || side.counts; };
    const bool by_cases = node.op == Op::comparison && node.reads && std::ranges::all_of(node.operands, is_read);
    const bool divides_counts = node.op == Op::quotient && node.counts;
    return by_cases || divides_counts || node.op == Op::size || node.pattern || node.op == Op::exists ||
           node.op == Op::forall;
}

/// The guard of one instance as it was written, with values in place of the rule's variables, and without the conjuncts
/// that test only those variables and constants.
std::string guard_text(const Node& guard, const Evaluator& evaluator, const Source& source) {
    std::map<const Token*, std::string> values;
    static_cast<void>(guard.has([&](const Node& node) {
        const Value* value = node.op == Op::variable ? evaluator.cell(node) : nullptr;
        if (value != nullptr) values[node.token] = value->number < 0 ? '(' + value->text() + ')' : value->text();
        return false;
    }));
    std::string text;
    for (const Node& part : guard.op == Op::all ? std::span(guard.operands) : std::span(&guard, 1)) {
        if (!part.counts && !part.reads) continue;
        text += (text.empty() ? "" : " & ") + text_between(source, *part.first, *part.last, values);
    }
    return text;
}

const char* what_is_allowed(ModelKind kind) {
    if (kind == ModelKind::rbn) return "!a and ?a";
    return kind == ModelKind::io ? "'sees'" : "'read' and 'write'";
}

std::string too_many_with_resets() {
    return fmt::format(
        "the model has more than {} rules, which is the limit; each different reset counts as one rule for each of its "
        "counters, and one or two for each reception of the letter that is sent with it",
        limits::rules);
}

}  // namespace

class RuleExpander::Expansion {
public:
    Expansion(RuleExpander& owner, RuleSyntax& rule)
        : owner_(owner),
          rule_(rule),
          resolver_(owner.source_, owner.vocabulary_, true),
          loops_(resolved()),
          evaluator_(owner.source_, model_, resolver_.variables()) {}

    void count() {
        Instances instances = this->instances();
        const Tally before = owner_.tally_;
        add_to_count(instances.count(std::min(before.instances.left(), before.tokens.left() / rule_.tokens)));
        const auto reads = [](const RuleSyntax::Assignment& assignment) { return assignment.value.reads; };
        if (!rule_.operand.reads && std::ranges::none_of(rule_.assignments, reads) && !observes_each()) return;
        owner_.tally_ = before;
        counting_ = true;
        instances.for_each([&] { return instance(); });
    }

    void build() {
        const std::size_t before = owner_.made_;
        instances().for_each([&] { return instance(); });
        const bool amiss = review_rule(rule_, resolver_.variables(), owner_.source_, owner_.vocabulary_);
        if (owner_.made_ == before) note_no_instance(amiss);
        owner_.variables_.note(rule_, resolver_.variables());
    }

private:
    std::vector<Loop> resolved() {
        const auto declared = model_.declared_kind;
        const ModelKind needed = rule_.signal != Signal::none               ? ModelKind::rbn
                                 : rule_.shorthand == Shorthand::Kind::sees ? ModelKind::io
                                                                            : ModelKind::asms;
        if (rule_.verb != nullptr && declared && declared != needed) {
            owner_.source_.fail(rule_.verb->offset,
                                fmt::format("'{}' needs 'model {}', and this model is {}; without a 'model' line all "
                                            "actions mix",
                                            rule_.verb->text, name_of(needed), name_of(*declared)));
        }
        return resolve_rule(rule_, resolver_, owner_.source_, model_);
    }

    /// An immediate observation is of one state, so in that class `sees` of a pattern is one rule for each match.
    [[nodiscard]] bool observes_each() const { return model_.declared_kind == ModelKind::io && rule_.operand.pattern; }

    void note_no_instance(bool has_warning) {
        if (!has_warning && (!rule_.guard || !has_switch(*rule_.guard))) {
            owner_.document_.warnings.push_back(
                {owner_.source_.at(start().token->offset), "this rule has no instance that could ever fire"});
            return;
        }
        if (rule_.sources.empty() && !rule_.targets.empty()) owner_.document_.has_arrival_switched_off = true;
        for (auto [state, count] : rule_.targets) {
            if (!owner_.switched_off_.insert(state.id).second) continue;
            state.operands.clear();
            state.pattern = state.family != nullptr;
            for (const std::uint32_t id : evaluator_.members(state))
                owner_.document_.switched_off.push_back(StateId{id});
        }
    }

    Instances instances() { return {evaluator_, std::move(loops_), rule_.guard ? &*rule_.guard : nullptr}; }
    [[nodiscard]] Node start() const {
        return {.token = rule_.sources.empty() ? rule_.first : rule_.sources.front().state.token};
    }
    SetPtr guard() {
        return rule_.guard ? SetBuilder(evaluator_, owner_.vocabulary_, true).of(*rule_.guard) : truth(true);
    }

    void spend(std::size_t terms) { evaluator_.spend(start(), owner_.vocabulary_.quotas.terms, terms); }

    [[noreturn]] void refuse(const std::string& message) const { owner_.source_.fail(start().token->offset, message); }

    void add_to_count(std::size_t instances) {
        Tally& tally = owner_.tally_;
        if (!tally.instances.take(instances)) refuse(tally.instances.refusal());
        if (!tally.tokens.take(instances, rule_.tokens)) refuse(tally.tokens.refusal());
    }

    bool instance() {
        const SetPtr allowed = guard();
        if (is_truth(allowed, false)) return true;
        std::vector<VariableId> open;
        evaluator_.add_open(rule_.operand, open);
        for (const auto& assignment : rule_.assignments) evaluator_.add_open(assignment.value, open);
        old_values(allowed, open);
        return true;
    }

    /// Adds the rules for each combination of old values of the `open` shared variables that the guard allows.
    void old_values(const SetPtr& allowed, const std::vector<VariableId>& open) {
        const std::size_t next = evaluator_.assumed.size();
        if (next == open.size()) return add_rules(allowed);
        const Domain& domain = model_.domain(open[next]);
        std::size_t visited = 0;
        const auto values = possible_values(*allowed, open[next], visited);
        spend(visited * sizeof(ValueId) / limits::bytes_of_a_term);
        const std::size_t size = values ? values->size() : domain.size;
        if (counting_ && next + 1 == open.size()) return add_to_count(size);
        for (std::uint32_t i = 0; i < size; ++i) {
            evaluator_.assumed.emplace_back(open[next], value_at(domain, values ? (*values)[i] : ValueId{i}));
            if (const SetPtr rest = guard(); !is_truth(rest, false)) {
                old_values(rest, open);
            } else if (counting_) {
                add_to_count(1);
            }
            evaluator_.assumed.pop_back();
        }
    }

    void add_rules(const SetPtr& allowed) {
        if (allowed->has_closure) evaluator_.fail(*rule_.guard, "a guard cannot depend on post* or pre*");
        if (rule_.shorthand == Shorthand::Kind::read) {
            const ValueId value = evaluator_.stored(rule_.operand, {}, evaluator_.value(rule_.operand));
            const SetPtr& test = kept(owner_.read_, value, [&] { return value_is({}, value); });
            return add_rule(allowed, test, {rule_.shorthand, value});
        }
        if (rule_.shorthand != Shorthand::Kind::sees) return add_rule(allowed, truth(true), {});
        const std::vector<std::uint32_t> states = evaluator_.members(rule_.operand);
        if (counting_) return add_to_count(states.size());
        if (states.size() <= 1 || observes_each()) {
            for (const std::uint32_t state : states) {
                const SetPtr& test = kept(owner_.seen_, state, [&] {
                    return count_in(StateId{state}, {1, unbounded});
                });
                add_rule(allowed, test, {rule_.shorthand, state});
            }
            return;
        }
        spend(states.size());
        Sum sum{{}, {1, unbounded}};
        for (const std::uint32_t state : states) sum.terms.push_back({StateId{state}, 1});
        add_rule(allowed, make_set(std::move(sum)), {});
    }

    template <class Make>
    static const SetPtr& kept(std::vector<SetPtr>& sets, std::size_t index, const Make& make) {
        if (sets.size() <= index) sets.resize(index + 1);
        return sets[index] ? sets[index] : sets[index] = make();
    }

    /// `seen` is the condition of a `sees` or `read` action, and `allowed` is the guard after `if`.
    void add_rule(const SetPtr& allowed, const SetPtr& seen, Shorthand shorthand) {
        Rule rule{.signal = rule_.signal, .guard = seen, .shorthand = shorthand};
        if (!is_truth(allowed, true) || !evaluator_.assumed.empty()) {
            Joiner whole(model_, true);
            whole.add(seen);
            for (const auto& [variable, value] : evaluator_.assumed) {
                whole.add(value_in(model_, variable, {evaluator_.stored(start(), variable, value)}));
            }
            whole.add(allowed);
            rule.guard = whole.result();
        }
        if (is_truth(rule.guard, false)) return;
        if (is_truth(rule.guard, true)) rule.guard = nullptr;
        if (rule.guard && abbreviated_) {
            Written written{guard_text(*rule_.guard, evaluator_, owner_.source_)};
            if (!is_truth(seen, true)) written.text = fmt::format("{} & ({})", spell(model_, *seen), written.text);
            spend(written.text.size() / limits::bytes_of_a_term);
            rule.guard = make_set(rule.guard->form, std::make_shared<const Written>(written));
        }
        add_movers(rule_, evaluator_, rule);
        if (rule.signal != Signal::none) rule.letter = letter();
        rule.writes = assignments_.writes();
        // The register is variable 0, so its write comes first.
        if (rule_.shorthand == Shorthand::Kind::write) rule.shorthand = {rule_.shorthand, rule.writes.front().value};
        const std::optional<CounterRules::Change>& change = counter_change();
        if (!change) return;
        if (const auto kind = model_.declared_kind; kind && !is_in_class(rule, *kind)) {
            evaluator_.fail(start(), fmt::format("'model {}' has only rules of one agent, silent or with {}; remove "
                                                 "that line to allow this rule",
                                                 name_of(*kind), what_is_allowed(*kind)));
        }
        add_to_model(with_updates(std::move(rule), *change));
    }

    /// Nothing if a counter is set to a negative number, so that the instance can never fire.
    const std::optional<CounterRules::Change>& counter_change() {
        if (change_ && !updates_vary_) return change_;
        std::vector<Update> updates = assignments_.updates();
        change_.reset();
        if (std::ranges::none_of(updates, [](Update update) { return update.resets && update.amount < 0; })) {
            change_ = owner_.counter_rules_.change_of(std::move(updates));
        }
        return change_;
    }

    Rule with_updates(Rule written, const CounterRules::Change& change) try {
        CounterRules& counters = owner_.counter_rules_;
        const std::size_t before = counters.shifted_terms();
        Rule rule = counters.with_updates(std::move(written), change);
        spend(counters.shifted_terms() - before + rule.partners.size());
        return rule;
    } catch (const LimitReached&) {
        evaluator_.fail(start(),
                        "a coefficient in the guard, times what this rule takes from that counter, does not fit in 63 "
                        "bits");
    }

    void add_to_model(Rule rule) {
        if (++owner_.made_ > limits::rules) refuse(owner_.tally_.instances.refusal());
        if (owner_.made_ + owner_.counter_rules_.least_implied() > limits::rules) refuse(too_many_with_resets());
        if (!owner_.vocabulary_.keeps_expansion()) return;
        model_.rules.push_back(std::move(rule));
        owner_.document_.rule_offsets.push_back(static_cast<std::uint32_t>(start().token->offset));
    }

    LetterId letter() {
        const Node& node = rule_.operand;
        const std::string_view family = node.token->text;
        if (node.operands.empty()) return model_.letters.intern(family);
        std::vector<Value> indices;
        for (const Node& index : node.operands) {
            const Value& value = indices.emplace_back(evaluator_.value(index));
            if (value.name && !owner_.document_.declarations.values.find(*value.name)) {
                owner_.local_letters_.intern(family);
            }
        }
        model_.families.intern(family);
        const std::string name = member_name(family, indices);
        const std::size_t known = model_.letters.size();
        const LetterId letter = model_.letters.intern(name);
        if (model_.letters.size() > known) evaluator_.spend(node, owner_.vocabulary_.name_bytes, name.size());
        return letter;
    }

    RuleExpander& owner_;
    Model& model_ = owner_.document_.model;
    RuleSyntax& rule_;
    Resolver resolver_;
    std::vector<Loop> loops_;
    Evaluator evaluator_;
    Assignments assignments_{rule_, evaluator_, owner_.vocabulary_, owner_.source_};
    bool updates_vary_ = assignments_.updates_vary();
    std::optional<CounterRules::Change> change_;  ///< That of the last instance.
    bool abbreviated_ = rule_.guard && rule_.guard->has(is_abbreviation);
    bool counting_ = false;
};

void RuleExpander::expand(RuleSyntax rule) { Expansion(*this, rule).build(); }
void RuleExpander::count(RuleSyntax rule) { Expansion(*this, rule).count(); }

void RuleExpander::add_implied_receptions() {
    if (!vocabulary_.has_kept_all()) return;
    std::vector<std::uint32_t>& offsets = document_.rule_offsets;
    if (const std::optional<RuleId> culprit = counter_rules_.add_implied_receptions(limits::rules)) {
        source_.fail(offsets.at(*culprit), too_many_with_resets());
    }
    if (!offsets.empty()) offsets.resize(document_.model.rules.size(), std::uint32_t{offsets.back()});
}

}  // namespace recount::language
