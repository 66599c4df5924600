#include "portfolio/slices.hpp"

#include <algorithm>

#include "portfolio/tunables.hpp"

namespace recount::portfolio {

std::size_t dovetail(const std::vector<SlicedJob>& jobs, const Slicing& slicing, const Budget& budget) {
    std::vector<std::optional<std::string>> given_up(jobs.size());
    const auto open = [&] { return std::ranges::count(given_up, std::optional<std::string>()); };
    std::optional<std::string> limit;
    for (double length = slicing.first; !limit && open() > 0; length *= tuning::slice_growth) {
        for (std::size_t index = 0; index < jobs.size() && !limit; ++index) {
            if (given_up[index]) continue;
            const double share = length * jobs[index].weight;
            // A job that is alone is not cut short, since it would only have to start again.
            const Budget slice(&budget, open() == 1 && !slicing.rest ? std::nullopt : std::optional(share));
            try {
                if (with_plain_limits([&] { return jobs[index].job(slice); })) return index;
                given_up[index] = "";
            } catch (const LimitReached& reason) {
                if (!slice.spent()) given_up[index] = reason.what();
            }
            if (slicing.rest && open() > 0) slicing.rest(slice.elapsed());
            limit = budget.spent();
        }
    }
    std::string reasons = limit.value_or("");
    for (const std::optional<std::string>& reason : given_up) {
        if (reason && reasons.find(*reason) == std::string::npos) reasons += (reasons.empty() ? "" : "; ") + *reason;
    }
    throw LimitReached(reasons);
}

}  // namespace recount::portfolio
