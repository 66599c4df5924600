// The part of an atom that is about the start and the firings so far is taken as one unknown, its tally. So the
// obligation for a rule has only the few facts that the rule touches, and does not grow with the number of rules.

#include "encodings/decide/flow/induction.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "encodings/steps.hpp"
#include "portfolio/tunables.hpp"

namespace recount::smt::flows {
namespace {

class FactInduction {
public:
    FactInduction(Session& session, const Net& net, const std::vector<Fact>& facts)
        : session_(session),
          net_(net),
          facts_(facts),
          before_(session, net.model, "x"),
          readers_(before_.coordinates().size()),
          counters_(net.transitions.size()) {
        for (std::size_t fact = 0; fact < facts.size(); ++fact) {
            session.comment(fmt::format("Fact {}: {}", fact, facts[fact].claim));
            for (std::size_t atom = 0; atom < facts[fact].atoms.size(); ++atom) {
                for (const auto& entry : facts[fact].atoms[atom].now)
                    readers_[net.coordinate(entry.first)].insert(fact);
                for (const auto& [transition, factor] : facts[fact].atoms[atom].fired)
                    counters_[transition].push_back({fact, atom, factor});
            }
            premises_.push_back(premise(fact));
        }
    }

    void prove_start() {
        const FlowTerms empty{before_, std::vector(net_.transitions.size(), session_.context().int_val(0)), before_};
        z3::expr_vector holding(session_.context());
        for (const Fact& fact : facts_) holding.push_back(empty.holds(net_, fact));
        session_.prove("the facts hold of a run without steps", before_.valid(net_.model) && !all(holding));
    }

    void prove_steps() {
        const std::vector<std::vector<RuleId>> steps = rules_by_step(net_.model, session_.budget());
        session_.assuming(before_.valid(net_.model), [&] {
            for (std::size_t first = 0; first < steps.size(); first += tuning::rules_per_obligation) {
                const std::size_t end = std::min(first + tuning::rules_per_obligation, steps.size());
                z3::expr_vector faults(session_.context());
                for (std::size_t step = first; step < end; ++step) faults.push_back(breaks_a_fact(steps[step]));
                session_.prove(fmt::format("rules {} to {} keep the facts true", steps[first].front() + 1,
                                           steps[end - 1].front() + 1),
                               any(faults));
            }
        });
    }

private:
    struct Counter {
        std::size_t fact;
        std::size_t atom;
        Count factor;
    };

    z3::expr tally(std::size_t fact, std::size_t atom) {
        return session_.context().int_const(fmt::format("tally{}_{}", fact, atom).c_str());
    }

    z3::expr premise(std::size_t index) {
        session_.budget().poll();
        const Fact& fact = facts_[index];
        z3::expr_vector known(session_.context());
        z3::expr_vector atoms(session_.context());
        for (std::size_t i = 0; i < fact.atoms.size(); ++i) {
            const Atom& atom = fact.atoms[i];
            atoms.push_back(meets(atom, tally(index, i) + weighed(net_, atom.now, before_)));
            const auto negative = [](const auto& entry) { return entry.second < 0; };
            if (std::ranges::none_of(atom.start, negative) && std::ranges::none_of(atom.fired, negative))
                known.push_back(tally(index, i) >= 0);
        }
        if (fact.ceiling) known.push_back(meets(*fact.ceiling, weighed(net_, fact.ceiling->now, before_)));
        known.push_back(any(atoms));
        return all(known);
    }

    z3::expr breaks_a_fact(const std::vector<RuleId>& rules) {
        const std::vector<Use> uses = one_firing(net_.model, session_, rules);
        const z3::expr possible = fire(net_.model, after_, uses);
        std::vector<std::size_t> changed;
        std::set<std::size_t> touched;
        for (std::size_t i = 0; i < readers_.size(); ++i) {
            if (static_cast<Z3_ast>(before_.coordinate(i)) == static_cast<Z3_ast>(after_.coordinate(i))) continue;
            changed.push_back(i);
            touched.insert(readers_[i].begin(), readers_[i].end());
        }
        std::map<std::pair<std::size_t, std::size_t>, z3::expr_vector> gains;
        const auto gain = [&](std::size_t fact, std::size_t atom) -> z3::expr_vector& {
            return gains.try_emplace({fact, atom}, session_.context()).first->second;
        };
        for (const auto& [rule, count] : uses) {
            if (!net_.transition_of[rule]) continue;
            for (const auto& [fact, atom, factor] : counters_[*net_.transition_of[rule]]) {
                gain(fact, atom).push_back(scaled(factor, count));
                touched.insert(fact);
            }
        }
        z3::expr_vector broken(session_.context());
        for (const std::size_t fact : touched) {
            session_.budget().poll();
            const std::vector<Atom>& atoms = facts_[fact].atoms;
            const auto after = [&](std::size_t i) {
                return total(gain(fact, i)) + weighed(net_, atoms[i].now, after_);
            };
            // An equation stays true if its two sides change alike, which is far quicker to see.
            if (atoms.size() == 1 && atoms[0].range == Interval{0, 0}) {
                broken.push_back(!meets(atoms[0], after(0) - weighed(net_, atoms[0].now, before_)));
                continue;
            }
            z3::expr_vector holding(session_.context());
            for (std::size_t i = 0; i < atoms.size(); ++i)
                holding.push_back(meets(atoms[i], tally(fact, i) + after(i)));
            broken.push_back(premises_[fact] && !any(holding));
        }
        for (const std::size_t i : changed) assign(after_.coordinate(i), before_.coordinate(i));
        return possible && any(broken);
    }

    Session& session_;
    const Net& net_;
    const std::vector<Fact>& facts_;
    Terms before_;
    Terms after_ = before_;  ///< Is changed and put back for each rule, since a copy would take quadratic time.
    std::vector<z3::expr> premises_;
    std::vector<std::set<std::size_t>> readers_;  ///< For each coordinate, the facts that look at it now.
    std::vector<std::vector<Counter>> counters_;  ///< For each transition, the tallies that count it.
};

}  // namespace

void prove_by_induction(Session& session, const Net& net, const std::vector<Fact>& facts) {
    FactInduction induction(session, net, facts);
    induction.prove_start();
    induction.prove_steps();
}

}  // namespace recount::smt::flows
