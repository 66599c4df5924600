// Each claim comes down to the sets of the query's subqueries: that one is empty, has a member, or has certain sizes.
// What a set lacks is shown by an upper bound. What it has is shown by a run, or by sample cubes that lie in it.

#include "checker/claims.hpp"

#include "checker/kernel/measure.hpp"
#include "checker/kernel/replay.hpp"
#include "checker/rules/conserved.hpp"

namespace recount::checker {
namespace {

class Judge {
public:
    Judge(const Certificate& certificate, const Poll& poll)
        : certificate_(certificate), claims_(certificate.claims), poll_(poll), system_(certificate) {}

    bool check() {
        const Asks asks = certificate_.query.asks;
        const Id left = system_.listed(certificate_.query.left);
        const Id right = system_.listed(certificate_.query.right);
        require(claims_.cutoff.has_value() == (asks == Asks::cutoff) &&
                    claims_.description.has_value() == (asks == Asks::description) &&
                    (!claims_.maximum || asks == Asks::maximum) &&
                    (!claims_.predicate || (asks == Asks::well_specified && claims_.holds)) &&
                    (!claims_.run || (asks != Asks::finite && asks != Asks::description)),
                "the claims do not fit the query");
        const bool finite = reaches_finitely_many(asks, left);
        // A protocol that computes a predicate is well-specified.
        subqueries_ = claims_.predicate
                          ? subqueries_of(system_, Asks::computes, system_.listed(*claims_.predicate), right, finite)
                          : subqueries_of(system_, asks, left, right, finite);
        const bool surely = claims_.cutoff ? !claims_.cutoff->good.empty() : asks == Asks::ensures && claims_.holds;
        require(finite || ((!surely || system_[right].form == Form::always) && asks != Asks::computes &&
                           asks != Asks::well_specified),
                "probability 1 is claimed of a system that may grow for ever");
        require(certificate_.subqueries.size() == subqueries_.size(), "the evidence does not fit the subqueries");
        if (const auto& run = claims_.run) {
            require(run->subquery < subqueries_.size(), "the run is for a subquery that the query does not have");
            const auto known = [&]() -> Bounds& { return bounds(certificate_.subqueries[run->subquery]); };
            check_run(system_, subqueries_[run->subquery], *run, known, poll_);
        }
        const bool holds = asks == Asks::finite        ? check_finiteness()
                           : asks == Asks::cutoff      ? check_cutoff(left)
                           : asks == Asks::maximum     ? check_maximum(right)
                           : asks == Asks::description ? check_description(left)
                                                       : check_emptiness() != (asks == Asks::reaches);
        require(holds == claims_.holds, "the verdict is the opposite of what the other claims give");
        // Such a property also fails in ways that the subquery lacks, so only the start can show that a run is
        // smallest.
        const Form form = asks == Asks::ensures && !finite ? system_[right].form : Form::always;
        if (form < Form::always || form == Form::eventually_always) subqueries_[0].starts = subqueries_[0].source;
        return claims_.run && claims_.run->fewest && check_fewest();
    }

private:
    Bounds& bounds(const Evidence& evidence) {
        return bounds_.try_emplace(&evidence, system_, evidence, poll_).first->second;
    }

    bool reaches_finitely_many(Asks asks, Id start) {
        const std::optional<Evidence>& reach = certificate_.finite_reach;
        if (!reach || (asks != Asks::ensures && asks != Asks::cutoff))
            return system_.keeps_size || bounds_all_counts(system_.model, certificate_.bounding_sum);
        const Ref most = bounds(*reach).at_most({system_.post(populated(system_, asks, start))});
        bounds(*reach).insist(is_finite(*reach, most), "the reachable set is not shown to be finite");
        return true;
    }

    bool is_finite(const Evidence& evidence, Ref set) {
        return maximum_of(bounds(evidence).diagrams, set, System::first_counts(system_.model.states.size())) < endless;
    }

    static Id set_of(const Subquery& runs, const Evidence& shown) { return shown.forward ? runs.ends : runs.starts; }

    bool check_emptiness() {
        for (std::size_t i = 0; i < subqueries_.size() && !claims_.run; ++i) {
            Bounds& known = bounds(certificate_.subqueries[i]);
            known.insist(known.is_empty(set_of(subqueries_[i], certificate_.subqueries[i])),
                         "there is no run, and the bounds do not show that there can be none");
        }
        return !claims_.run;
    }

    /// Members of the set: the samples, or without any all that the bounds show.
    std::vector<Ref> members(Id set, const Evidence& evidence) {
        Bounds& known = bounds(evidence);
        if (evidence.samples.empty()) {
            const Ref most = known.at_most({set});
            return {known.diagrams.both(most, complement(known.at_most({set, false}, most)))};
        }
        std::vector<Ref> samples;
        for (const Id sample : evidence.samples) {
            samples.push_back(known.exactly(system_.listed(sample)));
            known.insist(known.includes({set}, samples.back()), "a sample is not shown to lie in its set");
        }
        return samples;
    }

    bool grows_in(Id set, const Evidence& evidence, const std::vector<Term>& terms) {
        const auto grows = [&](Ref part) { return maximum_of(bounds(evidence).diagrams, part, terms) == endless; };
        return std::ranges::any_of(members(set, evidence), grows);
    }

    Sizes least_sizes(Id set, const Evidence& evidence) {
        Sizes sizes;
        for (const Ref part : members(set, evidence))
            std::ranges::copy(sizes_of(bounds(evidence).diagrams, part), std::back_inserter(sizes));
        return merged(sizes);
    }

    /// The set is known to have no sizes but the `possible` ones.
    void check_sizes(Id set, const Evidence& evidence, const Sizes& claimed, const Sizes& possible) {
        Bounds& known = bounds(evidence);
        if (claimed.empty() && known.is_empty(set)) return;
        require(system_.keeps_size || &evidence == &certificate_.population || !evidence.forward,
                "the ends of runs do not show the sizes of their starts");
        known.insist(common(sizes_of(known.diagrams, known.at_most({set})), possible) == claimed,
                     "there are other sizes than those claimed");
        known.insist(claimed.empty() || least_sizes(set, evidence) == claimed, "not every claimed size is shown");
    }

    bool check_finiteness() {
        const Evidence& evidence = certificate_.subqueries[0];
        const Id set = subqueries_[0].ends;
        const bool shown = claims_.holds ? is_finite(evidence, bounds(evidence).at_most({set}))
                                         : grows_in(set, evidence, System::first_counts(system_.model.states.size()));
        bounds(evidence).insist(shown, "the bounds do not show whether the set is finite");
        return claims_.holds;
    }

    // Sizes that the start does not have say nothing. The sign is that of the sizes that come last.
    bool check_cutoff(Id start) {
        const auto& [positive, value, bad, good] = *claims_.cutoff;
        require(bad == merged(bad) && good == merged(good) && common(bad, good).empty(),
                "the bad and the good sizes are out of order, or overlap");
        Sizes population = bad;
        population.insert(population.end(), good.begin(), good.end());
        population = merged(population);
        check_sizes(populated(system_, Asks::cutoff, start), certificate_.population, population, {{0, unbounded}});

        check_sizes(set_of(subqueries_[0], certificate_.subqueries[0]), certificate_.subqueries[0], bad, population);

        // The claim is held against the definition: every size from the value on agrees with the sign, and the value
        // could not be lower.
        require(0 < value && value < unbounded, "the value of the cut-off is out of range");
        const auto has = [](const Sizes& sizes, Count from, Count to) { return !common(sizes, {{from, to}}).empty(); };
        const Sizes earlier = common(bad, {{0, value - 1}});
        const bool fits = positive ? !has(bad, value, unbounded) && (value == 1 || has(bad, value - 1, value - 1))
                                   : !has(good, value, unbounded) && has(bad, value, value) &&
                                         (earlier.empty() || has(good, earlier.back().high, value));
        require(fits, "the value of the cut-off is not that of its sizes");
        require(!positive || bad.empty() || has(good, value, unbounded), "the sign of the cut-off is wrong");
        return positive;
    }

    bool check_maximum(Id sum) {
        require(system_[sum].form == Form::sum, "a maximum is not that of a sum");
        const std::vector<Term>& terms = system_[sum].terms;
        const Evidence& evidence = certificate_.subqueries[0];
        require(claims_.run.has_value() == (claims_.maximum.value_or(unbounded) != unbounded),
                "a run goes with a finite maximum, and only with that");
        if (!claims_.maximum) return !check_emptiness();
        if (*claims_.maximum == unbounded && evidence.lasso)
            return check_lasso(system_, subqueries_[0].source, *evidence.lasso, terms, poll_), false;
        Bounds& known = bounds(evidence);
        if (*claims_.maximum == unbounded) {
            known.insist(grows_in(subqueries_[0].ends, evidence, terms), "the sum is not shown to be unbounded");
            return false;
        }
        Wide attained = 0;
        const std::vector<Count>& end = claims_.run->end.agents;
        for (const auto [state, factor] : terms) attained = finite(attained + Wide{factor} * end[state]);
        require(attained == *claims_.maximum, "the run does not attain the maximum");
        // Without bounds on the ends of the runs, a conserved sum bounds them by the starts.
        const Wide most =
            evidence.closures.empty()
                ? maximum_of(known.diagrams, known.at_most({subqueries_[0].source}), conserved_above(system_, terms))
                : maximum_of(known.diagrams, known.at_most({subqueries_[0].ends}), terms);
        known.insist(most <= attained, "the upper bounds allow more than the maximum");
        return true;
    }

    bool check_description(Id set) {
        const auto& [sizes, count, cubes, truncated] = *claims_.description;
        const Evidence& evidence = certificate_.subqueries[0];
        Bounds& known = bounds(evidence);
        const Ref value = known.node(evidence.value);
        known.insist(known.includes({set}, value) && known.includes({set, false}, complement(value)),
                     "the diagram is not shown to be the set");
        require(sizes_of(known.diagrams, value) == sizes, "the set has other sizes than those claimed");
        require(is_finite(evidence, value) ? count == count_of(known.diagrams, value) : !count, "the count is wrong");
        std::vector<Ref> listed;
        for (const Id cube : cubes) listed.push_back(known.exactly(system_.listed(cube)));
        const auto is_inside = [&](Ref cube) { return known.diagrams.covered(cube, value); };
        require(truncated ? std::ranges::all_of(listed, is_inside) : known.diagrams.united(listed) == value,
                "the cubes are not those of the set");
        return true;
    }

    /// Without evidence of its own the claim is tried on that of the subqueries, and may be left unproved.
    bool check_fewest() try {
        const Count size = size_of(system_.model, claims_.run->start);
        if (claims_.cutoff) {
            require(claims_.cutoff->bad.at(0).low == size, "a smaller size than the run's is bad");
            return true;
        }
        const bool offered = !certificate_.below_run.empty();
        const std::vector<Evidence>& evidence = offered ? certificate_.below_run : certificate_.subqueries;
        require(evidence.size() == subqueries_.size(), "the evidence below the run does not fit the subqueries");
        const Id smaller = system_.size_in({0, size - 1});
        for (std::size_t i = 0; i < subqueries_.size() && size > 0; ++i) {
            Bounds& known = bounds(evidence[i]);
            const bool shown = system_.keeps_size ? has_no_smaller_end(subqueries_[i], evidence[i], smaller, offered)
                                                  : has_no_smaller_start(subqueries_[i], known, smaller);
            if (!shown && !offered && !claims_.maximum) return false;
            known.insist(shown, "the bounds do not show that no run has fewer agents");
        }
        return true;
    } catch (const Beyond&) {
        return false;
    }

    bool has_no_smaller_end(const Subquery& subquery, const Evidence& evidence, Id smaller, bool offered) {
        Id rivals = claims_.maximum ? subquery.ends : set_of(subquery, evidence);
        if (const auto most = claims_.maximum)
            rivals = system_.all(
                {rivals, system_.sum(system_[system_.listed(certificate_.query.right)].terms, {*most, unbounded})});
        // Without bounds the ends are the whole target, whose small members may have a huge diagram.
        const bool has_bounds = offered || claims_.maximum || !subquery.moves || !evidence.closures.empty();
        return (has_bounds && bounds(evidence).is_empty(system_.all({rivals, smaller}))) ||
               bounds(evidence).is_empty(system_.all({subquery.source, smaller}));
    }

    /// A witness that is reached from an origin starts there.
    bool has_no_smaller_start(const Subquery& subquery, Bounds& known, Id smaller) {
        if (subquery.origins.empty()) return known.is_empty(system_.all({subquery.starts, smaller}));
        const Id small = system_.all({subquery.origins[0], smaller});
        const Literal reached{system_.post(subquery.origins[0])};
        return subquery.origins.size() == 1 &&
               std::ranges::count(known.parts_of({subquery.starts}, true), reached) > 0 &&
               (known.is_empty(small) || known.is_empty(system_.all({subquery.starts, system_.post(small)})));
    }

    const Certificate& certificate_;
    const Claims& claims_;
    const Poll& poll_;
    System system_;
    std::vector<Subquery> subqueries_;
    std::map<const Evidence*, Bounds> bounds_;
};

}  // namespace

bool check_claims(const Certificate& certificate, const Poll& poll) { return Judge(certificate, poll).check(); }

}  // namespace recount::checker
