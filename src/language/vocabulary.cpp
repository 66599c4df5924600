#include "language/vocabulary.hpp"

#include <fmt/format.h>

#include <utility>

#include "language/expansion/folding.hpp"
#include "language/expansion/sets.hpp"
#include "model/printing.hpp"
#include "model/shifter.hpp"
#include "support/limits.hpp"
#include "support/suggest.hpp"
#include "support/text.hpp"

namespace recount::language {

Vocabulary::Vocabulary(const Document& document) : document_(document) {
    for (const SetPtr& set : document.sets) sets_[set->as<Named>()->name].set = set;
}

void Vocabulary::declare(const Token& name, const Cursor& definition) {
    if (has_set(name.text)) definition.fail(name, fmt::format("the set {} is defined twice", spell(name.text)));
    sets_[std::string(name.text)].text.emplace(definition);
}

bool Vocabulary::has_quantity(std::string_view name) const {
    return model().find_state(name) || model().variable_names.find(name) ||
           declarations().constants.contains(std::string(name)) || declarations().state_families.contains(name) ||
           declarations().variable_families.contains(name);
}

SetPtr Vocabulary::set(const Source& source, const Token& name, std::size_t depth) {
    const auto known = sets_.find(name.text);
    if (known == sets_.end()) return built_in(source, name);
    Definition& definition = known->second;
    if (definition.set || !definition.text) return definition.set;
    if (auto step = std::ranges::find(in_progress_, name.text); step != in_progress_.end()) {
        std::string circle;
        for (; step != in_progress_.end(); ++step) circle += spell(*step) + " uses ";
        source.fail(name.offset, "sets are defined in a circle: " + circle + spell(name.text));
    }
    in_progress_.push_back(name.text);
    SetPtr body = parse_set(*definition.text, *this, Role::definition, depth);
    definition.text->expect_end();
    in_progress_.pop_back();
    definition.set = make_set(Named{known->first, std::move(body)});
    parsed_.push_back(definition.set);
    return definition.set;
}

void Vocabulary::warn(const Source& source, const Token& token, std::string message, const std::string& cause) {
    if (warnings.size() == limits::warnings || !causes_.insert(cause.empty() ? message : cause).second) return;
    warnings.push_back({source.at(token.offset), std::move(message)});
}

bool Vocabulary::keeps_expansion() {
    if (quotas.terms.used() > kept_terms) has_kept_all_ = false;
    return has_kept_all_;
}

SetPtr Vocabulary::kept_or_stand_in(const SetPtr& set) {
    // A guard of this form is allowed wherever any guard on counts is, so it causes no error of its own.
    static const SetPtr stand_in = count_in(StateId{0}, {1, unbounded});
    const bool is_constant = is_truth(set, true) || is_truth(set, false);
    return keeps_expansion() || is_constant || model().states.size() == 0 ? set : stand_in;
}

// The set has a shifted copy of each guard that matters, named sets included, so those are counted before it is built.
SetPtr Vocabulary::deadlock(const Source& source, const Token& name) try {
    std::set<std::optional<StateId>> never_stuck;
    for (const Rule& rule : model().rules) {
        if (!rule.is_reception() && !rule.guard && rule.partners.empty()) never_stuck.insert(rule.from);
    }
    for (const Rule& rule : model().rules) {
        if (!rule.guard || never_stuck.contains(rule.from)) continue;
        Shifter shifter(rule.sources());
        shifter.of(rule.guard);
        if (quotas.terms.take(shifter.terms())) continue;
        source.fail(name.offset, quotas.terms.refusal() + "; deadlock has a copy of the guard of every rule");
    }
    return keeps_expansion() ? deadlock_set(model()) : kept_or_stand_in(make_set(Cube{}));
} catch (const LimitReached& overflow) {
    source.fail(
        name.offset,
        fmt::format("deadlock adds the movers of each rule to the bounds in its guard, and then {}", overflow.what()));
}

SetPtr Vocabulary::built_in(const Source& source, const Token& name) {
    const auto refuse = [&](fmt::format_string<const std::string&> message) {
        const std::string spelling = spell(name.text);
        source.fail(name.offset, fmt::format(message, spelling));
    };
    if (name.is_word("true") || name.is_word("false")) return truth(name.is_word("true"));
    const bool of_protocol = name.is_one_of({"inputs", "accepted", "rejected"});
    if ((of_protocol || name.is_word("deadlock")) && !rules_are_known) refuse("a guard cannot depend on {}");
    if (name.is_word("deadlock")) return deadlock_ ? deadlock_ : deadlock_ = deadlock(source, name);
    if (of_protocol) {
        if (!model().protocol) refuse("{} needs a protocol: add 'input' and 'accept' lines");
        if (!protocol_) protocol_ = protocol_sets(model());
        return name.is_word("inputs") ? protocol_->inputs : protocol_->settling[name.is_word("accepted") ? 1 : 0];
    }
    const auto family = declarations().state_families.find(name.text);
    const std::optional<StateId> count =
        family != declarations().state_families.end() ? StateId{family->second.first} : model().find_state(name.text);
    if (count && !model().is_counter(*count)) {
        if (role == Role::start) refuse("{0} is a state, not a set; to start with any number there, write {{{0}: *}}");
        refuse("{0} is a state, not a set; compare its count with a number, as in {0} >= 1");
    }
    const auto variables = declarations().variable_families.find(name.text);
    const std::optional<VariableId> variable = variables != declarations().variable_families.end()
                                                   ? VariableId{variables->second.first}
                                                   : model().variable_names.find(name.text);
    if (variable) {
        const auto test = [&](std::uint32_t value) {
            return fmt::format("{} = {}", spell(model(), *variable), spell(model(), *variable, ValueId{value}));
        };
        source.fail(name.offset, fmt::format("{} is not a set; compare it with a value, as in {}{}", spell(name.text),
                                             test(0), model().domain(*variable).size > 1 ? " or " + test(1) : ""));
    }
    if (has_quantity(name.text)) refuse("{0} is not a set; compare it with a value, as in {0} = 1");
    std::vector<std::string> names;
    for (const auto& [known, definition] : sets_) names.push_back(known);
    names.insert(names.end(), {"true", "false", "deadlock", "Inputs", "Accepted", "Rejected"});
    source.fail(name.offset, unknown_name("set", name.text, names));
}

}  // namespace recount::language
