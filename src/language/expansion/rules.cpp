#include "language/expansion/rules.hpp"

#include <span>

#include <fmt/format.h>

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
    return by_cases || node.op == Op::size || node.pattern || node.op == Op::exists || node.op == Op::forall;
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
        const std::size_t before = owner_.counted_;
        add_to_count(instances.count(limits::rules - before));
        const auto reads = [](const RuleSyntax::Assignment& assignment) { return assignment.value.reads; };
        if (!rule_.operand.reads && std::ranges::none_of(rule_.assignments, reads)) return;
        owner_.counted_ = before;
        counting_ = true;
        instances.for_each([&] { return instance(); });
    }

    void build() {
        const std::size_t before = model_.rules.size();
        instances().for_each([&] { return instance(); });
        const bool amiss = review_rule(rule_, resolver_.variables(), owner_.source_, owner_.vocabulary_);
        if (model_.rules.size() == before) note_no_instance(amiss);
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

    void note_no_instance(bool has_warning) {
        if (!has_warning && (!rule_.guard || !has_switch(*rule_.guard))) {
            owner_.document_.warnings.push_back(
                {owner_.source_.at(start().token->offset), "this rule has no instance that could ever fire"});
            return;
        }
        if (rule_.sources.empty() && !rule_.targets.empty()) owner_.document_.has_arrival_switched_off = true;
        for (auto [state, count] : rule_.targets) {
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

    void add_to_count(std::size_t instances) {
        owner_.counted_ += instances;
        if (owner_.counted_ > limits::rules) too_many();
    }

    [[noreturn]] void too_many() const {
        owner_.source_.fail(start().token->offset,
                            fmt::format("the model has more than {} rules, which is the limit", limits::rules));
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
        const auto values = possible_values(*allowed, open[next]);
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
        // An immediate observation is of one state.
        if (states.size() <= 1 || model_.declared_kind == ModelKind::io) {
            for (const std::uint32_t state : states) {
                const SetPtr& test = kept(owner_.seen_, state, [&] {
                    return count_in(StateId{state}, {1, unbounded});
                });
                add_rule(allowed, test, {rule_.shorthand, state});
            }
            return;
        }
        Conditions(evaluator_, owner_.vocabulary_).spend(rule_.operand, states.size());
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
            rule.guard = make_set(rule.guard->form, std::make_shared<const Written>(written));
        }
        add_movers(rule_, evaluator_, rule);
        if (rule.signal != Signal::none) rule.letter = letter();
        add_writes(rule);
        std::vector<Update> changes = updates();
        if (std::ranges::any_of(changes, [](Update update) { return update.resets && update.amount < 0; })) return;
        if (const auto kind = model_.declared_kind; kind && !is_in_class(rule, *kind)) {
            evaluator_.fail(start(), fmt::format("'model {}' has only rules of one agent, silent or with {}; remove "
                                                 "that line to allow this rule",
                                                 name_of(*kind), what_is_allowed(*kind)));
        }
        if (model_.rules.size() == limits::rules) too_many();
        model_.rules.push_back(owner_.counter_rules_.with_updates(std::move(rule), std::move(changes)));
        owner_.document_.rule_offsets.push_back(static_cast<std::uint32_t>(start().token->offset));
    }

    LetterId letter() {
        const Node& node = rule_.operand;
        if (node.operands.empty()) return model_.letters.intern(node.token->text);
        std::vector<Value> indices;
        for (const Node& index : node.operands) indices.push_back(evaluator_.value(index));
        model_.families.intern(node.token->text);
        return model_.letters.intern(member_name(node.token->text, indices));
    }

    void add_writes(Rule& rule) {
        if (rule_.shorthand == Shorthand::Kind::write) {
            rule.writes.push_back({{}, evaluator_.stored(rule_.operand, {}, evaluator_.value(rule_.operand))});
            rule.shorthand = {rule_.shorthand, rule.writes.front().value};
        }
        for (const auto& [variables, value] : rule_.assignments) {
            if (variables.op == Op::state) continue;
            for (const std::uint32_t id : evaluator_.members(variables)) {
                rule.writes.push_back(
                    {VariableId{id}, evaluator_.stored(value, VariableId{id}, evaluator_.value(value))});
            }
        }
        put_in_order(rule.writes, &Write::variable);
    }

    std::vector<Update> updates() {
        std::vector<Update> list;
        for (const auto& [counters, value] : rule_.assignments) {
            if (counters.op != Op::state) continue;
            for (const std::uint32_t id : evaluator_.members(counters))
                list.push_back(Conditions(evaluator_, owner_.vocabulary_).update(StateId{id}, value));
        }
        put_in_order(list, &Update::counter);
        return list;
    }

    template <class Assignment, class Id>
    void put_in_order(std::vector<Assignment>& list, Id Assignment::*subject) {
        if (list.size() < 2) return;
        Conditions(evaluator_, owner_.vocabulary_).spend(start(), list.size());
        std::ranges::sort(list);
        list.erase(std::unique(list.begin(), list.end()), list.end());
        const auto clash = std::ranges::adjacent_find(list, {}, subject);
        if (clash == list.end()) return;
        evaluator_.fail(rule_.assignments.back().variable,
                        fmt::format("{} is given two values", spell(model_, (*clash).*subject)));
    }

    RuleExpander& owner_;
    Model& model_ = owner_.document_.model;
    RuleSyntax& rule_;
    Resolver resolver_;
    std::vector<Loop> loops_;
    Evaluator evaluator_;
    bool abbreviated_ = rule_.guard && rule_.guard->has(is_abbreviation);
    bool counting_ = false;
};

void RuleExpander::expand(RuleSyntax rule) { Expansion(*this, rule).build(); }
void RuleExpander::count(RuleSyntax rule) { Expansion(*this, rule).count(); }

void RuleExpander::add_implied_receptions() {
    for (Rule& rule : counter_rules_.implied_receptions()) {
        document_.model.rules.push_back(std::move(rule));
        document_.rule_offsets.push_back(document_.rule_offsets.back());
    }
}

}  // namespace recount::language
