#include "encodings/decide/flow/theory.hpp"

#include <fmt/format.h>

#include <set>

#include "encodings/decide/bisection.hpp"
#include "encodings/decide/flow/conserved_sums.hpp"
#include "encodings/decide/flow/induction.hpp"
#include "encodings/decide/flow/traps.hpp"
#include "model/printing.hpp"
#include "portfolio/tunables.hpp"
#include "support/limits.hpp"

namespace recount::smt::flows {
namespace {

Count firings_of(const std::vector<std::size_t>& transitions, const Flow& flow) {
    Count sum = 0;
    for (const std::size_t transition : transitions) sum = checked_add(sum, flow.fired[transition]);
    return sum;
}

}  // namespace

FlowTheory::FlowTheory(Session& session, const Net& net, const SetPtr& source)
    : session_(session),
      net_(net),
      facts_(net.places() > tuning::sparse_places ? std::vector<Fact>{} : conserved_sums(net, session.budget())),
      sums_count_(facts_.size()),
      terms_{Terms(session, net.model, "start"), {}, Terms(session, net.model, "x")},
      sums_(session.new_solver()) {
    session_.add(sums_, terms_.start.valid(net.model) && terms_.start.in(*source) && terms_.now.valid(net.model));
    for (const Fact& fact : facts_) session_.add(sums_, terms_.holds(net, fact));
}

bool FlowTheory::learn_from(const Flow& flow, Detail detail) {
    const std::size_t before = facts_.size();
    if (!has_equation_) {
        if (before < sums_count_ + tuning::early_traps) {
            for (Fact& fact : broken_traps(net_, flow.start, flow.end, session_.budget()))
                facts_.push_back(std::move(fact));
        }
        if (facts_.size() == before && detail == Detail::firings) add_equation();
        return facts_.size() > before;
    }
    for (Fact& fact : broken_traps(net_, flow, session_.budget())) facts_.push_back(std::move(fact));
    for (const LetterId letter : net_.model.letters.ids()) add_hearing_bounds(flow, letter);
    return facts_.size() > before;
}

std::size_t FlowTheory::begin_with_equation() {
    if (!has_equation_) add_equation();
    return sums_count_;
}

void FlowTheory::add_equation() {
    has_equation_ = true;
    std::vector<Row> least(net_.places());
    std::vector<Row> most(net_.places());
    for (std::size_t transition = 0; transition < net_.transitions.size(); ++transition) {
        for (const auto& [place, amount] : net_.transitions[transition].changes) {
            if (amount.low != 0) least[place].emplace_back(transition, amount.low);
            if (amount.high != 0) most[place].emplace_back(transition, amount.high);
        }
    }
    for (Place place = 0; place < net_.places(); ++place) {
        session_.budget().poll();
        const auto add = [&](const char* relation, const Row& changes, Interval surplus) {
            facts_.push_back({fmt::format("{} has {} what it began with, plus what came, less what went",
                                          net_.name(place), relation),
                              {{{{place, 1}}, changes, {{place, -1}}, surplus}}});
        };
        if (least[place] == most[place]) {
            add("just", most[place], {0, 0});
        } else {
            add("at most", most[place], any_count);
            add("at least", least[place], {-unbounded, 0});
        }
    }
    for (const LetterId letter : net_.model.letters.ids()) {
        const auto& [senders, receptions] = net_.letters[letter];
        facts_.push_back({spell(net_.model, letter) + " is heard only if it is sent",
                          {{{}, row_of(senders), {}, {1, unbounded}}, {{}, row_of(receptions), {}, {-unbounded, 0}}}});
    }
}

// Each sending is heard at most once by each agent that listens. That is tried for each listening state alone, and for
// all together that have a ceiling.
void FlowTheory::add_hearing_bounds(const Flow& flow, LetterId letter) {
    const Net::Letter& uses = net_.letters[letter];
    const Count sent = firings_of(uses.senders, flow);
    if (firings_of(uses.receptions, flow) <= sent) return;
    const auto bound = [&](const Places& states) {
        std::vector<std::size_t> heard = uses.receptions;
        std::erase_if(heard, [&](std::size_t reception) {
            return !std::ranges::binary_search(states, Place{*net_.rule(reception).from});
        });
        const Count most = ceiling(states);
        if (most == unbounded || (firings_of(heard, flow) - 1) / sent < most) return;
        HearingBound record{letter, {}, most};
        for (const Place state : states) record.listeners.push_back(static_cast<StateId>(state));
        Row balance = row_of(uses.senders, most);
        for (const std::size_t reception : heard) balance.emplace_back(reception, -1);
        facts_.push_back({fmt::format("each sending of {} has at most {} among some of its listeners",
                                      spell(net_.model, letter), plural(most, "receiver")),
                          {{{}, std::move(balance), {}, any_count}},
                          Atom{{}, {}, row_of(states), {-unbounded, most}},
                          {},
                          std::move(record)});
    };
    std::set<Place> listeners;
    for (const std::size_t reception : uses.receptions) {
        const Place state = *net_.rule(reception).from;
        if (flow.fired[reception] > 0 && ceiling({state}) != unbounded && listeners.insert(state).second)
            bound({state});
    }
    if (listeners.size() > 1) bound({listeners.begin(), listeners.end()});
}

Count FlowTheory::ceiling(const Places& states) {
    if (const auto known = ceilings_.find(states); known != ceilings_.end()) return known->second;
    const z3::expr agents = weighed(net_, row_of(states), terms_.now);
    const auto solve = [&](Count least) { return session_.solve(sums_, agents >= session_.context().int_val(least)); };
    if (solve(limits::constant)) return ceilings_[states] = unbounded;
    return ceilings_[states] = largest_attained(0, limits::constant, [&](Count least) {
               const std::optional<z3::model> model = solve(least);
               return model ? std::optional(count_of(*model, agents)) : std::nullopt;
           });
}

void FlowTheory::prove() {
    prove_by_induction(session_, net_, facts_);
    z3::expr_vector exceeded(session_.context());
    for (const Fact& fact : facts_) {
        if (fact.ceiling) exceeded.push_back(!terms_.holds(net_, *fact.ceiling));
    }
    if (exceeded.empty()) return;
    session_.prove("the conserved sums allow no more listeners than the facts assume",
                   all(sums_.assertions()) && any(exceeded));
}

}  // namespace recount::smt::flows
