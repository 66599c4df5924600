#include "language/expansion/movers.hpp"

#include <fmt/format.h>

namespace recount::language {
namespace {

/// The agents of one side of a rule that are not paired yet.
class Side {
public:
    Side(const std::vector<RuleSyntax::Movers>& list, const Evaluator& evaluator) : list_(list), evaluator_(evaluator) {
        take(0);
    }

    std::optional<StateId> state;  ///< The state of the next agents; none at the end.
    Count left = 0;                ///< How many follow in that state; `unbounded` at the end.

    void take(Count agents) {
        if (left == unbounded) return;
        for (left -= agents; left == 0 && next_ < list_.size(); ++next_) {
            const auto& [name, count] = list_[next_];
            state = StateId{evaluator_.member(name)};
            left = count ? evaluator_.number(*count) : 1;
            if (left < 0) evaluator_.fail(*count, fmt::format("{} agents cannot move", left));
        }
        if (left > 0) return;
        state.reset();
        left = unbounded;
    }

private:
    const std::vector<RuleSyntax::Movers>& list_;
    const Evaluator& evaluator_;
    std::size_t next_ = 0;
};

}  // namespace

void add_movers(const RuleSyntax& syntax, const Evaluator& evaluator, Rule& rule) {
    const Node arrow{.token = syntax.arrow};
    Side from(syntax.sources, evaluator);
    Side to(syntax.targets, evaluator);
    rule.from = from.state;
    rule.to = to.state;
    for (Count total = 0; from.state || to.state;) {
        const Count count = total == 0 ? 1 : std::min(from.left, to.left);
        if (total > 0) rule.partners.push_back({from.state, to.state, count});
        total = evaluator.plus(arrow, total, count);
        from.take(count);
        to.take(count);
    }
    if (rule.is_reception() && (!rule.from || !rule.partners.empty())) {
        evaluator.fail(arrow, "a ?-rule is about one agent, who moves or leaves: write p -> q or p -> ()");
    }
}

}  // namespace recount::language
