#include "language/expansion/movers.hpp"

#include <fmt/format.h>

namespace recount::language {

void add_movers(const RuleSyntax& syntax, const Evaluator& evaluator, Rule& rule) {
    struct Side {
        const std::vector<RuleSyntax::Movers>& list;
        std::size_t next = 0;
        StateId state{};
        Count left = 0;
    };
    const auto has_more = [&](Side& side) {
        for (; side.left == 0 && side.next < side.list.size(); ++side.next) {
            const auto& [state, count] = side.list[side.next];
            side.state = StateId{evaluator.member(state)};
            side.left = count ? evaluator.number(*count) : 1;
            if (side.left < 0) evaluator.fail(*count, fmt::format("{} agents cannot move", side.left));
        }
        return side.left > 0;
    };
    const Node arrow{.token = syntax.arrow};
    Side from{syntax.sources};
    Side to{syntax.targets};
    Count total = 0;
    while (has_more(from) && has_more(to)) {
        const Count count = total == 0 ? 1 : std::min(from.left, to.left);
        if (total == 0) {
            rule.from = from.state;
            rule.to = to.state;
        } else {
            rule.partners.push_back({from.state, to.state, count});
        }
        total = evaluator.plus(arrow, total, count);
        from.left -= count;
        to.left -= count;
    }
    if (has_more(from) || has_more(to))
        evaluator.fail(arrow, "a rule has as many targets as sources: no agent comes or goes");
    if (total == 0) evaluator.fail(arrow, "a rule moves at least one agent");
    if (total > 1 && rule.signal != Signal::none)
        evaluator.fail(arrow, "a rule in which agents meet neither sends nor receives");
}

}  // namespace recount::language
