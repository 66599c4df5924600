// The .spec format, within what mist's own parser takes: 32-bit numbers, one conjunction as `init`, and a `target`.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cctype>
#include <utility>

#include "formats/export_size.hpp"
#include "formats/exports.hpp"
#include "formats/petri.hpp"
#include "model/printing.hpp"

namespace recount::formats {
namespace {

bool is_spec_identifier(const std::string& name) {
    if (among(lower_case(name), {"vars", "rules", "init", "target", "invariants", "in", "true"})) return false;
    const auto plain = [](unsigned char c) { return c < 0x80 && (std::isalnum(c) != 0 || c == '_'); };
    return !name.empty() && std::ranges::all_of(name, plain) && std::isdigit(name.front()) == 0;
}

class SpecWriter {
public:
    explicit SpecWriter(const Document& document)
        : document_(document),
          check_(reachability_check(document)),
          where_(check_ ? check_->where : Location{document.file}),
          net_(document, true),
          names_(identifiers(net_.places, is_spec_identifier)),
          size_(document) {}

    [[nodiscard]] std::string write(std::vector<Diagnostic>& warnings) {
        std::string text = fmt::format("# {}\n", net_.preserved);
        if (check_) text += fmt::format("# The sets are those of: {}\n", printable(check_->text));
        for (const StateId place : names_.ids()) {
            if (names_[place] != net_.places[place]) {
                text += fmt::format("# {} is {}\n", names_[place], spell(net_.places[place]));
            }
        }
        text += fmt::format("vars\n  {}\n\nrules\n", fmt::join(names_.names(), " "));
        for (const Transition& transition : net_.transitions) text += counted(rule(transition));
        text += "\ninit\n" + start();
        if (check_) return text + "\ntarget\n" + target(warnings);
        warnings.push_back({where_,
                            "mist needs a target, and this file has none; add a 'reaches' or 'avoids' check without "
                            "post* or pre*, or give one with -q"});
        return text;
    }

private:
    std::string counted(std::string text) {
        size_.add_text(text.size());
        return text;
    }

    [[nodiscard]] Count number(Count count) const {
        if (std::abs(count) <= INT32_MAX) return count;
        throw InputError(where_, fmt::format("mist reads numbers of 32 bits, and {} is larger", std::abs(count)));
    }

    [[nodiscard]] std::string rule(const Transition& transition) const {
        std::vector<std::string> guards;
        const std::vector<Bound> needs = transition.needs();
        for (const auto& [place, range] : needs)
            guards.push_back(fmt::format("{} >= {}", names_[place], number(range.low)));
        std::vector<std::string> updates;
        for (const auto [place, change] : transition.change()) {
            if (!transition.transfers.contains(place))
                updates.push_back(fmt::format("{0}' = {0}{1:+}", names_[place], number(change)));
        }
        for (const auto& [place, nowhere] : transition.transfers) {
            const Count value = transition.gives.contains(place) ? transition.gives.at(place) : 0;
            updates.push_back(fmt::format("{}' = {}", names_[place], number(value)));
        }
        // Neither side of a rule is left empty.
        const std::string& some = names_[needs.empty() ? StateId{} : needs.back().state];
        if (guards.empty()) guards.push_back(some + " >= 0");
        if (updates.empty()) updates.push_back(fmt::format("{0}' = {0}+0", some));
        return fmt::format("  # {}\n  {} -> {};\n", transition.title, fmt::join(guards, ", "),
                           fmt::join(updates, ", "));
    }

    [[nodiscard]] std::string constraints(const std::vector<Interval>& ranges, bool list_free) const {
        std::vector<std::string> parts;
        for (const StateId place : names_.ids()) {
            const auto [low, high] = ranges[place];
            if (ranges[place] == any_count && !list_free && (!parts.empty() || place + 1 < names_.size())) continue;
            parts.push_back(names_[place] + (low == high         ? fmt::format(" = {}", number(low))
                                             : high == unbounded ? fmt::format(" >= {}", number(low))
                                                                 : fmt::format(" in [{}, {}]", low, number(high))));
        }
        return fmt::format("  {}\n", fmt::join(parts, ", "));
    }

    [[nodiscard]] std::string start() const {
        const std::vector<Box> boxes = boxes_of(document_, *initial_set(document_));
        if (boxes.size() > 1 || with_first_values(boxes.front()).values != boxes.front().values) {
            throw InputError(where_,
                             "mist's init is one conjunction, so the initial set must be one cube, with one value for "
                             "each shared variable; export its parts one by one with -q");
        }
        // All the tokens may come together in one place.
        Interval total;
        for (const Interval range : boxes.front().agents) {
            total = total + Interval{0, number(range.bounded() ? range.high : range.low)};
        }
        static_cast<void>(number(total.high));
        return constraints(net_.markings(boxes.front()), true);
    }

    /// mist is at its best on upward-closed targets. So a variable that is tested gets one conjunction for each value.
    [[nodiscard]] std::vector<std::vector<Interval>> covered(const Box& box) {
        std::vector<std::vector<Interval>> cases{net_.markings(box)};
        for (Interval& range : cases.front()) range.high = unbounded;
        for (const VariableId variable : document_.model.variable_names.ids()) {
            const std::vector<bool>& allowed = box.values[variable];
            const auto values = static_cast<std::size_t>(std::count(allowed.begin(), allowed.end(), true));
            if (values == allowed.size()) continue;
            if (values == 1) continue;  // Its place has the bound already.
            size_.add_terms(cases.size() * (values - 1) * names_.size());
            for (const std::vector<Interval>& ranges : std::exchange(cases, {})) {
                for (std::uint32_t value = 0; value < allowed.size(); ++value) {
                    if (allowed[value]) cases.emplace_back(ranges)[net_.place_of(variable, ValueId{value})].low = 1;
                }
            }
        }
        return cases;
    }

    /// Whether adding agents may lead out of the target: none of the `boxes` without upper bounds contains `box`.
    static bool has_top(const Box& box, const std::vector<Box>& boxes) {
        if (std::ranges::none_of(box.agents, &Interval::bounded)) return false;
        return std::ranges::none_of(boxes, [&](const Box& other) {
            const auto holds = [](Interval outer, Interval inner) {
                return !outer.bounded() && outer.low <= inner.low;
            };
            return other.values == box.values && std::ranges::equal(other.agents, box.agents, holds);
        });
    }

    [[nodiscard]] std::string target(std::vector<Diagnostic>& warnings) {
        const std::vector<Box> boxes = boxes_of(document_, *check_->query.right);
        if (std::ranges::any_of(boxes, [&](const Box& box) { return has_top(box, boxes); })) {
            warnings.push_back(
                {where_,
                 "the target is not upward closed, as it bounds a count from above; those of mist's algorithms that "
                 "decide coverability ignore such bounds, and may call a safe net unsafe"});
        }
        std::string text;
        for (const Box& box : boxes) {
            const bool upward = std::ranges::none_of(box.agents, &Interval::bounded);
            for (const auto& ranges : upward ? covered(box) : std::vector(1, net_.markings(box))) {
                text += counted(constraints(ranges, false));
            }
        }
        return text;
    }

    const Document& document_;
    std::optional<Check> check_;
    Location where_;
    PetriNet net_;
    NameTable<StateId> names_;
    ExportSize size_;
};

}  // namespace

std::string write_spec(const Document& document, std::vector<Diagnostic>& warnings) {
    return refusing_overflow(document, [&] { return SpecWriter(document).write(warnings); });
}

}  // namespace recount::formats
