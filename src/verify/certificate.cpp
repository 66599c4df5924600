#include "verify/certificate.hpp"

#include <unordered_map>
#include <utility>

#include "checker/claims.hpp"
#include "model/analysis/classes.hpp"

namespace recount::verify {
namespace {

using checker::Form;
using checker::Id;

template <class Item, class Convert>
auto each_of(const std::vector<Item>& items, const Convert& convert) {
    std::vector<std::invoke_result_t<Convert, const Item&>> result;
    result.reserve(items.size());
    for (const Item& item : items) result.push_back(convert(item));
    return result;
}

template <class Item>
std::vector<Id> plain_ids(const std::vector<Item>& ids) {
    return {ids.begin(), ids.end()};
}

template <class Key>
std::vector<std::string> all_names(const NameTable<Key>& names) {
    std::vector<std::string> result;
    for (const Key id : names.ids()) result.emplace_back(names[id]);
    return result;
}

/// The checker's name for one of recount's.
template <class From, class To>
To renamed(From value, std::initializer_list<std::pair<From, To>> names) {
    const auto found = std::ranges::find(names, value, &std::pair<From, To>::first);
    if (found == names.end()) throw std::logic_error("the checker has no name for a part of the certificate");
    return found->second;
}

checker::Asks checker_name(QueryKind kind) {
    using enum checker::Asks;
    using Kind = QueryKind;
    return renamed<Kind, checker::Asks>(kind, {{Kind::reaches, reaches},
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

Form checker_name(Property::Kind kind) {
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

checker::Signal checker_name(Signal signal) {
    using enum checker::Signal;
    return signal == Signal::none       ? none
           : signal == Signal::lossy    ? lossy
           : signal == Signal::reliable ? reliable
                                        : reception;
}

checker::Premise checker_name(Link::Premise premise) {
    using enum checker::Premise;
    using Given = Link::Premise;
    return renamed<Given, checker::Premise>(
        premise, {{Given::before, before}, {Given::grown, grown}, {Given::closed, closed}, {Given::assumed, assumed}});
}

checker::Interval plain_range(Interval range) { return {range.low, range.high}; }
Id plain_end(std::optional<StateId> state) { return state ? Id{*state} : checker::outside; }
checker::Move plain_move(Move move) { return {plain_end(move.from), plain_end(move.to), move.count}; }
checker::Point plain_point(const Configuration& point) { return {point.agents, plain_ids(point.shared)}; }

checker::Term plain_term(Term term) { return {term.state, term.coefficient}; }
checker::Step plain_step(const Step& step) { return {step.rule, step.times, each_of(step.receivers, plain_move)}; }
checker::Equation plain_equation(const Equation& given) { return {each_of(given.terms, plain_term), given.value}; }

checker::Cut plain_cut(const ReachInvariant::Cut& given) { return {given.set, plain_equation(given.equation)}; }

checker::Case plain_case(const ReachInvariant::Case& given) {
    return {given.where, each_of(given.equations, plain_equation), each_of(given.cuts, plain_cut)};
}

checker::Run plain_run(const Witness& witness) {
    checker::Run run{static_cast<Id>(witness.subquery),
                     witness.minimal,
                     {},
                     plain_point(witness.run.start),
                     each_of(witness.run.steps, plain_step),
                     plain_point(witness.run.end)};
    if (const auto& lead_in = witness.lead_in)
        run.lead_in = {{static_cast<Id>(lead_in->origin), static_cast<Id>(lead_in->steps)}};
    return run;
}

checker::Link plain_link(const Link& link) {
    using checker::Use;
    checker::Link result{Use::nothing, 0, 0, checker_name(link.premise), link.grown, link.closed};
    if (!link.kind) return result;
    const StepKind& kind = *link.kind;
    const bool is_free = kind.form == StepKind::Form::free_move;
    result.use = is_free                                ? Use::free_move
                 : kind.form == StepKind::Form::whole   ? Use::whole
                 : kind.form == StepKind::Form::unheard ? Use::unheard
                                                        : Use::heard_once;
    result.first = is_free ? Id{kind.from} : Id{kind.rule};
    result.second = is_free ? Id{kind.to} : Id{kind.reception};
    return result;
}

checker::LowerBound plain_lower_bound(const LowerBound& bound) {
    const auto derivation = [](const Derivation& given) {
        const auto descent = [](const Descent& each) {
            return checker::Descent{each_of(each.rank, plain_term), each.set, each.first, each.past};
        };
        return checker::Derivation{given.from, given.level, each_of(given.links, plain_link),
                                   each_of(given.descents, descent)};
    };
    return {bound.from, bound.to, bound.region, each_of(bound.derivations, derivation)};
}

class Assembler {
public:
    /// The guards come first in the table of sets, since `deadlock` is made of them.
    explicit Assembler(const Model& model) {
        checker::Model& plain = certificate.model;
        add(checker::Set{Form::all});
        plain.states = all_names(model.states);
        plain.letters = all_names(model.letters);
        plain.counters = each_of(model.counters, [](Counter counter) { return plain_range(counter.usual()); });
        const auto is_sent_by_several = [](const Rule& rule) { return rule.is_broadcast() && !rule.partners.empty(); };
        if (!is_conservative(model) || has_linear_guard(model) || std::ranges::any_of(model.rules, is_sent_by_several))
            certificate.format = 2;
        for (const VariableId id : model.variable_names.ids()) {
            const Domain& domain = model.domain(id);
            plain.variables.push_back({std::string(model.variable_names[id]), domain.size, model.variables[id].initial,
                                       domain.least, all_names(domain.names)});
        }
        plain.rules = each_of(model.rules, [&](const Rule& rule) {
            const auto write = [](Write given) { return checker::Write{given.variable, given.value}; };
            checker::Rule result{checker_name(rule.signal),
                                 rule.letter,
                                 add(rule.guard),
                                 {plain_move({rule.from, rule.to})},
                                 each_of(rule.writes, write)};
            for (const Move partner : rule.partners) result.movers.push_back(plain_move(partner));
            return result;
        });
        if (const auto& protocol = model.protocol) {
            plain.protocol = {plain_ids(protocol->inputs), plain_ids(protocol->accepting), protocol->min_size};
        }
    }

    checker::Certificate certificate;

    Id add(const SetPtr& set) { return set ? add(*set) : 0; }

    Id add(const Cube& cube) {
        const auto bound = [](const Bound& given) { return checker::Bound{given.state, plain_range(given.range)}; };
        return add(checker::Set{Form::cube, each_of(cube.shared, [&](const ValueIn& test) { return add(test); }),
                                each_of(cube.bounds, bound)});
    }

    checker::Query add(const Query& query) {
        const auto asks = checker_name(query.kind);
        const Id left = add(query.left);
        if (query.kind == QueryKind::maximum) return {asks, left, add(Sum{query.objective, any_count})};
        if (query.property) return {asks, left, add(*query.property)};
        if (query.kind != QueryKind::cutoff) return {asks, left, add(query.right)};
        return {asks, left,
                add(checker::Set{query.until ? Form::eventually : Form::always_eventually, {add(query.right)}})};
    }

    checker::Evidence take(Evidence& evidence) {
        checker::Evidence result{evidence.direction == Direction::forward};
        for (const auto [shared, id] : evidence.levels) result.levels.push_back({shared, id});
        const auto edge = [](TableEdge given) { return checker::TableEdge{given.from, given.child}; };
        result.nodes.reserve(evidence.nodes.size());
        for (std::size_t i = 2; i < evidence.nodes.size(); ++i) {
            result.nodes.push_back(
                {Id{evidence.nodes[i].level}, each_of(std::exchange(evidence.nodes[i], {}).edges, edge)});
        }
        for (const auto& [closure, upper, lower, relative] : evidence.closures) {
            if (closure == nullptr) throw Refuted("some evidence is about no set");
            result.closures.push_back({add(*closure), plain_ids(upper), each_of(lower, plain_lower_bound), relative});
            for (const LowerBound& bound : lower) {
                for (const Derivation& derivation : bound.derivations) {
                    if (!derivation.descents.empty()) certificate.format = 2;
                }
            }
        }
        for (const Cube& sample : evidence.samples) result.samples.push_back(add(sample));
        result.value = evidence.value;
        if (evidence.linear_scope != 0) result.linear_scope = evidence.linear_scope;
        if (const auto& invariant = evidence.invariant)
            result.invariant = {add(invariant->start), invariant->set, each_of(invariant->cases, plain_case),
                                each_of(invariant->floors, plain_cut)};
        if (const auto& lasso = evidence.lasso) {
            result.lasso = {plain_point(lasso->start), lasso->supply, each_of(lasso->stem, plain_step),
                            each_of(lasso->loop, plain_step)};
        }
        if (result.invariant || result.lasso) certificate.format = 2;
        return result;
    }

private:
    Id add(checker::Set set) {
        certificate.sets.push_back(std::move(set));
        return static_cast<Id>(certificate.sets.size() - 1);
    }

    Id add(const SetExpr& set) {
        if (const auto known = ids_.find(&set); known != ids_.end()) return known->second;
        const Id id = std::visit([&](const auto& form) { return this->add(form); }, set.form);
        return ids_[&set] = id;
    }

    Id add(const Linear& linear) {
        return add(checker::Set{
            Form::sum, {}, {}, each_of(linear.terms, plain_term), plain_range(linear.range), linear.modulus});
    }

    Id add(const Sum& sum) { return add(Linear{sum.terms, sum.range}); }
    Id add(const Not& form) { return add(checker::Set{Form::negation, {add(form.operand)}}); }

    Id add(const ValueIn& test) {
        return add(checker::Set{.form = Form::values, .variable = test.variable, .values = plain_ids(test.values)});
    }

    Id add(const Junction& form) {
        return add(checker::Set{form.intersection ? Form::all : Form::any,
                                each_of(form.operands, [&](const SetPtr& operand) { return add(operand); })});
    }

    Id add(const Closure& form) {
        return add(checker::Set{form.direction == Direction::forward ? Form::post : Form::pre,
                                {add(form.operand), add(form.within)}});
    }

    /// The checker has its own definition of each built-in set.
    Id add(const Named& form) {
        constexpr std::array built_in{std::pair("deadlock", Form::deadlock), std::pair("Inputs", Form::inputs),
                                      std::pair("Accepted", Form::accepted), std::pair("Rejected", Form::rejected)};
        for (const auto& [name, meaning] : built_in) {
            if (form.built_in && form.name == name) return add(checker::Set{meaning});
        }
        return add(form.operand);
    }

    Id add(const Property& property) {
        std::vector<Id> operands = each_of(property.operands, [&](const Property& operand) { return add(operand); });
        if (property.kind < Property::Kind::negation) operands = {add(property.set)};
        if (property.kind == Property::Kind::leads_to) operands.push_back(add(property.consequence));
        return add(checker::Set{checker_name(property.kind), std::move(operands)});
    }

    std::unordered_map<const SetExpr*, Id> ids_;
};

}  // namespace

void record(const Answer& answer, CheckResult& result) {
    const QueryKind kind = result.check.query.kind;
    result.description = answer.description;
    result.verdict = answer.description || holds(kind, answer) ? Verdict::holds : Verdict::fails;
    if (kind == QueryKind::cutoff) result.cutoff = cutoff_of(answer);
    result.maximum = answer.maximum;
    result.witness = answer.witness;
}

checker::Certificate certificate_of(const Model& model, const CheckResult& result, AnswerEvidence evidence,
                                    const SetPtr& predicate, const Boundedness* boundedness) {
    Assembler assembler(model);
    checker::Certificate& certificate = assembler.certificate;
    certificate.name = result.check.name;
    certificate.query = assembler.add(result.check.query);
    checker::Claims& claims = certificate.claims;
    claims.holds = result.verdict == Verdict::holds;
    claims.maximum = result.maximum;
    if (const auto& cutoff = result.cutoff) {
        claims.cutoff = {cutoff->positive, cutoff->value, each_of(cutoff->bad_sizes, plain_range),
                         each_of(cutoff->good_sizes, plain_range)};
    }
    if (const auto& set = result.description) {
        certificate.query.asks = checker::Asks::description;
        claims.description = {each_of(set->sizes, plain_range), set->count,
                              each_of(set->cubes, [&](const Cube& cube) { return assembler.add(cube); }),
                              set->truncated};
    }
    if (predicate) claims.predicate = assembler.add(predicate);
    if (result.witness) claims.run = plain_run(*result.witness);
    for (Evidence& subquery : evidence.subqueries) certificate.subqueries.push_back(assembler.take(subquery));
    for (Evidence& subquery : evidence.below_witness) certificate.below_run.push_back(assembler.take(subquery));
    if (evidence.population) certificate.population = assembler.take(*evidence.population);
    if (boundedness != nullptr) certificate.bounding_sum = each_of(boundedness->sum, plain_term);
    if (boundedness != nullptr && boundedness->reach) {
        Evidence copy = boundedness->evidence;
        certificate.finite_reach = assembler.take(copy);
    }
    return std::move(certificate);
}

Claims run_checker(const checker::Certificate& certificate, const Budget& budget) try {
    const bool fewest_shown = checker::check_claims(certificate, [&] {
        if (const auto reason = budget.spent()) throw checker::Beyond(*reason);
    });
    const auto& run = certificate.claims.run;
    return run && run->fewest && !fewest_shown ? Claims{Claim::minimal} : Claims{};
} catch (const checker::Refusal& fault) {
    throw Refuted(std::string("the checker refuses the answer: ") + fault.what());
} catch (const checker::Beyond& limit) {
    throw LimitReached(limit.what());
}

}  // namespace recount::verify
