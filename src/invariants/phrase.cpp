// `a[1] <= 2` and `a[2] <= 3` become `forall i in 1..2: a[i] <= i + 1`. Phrases that differ only in their gaps are
// points, with a coordinate for each gap. A chain is a sequence of such points along which each gap changes by a fixed
// -1, 0 or 1; it becomes one phrase with a variable. A chain of quantified phrases gives a second variable.

#include "invariants/phrase.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <functional>

#include "support/text.hpp"

namespace recount::invariants {
namespace {

constexpr std::string_view up_to = "..";

bool is_named(const Gap& gap) { return gap.domain != nullptr && !gap.domain->is_numeric(); }
Count number_in(const Gap& gap) { return gap.offset + (gap.domain != nullptr ? gap.domain->least : 0); }
bool can_wrap(const Gap& gap) {
    return gap.domain != nullptr && !is_named(gap) && gap.domain->least == 0 && gap.domain->size > 2;
}

std::string text_of(const Gap& gap) {
    if (is_named(gap))
        return gap.variables.empty() ? spell(gap.domain->text(static_cast<ValueId>(gap.offset)))
                                     : gap.variables.front().first;
    Count number = number_in(gap);
    if (gap.wraps) number = (number % gap.domain->size + gap.domain->size) % gap.domain->size;
    const bool leads = gap.variables.empty() || gap.variables.front().second < 0;
    std::string text = leads ? std::to_string(number) : "";
    for (const auto& [name, factor] : gap.variables) text += (text.empty() ? "" : factor < 0 ? " - " : " + ") + name;
    if (!leads && number != 0) text += fmt::format(" {} {}", number < 0 ? '-' : '+', std::abs(number));
    return gap.wraps ? fmt::format("({}) % {}", text, gap.domain->size) : text;
}

std::string bracketed(const Gap& gap) {
    const std::string text = text_of(gap);
    return text.find(' ') == std::string::npos ? text : '(' + text + ')';
}

/// How a gap moves from one phrase to the next.
Count stride_between(const Gap& from, const Gap& to) {
    const Count stride = to.offset - from.offset;
    return can_wrap(from) && std::abs(stride) == from.domain->size - 1 ? (stride > 0 ? -1 : 1) : stride;
}

}  // namespace

struct Phrase::Chain {
    std::vector<std::size_t> members;
    std::vector<Count> strides;
    std::size_t leader = 0;  ///< The gap whose values the variable takes.
    std::vector<bool> wraps;

    /// Longer chains win; then those in which fewer gaps wrap round; then those in which fewer gaps change.
    [[nodiscard]] auto merit() const {
        return std::tuple(members.size(), -std::ranges::count(wraps, true), std::ranges::count(strides, 0));
    }
};

Phrase& Phrase::operator<<(const std::string& text) {
    texts_.back() += text;
    return *this;
}

Phrase& Phrase::operator<<(Gap gap) {
    gaps_.push_back(std::move(gap));
    texts_.emplace_back();
    return *this;
}

Phrase& Phrase::between(Gap low, Gap high) { return *this << std::move(low) << std::string(up_to) << std::move(high); }

std::string Phrase::text() const {
    std::string text = ranges_.empty() ? "" : fmt::format("forall {}: ", fmt::join(ranges_, ", "));
    for (std::size_t i = 0; i < gaps_.size(); ++i) {
        text += texts_[i];
        const Gap& low = gaps_[i];
        if (texts_[i + 1] != up_to) {
            text += text_of(low);
            continue;
        }
        const Gap& high = gaps_[++i];
        const bool whole = low == Gap{low.domain, 0} && high == Gap{low.domain, low.domain->size - 1};
        text += low == high ? text_of(low)
                : whole     ? "_"
                            : fmt::format("{}{}{}", bracketed(low), up_to, bracketed(high));
    }
    return text + texts_.back();
}

bool Phrase::has_form_of(const Phrase& other) const {
    const auto alike = [](const Gap& a, const Gap& b) {
        return a.domain == b.domain && a.variables == b.variables && a.wraps == b.wraps;
    };
    return ranges_ == other.ranges_ && texts_ == other.texts_ && std::ranges::equal(gaps_, other.gaps_, alike);
}

// Named values allow no arithmetic, so if a gap with a name changes, every gap that changes must hold the same name.
Phrase::Chain Phrase::chain_through(const std::vector<Phrase>& phrases, std::size_t first, std::size_t second) {
    const std::vector<Gap>& gaps = phrases[first].gaps_;
    Chain chain{{first}, {}, 0, std::vector<bool>(gaps.size())};
    for (std::size_t i = 0; i < gaps.size(); ++i)
        chain.strides.push_back(stride_between(gaps[i], phrases[second].gaps_[i]));
    while (chain.leader < gaps.size() && chain.strides[chain.leader] == 0) ++chain.leader;
    if (chain.leader == gaps.size() || chain.strides[chain.leader] != 1) return {};
    const Gap& leader = gaps[chain.leader];
    for (std::size_t i = 0; i < gaps.size(); ++i) {
        if (chain.strides[i] == 0 || !(is_named(leader) || is_named(gaps[i]))) continue;
        if (!is_named(gaps[i]) || !is_named(leader) || chain.strides[i] != 1 || text_of(gaps[i]) != text_of(leader))
            return {};
    }
    if (std::ranges::any_of(chain.strides, [](Count stride) { return std::abs(stride) > 1; })) return {};
    const auto follows = [&](const Phrase& next) {
        const std::vector<Gap>& last = phrases[chain.members.back()].gaps_;
        if (!next.has_form_of(phrases[first]) || next.gaps_[chain.leader].offset != last[chain.leader].offset + 1)
            return false;
        for (std::size_t i = 0; i < gaps.size(); ++i) {
            if (stride_between(last[i], next.gaps_[i]) != chain.strides[i]) return false;
            if (chain.strides[i] != 0 && is_named(leader) &&
                text_of(next.gaps_[i]) != text_of(next.gaps_[chain.leader]))
                return false;
        }
        return true;
    };
    for (auto next = std::ranges::find_if(phrases, follows); next != phrases.end();
         next = std::ranges::find_if(phrases, follows)) {
        const std::vector<Gap>& last = phrases[chain.members.back()].gaps_;
        for (std::size_t i = 0; i < gaps.size(); ++i) {
            if (next->gaps_[i].offset != last[i].offset + chain.strides[i]) chain.wraps[i] = true;
        }
        chain.members.push_back(static_cast<std::size_t>(next - phrases.begin()));
    }
    return chain;
}

void Phrase::generalise(const Chain& chain, const std::string& name) {
    const Gap leader = gaps_[chain.leader];
    const Count start = number_in(leader);
    const auto length = static_cast<Count>(chain.members.size());
    std::vector<std::string> values;
    for (Count i = 0; is_named(leader) && i < length; ++i)
        values.push_back(text_of({leader.domain, leader.offset + i}));
    ranges_.push_back(is_named(leader) ? fmt::format("{} in {{{}}}", name, fmt::join(values, ", "))
                                       : fmt::format("{} in {}..{}", name, start, start + length - 1));
    for (std::size_t i = 0; i < gaps_.size(); ++i) {
        if (chain.strides[i] == 0) continue;
        gaps_[i].offset -= chain.strides[i] * start;
        gaps_[i].variables.emplace_back(name, chain.strides[i]);
        gaps_[i].wraps = gaps_[i].wraps || chain.wraps[i];
    }
}

std::vector<Phrase> Phrase::quantified(std::vector<Phrase> phrases, const std::vector<std::string>& names) {
    for (;;) {
        Chain best;
        for (std::size_t first = 0; first < phrases.size(); ++first) {
            for (std::size_t second = 0; second < phrases.size() && phrases[first].ranges_.size() < names.size();
                 ++second) {
                if (!phrases[first].has_form_of(phrases[second])) continue;
                if (Chain chain = chain_through(phrases, first, second); chain.merit() > best.merit())
                    best = std::move(chain);
            }
        }
        if (best.members.size() < 2) return phrases;
        Phrase& general = phrases[best.members.front()];
        general.generalise(best, names[general.ranges_.size()]);
        std::sort(best.members.begin() + 1, best.members.end(), std::greater{});
        for (std::size_t i = 1; i < best.members.size(); ++i)
            phrases.erase(phrases.begin() + static_cast<std::ptrdiff_t>(best.members[i]));
    }
}

}  // namespace recount::invariants
