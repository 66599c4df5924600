#include "checker/rules/bounds.hpp"

#include "checker/kernel/measure.hpp"
#include "checker/rules/inductiveness.hpp"
#include "checker/rules/invariant.hpp"

namespace recount::checker {
namespace {

constexpr const char* too_wide = "a linear condition or a large sum cannot be decided on these diagrams";

bool tests_one_level(const Set& set) {
    return set.form == Form::values || (set.form == Form::sum && set.terms.size() == 1 && set.modulus == 0);
}

}  // namespace

Bounds::Bounds(System& system, const Evidence& evidence, const Poll& poll)
    : diagrams(system.model, evidence.levels, poll),
      system_(system),
      images_(system, diagrams, std::bind_front(&Bounds::guard_diagram, this)),
      nodes_(diagrams.import(evidence.nodes)),
      scope_(node(evidence.linear_scope.value_or(NodeId{0}))),
      invariant_(evidence.invariant) {
    for (const ClosureEvidence& closure : evidence.closures) {
        const Id set = system.listed(closure.closure);
        require(is_closure(system[set]), "the evidence has bounds for a set that is no post* or pre*");
        // A relative bound says nothing of where a run begins if the start does not reach that. So the operand of a
        // post* has to be reached; and a lower bound, whose derivation goes back from the ends, cannot be relative.
        require(!closure.relative || system[set].form == Form::pre || (reached_part(set) && closure.lower.empty()),
                "a post* has a relative bound that it cannot have");
        for (const NodeId node : closure.upper) uppers_[{set, closure.relative}].push_back(node);
        for (const LowerBound& bound : closure.lower) lowers_[{set, closure.relative}].push_back(&bound);
    }
}

void Bounds::insist(bool shown, const std::string& fault) const {
    if (!shown && has_ignored_sum_) throw Beyond(too_wide);
    require(shown, fault.c_str());
}

Ref Bounds::exactly(Id set) {
    require(!system_.traits(set).has_closure, "a cube holds a post* or pre*");
    return looking(false, [&] {
        const Ref most = at_most({set});
        if (has_ignored_sum_ && !includes({set}, most)) throw Beyond(too_wide);
        return most;
    });
}

Ref Bounds::looking(bool inside, const std::function<Ref()>& job) {
    const bool before = std::exchange(inside_, inside);
    const Ref result = job();
    inside_ = before;
    return result;
}

std::optional<Id> Bounds::reached_part(Id id) {
    if (!invariant_) return std::nullopt;
    if (reached_parts_.contains(id)) return reached_parts_[id];
    const Set& set = system_[id];
    std::optional<Id> part;
    if (id == system_.listed(invariant_->start) || (set.form == Form::post && reached_part(set.operands[0]))) part = id;
    for (std::size_t i = 0; set.form == Form::all && i < set.operands.size() && !part; ++i)
        part = reached_part(set.operands[i]);
    return reached_parts_[id] = part;
}

Ref Bounds::reached() {
    if (reached_) return *reached_;
    const Id start = system_.listed(invariant_.value().start);
    require(!system_.traits(start).has_closure, "the start of the invariant has a post* or pre*");
    std::vector<Set> given;
    for (const auto [id, positive] : system_.parts_of({start}, true))
        if (positive && system_[id].form == Form::sum && system_[id].modulus == 0) given.push_back(system_[id]);
    check_invariant(images_, nodes_, *invariant_, looking(false, [&] { return at_most({start}); }), given);
    reached_ = node(invariant_->set);
    return *reached_;
}

Ref Bounds::at_most(Literal literal, Ref care) {
    if (inside_) return by_form(literal, diagrams.both(care, reached()));
    const std::optional<Id> part = system_.traits(literal.set).has_closure ? reached_part(literal.set) : std::nullopt;
    if (!part) return by_form(literal, care);
    const Ref most = looking(true, [&] { return at_most(literal, care); });
    // `most` may miss members of the complement that the start does not reach. Those lie outside `part`.
    return literal.positive ? most : by_form(literal, diagrams.either(most, by_form({*part, false}, care)));
}

Ref Bounds::at_least(Literal literal) {
    const Ref most = at_most(literal);
    return diagrams.both(most, complement(at_most(literal.opposite(), most)));
}

Ref Bounds::guard_diagram(const Rule& rule, Approximation approximation) {
    const Id guard = system_.listed(rule.guard);
    if (!system_.traits(guard).has_linear) return exactly(guard);
    return looking(false, [&] {
        const Ref most = in_two_parts({guard}, all_points);
        if (approximation == Approximation::superset) return most;
        return diagrams.both(most, complement(in_two_parts({guard, false}, most)));
    });
}

Ref Bounds::in_two_parts(Literal literal, Ref care) {
    return diagrams.either(at_most(literal, diagrams.both(care, scope_)),
                           at_most(literal, diagrams.both(care, complement(scope_))));
}

Ref Bounds::by_form(Literal literal, Ref care) {
    if (care == no_points) return care;
    const Set& set = system_[literal.set];
    if (set.form == Form::negation) return at_most({set.operands[0], !literal.positive}, care);
    if (const auto known = results_.find({literal, care, inside_}); known != results_.end()) return known->second;
    diagrams.tick();
    constexpr Count small = 4;
    const Count constant = set.range.high == unbounded ? set.range.low : set.range.high;
    std::optional<Ref> result;
    if (is_junction(set)) {
        result = (set.form == Form::all) == literal.positive ? conjunction(system_.parts_of(literal, true), care)
                                                             : disjunction(system_.parts_of(literal, false), care);
    } else if (is_closure(set)) {
        result = in_closure(literal, care);
    } else if (set.form != Form::sum || (constant <= small && !system_.traits(literal.set).has_linear)) {
        result = diagrams.both(care, literal.positive ? atom(literal.set) : complement(atom(literal.set)));
    } else {
        result = restricted_to(diagrams, care, set);
        if (result && !literal.positive) result = diagrams.both(care, complement(*result));
    }
    has_ignored_sum_ = has_ignored_sum_ || !result;
    return results_[{literal, care, inside_}] = result.value_or(care);
}

Ref Bounds::atom(Id id) {
    if (const auto known = atoms_.find(id); known != atoms_.end()) return known->second;
    const Set& set = system_[id];
    if (set.form == Form::sum) {
        if (const std::optional<Ref> result = restricted_to(diagrams, all_points, set)) return atoms_[id] = *result;
        throw Beyond(too_wide);
    }
    if (set.form == Form::values) {
        Diagrams::Builder node(diagrams);
        for (const Count value : set.values) {
            node.add(value, no_points);
            node.add(value + 1, all_points);
        }
        return atoms_[id] = node.finish(diagrams.variable_level(set.variable));
    }
    require(set.form == Form::cube, "a property stands where a set should");
    std::vector<Interval> ranges(diagrams.end_level() / 2);
    for (const auto& [state, range] : set.bounds) ranges[diagrams.state_level(state) / 2] = range;
    Ref cube = all_points;
    for (Level level = diagrams.end_level(); level > 0;) {
        level -= 2;
        if (diagrams.domain(level) == unbounded) cube = diagrams.in_range(level, ranges[level / 2], cube);
    }
    std::vector<Literal> tests;
    for (const Id operand : set.operands) tests.push_back({operand});
    return atoms_[id] = diagrams.both(cube, box_from(tests, false));
}

Ref Bounds::box_from(std::vector<Literal>& parts, bool negated) {
    std::vector<Ref> outside;
    std::erase_if(parts, [&](Literal part) {
        if (!tests_one_level(system_[part.set])) return false;
        outside.push_back(part.positive == negated ? atom(part.set) : complement(atom(part.set)));
        return true;
    });
    return complement(diagrams.united(std::move(outside)));
}

std::optional<Ref> Bounds::as_box(Literal literal) {
    std::vector<Literal> rest = system_.parts_of(literal, true);
    const Ref box = box_from(rest, false);
    return rest.empty() ? std::optional(box) : std::nullopt;
}

/// What narrows the care set most comes first, and what may have a huge diagram last.
int Bounds::cost_of(Literal literal) const {
    const Set& set = system_[literal.set];
    const Traits& traits = system_.traits(literal.set);
    if (is_closure(set)) return literal.positive ? 0 : 2;
    if (literal.positive && traits.in_cubes) return 1;
    if (traits.has_linear) return 6;
    if (traits.has_large) return 5;
    return set.form == Form::sum ? 3 : 4;
}

Ref Bounds::conjunction(std::vector<Literal> parts, Ref care) {
    care = diagrams.both(care, box_from(parts, false));
    std::ranges::stable_sort(parts, {}, [&](Literal part) { return cost_of(part); });
    std::vector<Ref> excluded;
    for (const Literal part : parts) {
        if (const std::optional<Ref> box = as_box(part.opposite())) {
            excluded.push_back(*box);
        } else {
            care = at_most(part, care);
        }
    }
    return diagrams.both(care, complement(diagrams.united(std::move(excluded), care)));
}

Ref Bounds::disjunction(const std::vector<Literal>& parts, Ref care) {
    std::vector<Literal> others = parts;
    const Ref box = box_from(others, true);
    std::vector<Ref> members{diagrams.both(care, complement(box))};
    if (!others.empty()) care = diagrams.both(care, box);
    std::vector<Ref> boxes;
    for (const Literal part : others) {
        if (const std::optional<Ref> tests = as_box(part)) {
            boxes.push_back(*tests);
        } else {
            members.push_back(at_most(part, care));
        }
    }
    members.push_back(diagrams.united(std::move(boxes), care));
    return diagrams.united(std::move(members));
}

// Several upper bounds of one closure may each exclude another disjunct, while their intersection is huge.
bool Bounds::is_empty(Id set) {
    if (invariant_) return at_most({set}) == no_points;
    std::vector<Literal> parts = system_.parts_of({set}, true);
    const auto closure = std::ranges::find_if(parts, [&](Literal part) {
        return part.positive && uppers_[{part.set, false}].size() > 1;
    });
    if (closure == parts.end()) return conjunction(parts, all_points) == no_points;
    const Id bounded = closure->set;
    parts.erase(closure);
    if (parts.empty()) return at_most({bounded}) == no_points;
    std::ranges::stable_sort(parts, {}, [&](Literal part) { return system_.parts_of(part, false).size(); });
    const std::vector<Literal> choices = system_.parts_of(parts.back(), false);
    return std::ranges::all_of(choices, [&](Literal choice) {
        parts.back() = choice;
        const auto excludes = [&](NodeId bound) { return conjunction(parts, node(bound)) == no_points; };
        const auto bound = std::ranges::find_if(uppers_[{bounded, false}], excludes);
        if (bound != uppers_[{bounded, false}].end()) return upper(bounded, *bound) == node(*bound);
        return conjunction(parts, at_most({bounded})) == no_points;
    });
}

Ref Bounds::in_closure(Literal closure, Ref care) {
    if (inside_) care = looking(false, [&] { return in_closure(closure, care); });
    if (closure.positive) {
        for (const NodeId bound : uppers_[{closure.set, inside_}])
            care = diagrams.both(care, upper(closure.set, bound));
    } else {
        for (const LowerBound* bound : lowers_[{closure.set, inside_}])
            if (care != no_points) care = diagrams.both(care, complement(lower(closure.set, *bound)));
    }
    return care;
}

bool Bounds::includes(Literal closure, const Configuration& point) {
    const auto has = [&](Ref set) { return diagrams.contains(set, point); };
    if (closure.positive) {
        return std::ranges::any_of(lowers_[{closure.set, false}], [&](const LowerBound* bound) {
            return has(node(bound->to)) && has(lower(closure.set, *bound));
        });
    }
    return std::ranges::any_of(uppers_[{closure.set, false}],
                               [&](NodeId bound) { return !has(node(bound)) && !has(upper(closure.set, bound)); });
}

/// A rule by which a step in this direction leaves `set`, with both of its ends `within`.
std::optional<Id> Bounds::rule_leaving(Ref set, bool forward, Id within) {
    const Ref from = at_most({within}, forward ? set : complement(set));
    Ref to = forward ? complement(set) : set;
    if (system_.traits(within).has_linear && from != no_points && system_.keeps_size) {
        // A step keeps the size, and a linear condition has a diagram if the size is bounded.
        to = at_most({system_.size_in({0, sizes_of(diagrams, from).back().high})}, to);
    }
    to = in_two_parts({within}, to);
    if (!crossings_.contains({from, to})) crossings_[{from, to}] = crossing_rule(images_, from, to, forward);
    return crossings_[{from, to}];
}

Ref Bounds::upper(Id closure, NodeId position) {
    const Ref bound = node(position);
    if (checked_uppers_.contains({closure, position, inside_})) return bound;
    const bool forward = system_[closure].form == Form::post;
    const Id within = system_[closure].operands[1];
    const Id start = system_.all(system_[closure].operands);
    insist(at_most({start}, complement(bound)) == no_points, "an upper bound does not hold the operand of its closure");
    std::optional<Id> rule = rule_leaving(bound, forward, System::everything);
    if (rule) rule = rule_leaving(bound, forward, within);
    insist(!rule, "rule " + std::to_string(rule.value_or(0)) + " leads out of an upper bound");
    checked_uppers_.emplace(closure, position, inside_);
    return bound;
}

// No step in the opposite direction leaves the region, so a derived run that ends in it lies wholly in it.
Ref Bounds::lower(Id closure, const LowerBound& bound) {
    if (const auto known = checked_lowers_.find(&bound); known != checked_lowers_.end()) return known->second;
    const bool forward = system_[closure].form == Form::post;
    const Id within = system_[closure].operands[1];
    const Ref region = node(bound.region);
    const Ref members = diagrams.both(node(bound.to), region);
    insist(includes({system_[closure].operands[0]}, diagrams.both(node(bound.from), region)),
           "a lower bound starts outside the operand of its closure");
    insist(includes({within}, members), "a lower bound leaves the set in which its runs must stay");
    require(!rule_leaving(region, !forward, System::everything), "a step leaves the region of a lower bound");
    check_derivations(images_, nodes_, bound, forward, !includes({within}, region));
    return checked_lowers_[&bound] = members;
}

}  // namespace recount::checker
