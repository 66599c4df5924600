#include "formats/net.hpp"

#include <fmt/format.h>

#include "model/analysis/classes.hpp"
#include "model/analysis/membership.hpp"
#include "model/printing.hpp"
#include "support/limits.hpp"

namespace recount::formats {

NetBuilder::NetBuilder(const Source& source) : source_(source) { document().file = source.name(); }

StateId NetBuilder::add_place(std::string_view name, std::size_t offset) {
    const StateId place = document().model.states.intern(name);
    if (places().size() > limits::states) {
        source_.fail(offset, fmt::format("the net has more than {} places, which is the limit", limits::states));
    }
    return place;
}

void NetBuilder::add_tokens(Tokens& tokens, StateId place, Count weight, std::size_t offset) const {
    tokens[place] += weight;
    if (tokens[place] > limits::constant) source_.fail(offset, "this weight is above the limit of 10^18");
}

void NetBuilder::refuse(const Transition& transition, const std::string& reason) const {
    source_.fail(transition.offset, fmt::format("{} {}", transition.title, reason));
}

void NetBuilder::add_transition(const Transition& transition, std::optional<std::string_view> id) {
    if (const auto reason = obstacle(transition)) refuse(transition, *reason);
    transitions_.push_back(transition);
    if (!id) return;
    net_.transitions.intern(*id);
    net_.needs.push_back(transition.needs());
}

SetPtr NetBuilder::define(std::string name, SetPtr set) {
    return document().sets.emplace_back(make_set(Named{std::move(name), std::move(set)}));
}

void NetBuilder::add_check(Query query, std::size_t offset) {
    document().checks.push_back({"check1", spell(document().model, query), std::move(query), source_.at(offset)});
}

void NetBuilder::require_within_limits(bool by_tokens) const {
    Expansion total;
    for (const Transition& transition : transitions_) {
        const Expansion own = expansion_of(transition, by_tokens, net_.document.model);
        total.rules += own.rules;
        total.repeated_terms += own.repeated_terms;
        if (total.rules > limits::rules) {
            source_.fail(transition.offset,
                         fmt::format("the net has more than {} rules, which is the limit", limits::rules));
        }
        if (total.repeated_terms > limits::repeated_net_terms) {
            refuse(transition, fmt::format("becomes {} rules, and with them the net repeats more than {} movers and "
                                           "conditions, which is the limit",
                                           own.rules, limits::repeated_net_terms));
        }
    }
}

Net NetBuilder::finish() {
    Model& model = document().model;
    if (places().size() == 0) source_.fail(0, "the net has no place");
    const bool by_tokens = std::ranges::all_of(transitions_, &Transition::keeps_tokens);
    require_within_limits(by_tokens);
    for (const Transition& transition : transitions_) add_rules(transition, by_tokens, model);
    const auto free = std::ranges::find_if(transitions_, [](const Transition& transition) {
        return transition.change().empty() &&
               std::ranges::all_of(transition.needs(), [](Bound need) { return need.range.contains(0); });
    });
    if (by_tokens && free != transitions_.end() &&
        contains(*document().find_set("Initial"), model.empty_configuration())) {
        warn(free->offset, free->title + " needs no token, yet the marking without tokens counts as a deadlock");
    }
    remove_repeated_rules(model.rules);
    if (is_in_class(model, ModelKind::io)) model.declared_kind = ModelKind::io;
    return std::move(net_);
}

SetPtr marking_set(const Tokens& marking) {
    Cube cube;
    for (const auto& [place, count] : marking) {
        if (count > 0) cube.bounds.push_back({place, {count, count}});
    }
    return make_set(std::move(cube));
}

}  // namespace recount::formats
