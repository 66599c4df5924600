#include "verify/question_tables.hpp"

#include <array>

#include "model/analysis/classes.hpp"
#include "model/question.hpp"

namespace recount::verify {
namespace {

using certificate::Form;
using certificate::Id;

template <class Key>
std::vector<std::string> all_names(const NameTable<Key>& names) {
    std::vector<std::string> result;
    for (const Key id : names.ids()) result.emplace_back(names[id]);
    return result;
}

/// The certificate's name for one of recount's.
template <class From, class To>
To renamed(From value, std::initializer_list<std::pair<From, To>> names) {
    const auto found = std::ranges::find(names, value, &std::pair<From, To>::first);
    if (found == names.end()) throw std::logic_error("a certificate has no name for a part of the query");
    return found->second;
}

certificate::Asks name_in_certificate(QueryKind kind) {
    using enum certificate::Asks;
    using Kind = QueryKind;
    return renamed<Kind, certificate::Asks>(kind, {{Kind::reaches, reaches},
                                                   {Kind::avoids, avoids},
                                                   {Kind::empty, empty},
                                                   {Kind::finite, finite},
                                                   {Kind::subset, subset},
                                                   {Kind::equals, equals},
                                                   {Kind::cutoff, cutoff},
                                                   {Kind::well_specified, well_specified},
                                                   {Kind::computes, computes},
                                                   {Kind::ensures, ensures},
                                                   {Kind::maximum, maximum}});
}

Form name_in_certificate(Property::Kind kind) {
    using enum Property::Kind;
    return renamed<Property::Kind, Form>(kind, {{always, Form::always},
                                                {eventually, Form::eventually},
                                                {leads_to, Form::leads_to},
                                                {always_eventually, Form::always_eventually},
                                                {eventually_always, Form::eventually_always},
                                                {negation, Form::negation},
                                                {all, Form::all},
                                                {any, Form::any}});
}

bool needs_format_2(const Model& model) {
    const auto is_sent_by_several = [](const Rule& rule) { return rule.is_broadcast() && !rule.partners.empty(); };
    return !is_conservative(model) || has_linear_guard(model) || std::ranges::any_of(model.rules, is_sent_by_several);
}

}  // namespace

// The guards come first in the table of sets, since `deadlock` is made of them.
QuestionTables::QuestionTables(const Model& model, certificate::Certificate& certificate) : sets_(certificate.sets) {
    add(certificate::Set{Form::all});
    certificate.format = needs_format_2(model) ? 2 : 1;
    certificate::Model& tables = certificate.model;
    tables.states = all_names(model.states);
    tables.letters = all_names(model.letters);
    for (const Counter counter : model.counters) tables.counters.push_back(counter.usual());
    for (const VariableId id : model.variable_names.ids()) {
        const Domain& domain = model.domain(id);
        tables.variables.push_back({std::string(model.variable_names[id]), domain.size, model.variables[id].initial,
                                    domain.least, all_names(domain.names)});
    }
    tables.rules.reserve(model.rules.size());
    for (const Rule& rule : model.rules) {
        std::vector<Move> movers{{rule.from, rule.to}};
        movers.insert(movers.end(), rule.partners.begin(), rule.partners.end());
        tables.rules.push_back({rule.signal, rule.letter, add(rule.guard), std::move(movers), rule.writes});
    }
    if (const auto& protocol = model.protocol)
        tables.protocol = {protocol->inputs, protocol->accepting, protocol->min_size};
}

certificate::Query QuestionTables::add(const Query& query) {
    const certificate::Asks asks = name_in_certificate(query.kind);
    const Id left = add(query.left);
    if (query.kind == QueryKind::maximum) return {asks, left, add(Sum{query.objective, any_count})};
    if (query.property) return {asks, left, add(*query.property)};
    if (query.kind != QueryKind::cutoff) return {asks, left, add(query.right)};
    const Form property = query.until ? Form::eventually : Form::always_eventually;
    return {asks, left, add(certificate::Set{property, {add(query.right)}})};
}

Id QuestionTables::add(certificate::Set set) {
    sets_.push_back(std::move(set));
    return static_cast<Id>(sets_.size() - 1);
}

Id QuestionTables::add(const SetExpr& set) {
    if (const auto known = ids_.find(&set); known != ids_.end()) return known->second;
    const Id id = std::visit([&](const auto& form) { return this->add(form); }, set.form);
    return ids_[&set] = id;
}

Id QuestionTables::add(const Cube& cube) {
    std::vector<Id> tests;
    for (const ValueIn& test : cube.shared) tests.push_back(add(test));
    return add(certificate::Set{Form::cube, std::move(tests), cube.bounds});
}

Id QuestionTables::add(const Sum& sum) { return add(Linear{sum.terms, sum.range}); }

Id QuestionTables::add(const Linear& linear) {
    return add(
        certificate::Set{.form = Form::sum, .terms = linear.terms, .range = linear.range, .modulus = linear.modulus});
}

Id QuestionTables::add(const ValueIn& test) {
    return add(certificate::Set{.form = Form::values, .variable = test.variable, .values = test.values});
}

Id QuestionTables::add(const Not& form) { return add(certificate::Set{Form::negation, {add(form.operand)}}); }

Id QuestionTables::add(const Junction& form) {
    std::vector<Id> parts;
    for (const SetPtr& operand : form.operands) parts.push_back(add(operand));
    return add(certificate::Set{form.intersection ? Form::all : Form::any, std::move(parts)});
}

Id QuestionTables::add(const Closure& form) {
    return add(certificate::Set{form.direction == Direction::forward ? Form::post : Form::pre,
                                {add(form.operand), add(form.within)}});
}

// The checker has its own definition of each built-in set.
Id QuestionTables::add(const Named& form) {
    constexpr std::array built_in{std::pair("deadlock", Form::deadlock), std::pair("Inputs", Form::inputs),
                                  std::pair("Accepted", Form::accepted), std::pair("Rejected", Form::rejected)};
    for (const auto& [name, meaning] : built_in) {
        if (form.built_in && form.name == name) return add(certificate::Set{meaning});
    }
    return add(form.operand);
}

Id QuestionTables::add(const Property& property) {
    std::vector<Id> parts;
    for (const Property& operand : property.operands) parts.push_back(add(operand));
    if (property.set) parts.push_back(add(property.set));
    if (property.consequence) parts.push_back(add(property.consequence));
    return add(certificate::Set{name_in_certificate(property.kind), std::move(parts)});
}

}  // namespace recount::verify
