#include "engine/fixpoint/fixed_point.hpp"

#include "engine/events/free_moves.hpp"
#include "engine/events/idle_moves.hpp"
#include "model/analysis/classes.hpp"

namespace recount::engine {

FixedPoint::FixedPoint(const Layout& layout, std::vector<Event> events, Settings settings)
    : layout_(layout), log_(settings.log) {
    if (!settings.by_rules) events = with_short_free_moves(layout, std::move(events));
    const bool forward = !events.empty() && events.front().direction == Direction::forward;
    if (forward && settings.finite && log_ == nullptr && is_conservative(layout.model())) pools_ = take_pools(events);
    std::ranges::stable_sort(events, {}, [](const Event& event) {
        return event.hearing ? event.hearing->program.instructions().size() : 0;
    });
    std::vector<Event> inner;
    for (Event& event : events) {
        const auto [top, bottom] = event.span();
        const bool wide = event.hearing && is_wide((bottom - top) / 2, layout.order().size());
        (wide || (event.unaccelerated && !settings.finite) ? outer_ : inner).push_back(std::move(event));
    }
    saturation_.emplace(layout.store(), inner, settings.monotone, log_);
}

// Saturating after each outer event keeps the sets near their final form, which has a smaller diagram.
CountingSet FixedPoint::operator()(const CountingSet& start) {
    CountingSet set = (*saturation_)(start);
    LoggedDerivation derivation{0, 0, start, {{{}, Link::Premise::before, start, set}}};
    std::optional<IdleMoves> idle;
    for (std::size_t i = 0, settled = 0; settled < outer_.size() && !set.full() && !set.empty();
         i = (i + 1) % outer_.size()) {
        const bool crowded =
            outer_[i].hearing && outer_[i].hearing->program.instructions().size() > tuning::idle_receptions;
        if (crowded && (!idle || idle->set() != set)) idle.emplace(layout_, set);
        const CountingSet grown = set | (crowded ? idle->image(outer_[i]) : outer_[i](set));
        settled = grown == set ? settled + 1 : 0;
        if (grown == set) continue;
        set = (*saturation_)(grown);
        if (log_ != nullptr)
            derivation.steps.push_back({std::make_shared<const Event>(outer_[i]), Link::Premise::before, grown, set});
    }
    if (derivation.steps.size() > 1) log_->push_back(std::move(derivation));
    for (const std::vector<Level>& pool : pools_) set = mix(set, pool);
    return set;
}

}  // namespace recount::engine
