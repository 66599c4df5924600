// Recognises unions of cubes by their form. The shortcuts, the symbolic graph and some exports work on cubes only.

#include <algorithm>
#include <map>

#include "model/set_expr.hpp"

namespace recount {
namespace {

using Boxes = std::vector<Box>;

class BoxReader {
public:
    BoxReader(const Model& model, std::size_t most) : model_(model), most_(most) {}

    /// The boxes of `set`, or of its complement if `negated`.
    std::optional<Boxes> read(const SetExpr& set, bool negated) {
        std::optional<Boxes> boxes = std::visit([&](const auto& form) { return of(form, negated); }, set.form);
        if (!boxes) return boxes;
        std::erase_if(*boxes, [](const Box& box) { return box.empty(); });
        return boxes->size() <= most_ ? std::move(boxes) : std::nullopt;
    }

private:
    [[nodiscard]] Box everything() const {
        return {std::vector(model_.states.size(), any_count), std::vector(model_.register_values(), true)};
    }

    std::optional<Boxes> of(const Cube& cube, bool negated) {
        if (negated) return std::nullopt;
        Box box{std::vector<Interval>(model_.states.size()),
                std::vector(model_.register_values(), cube.values.empty())};
        for (const Bound& bound : cube.bounds) box.agents[bound.state] = bound.range;
        for (const SymbolId value : cube.values) box.values[value] = true;
        return Boxes{std::move(box)};
    }

    std::optional<Boxes> of(const Sum& sum, bool negated) {
        const Sizes allowed = merged({sum.range});
        Boxes boxes;
        for (const Interval range : negated ? complement(allowed) : allowed) {
            if (!add_sum(sum.terms, range, boxes)) return std::nullopt;
        }
        return boxes;
    }

    bool add_sum(const std::vector<Term>& terms, Interval range, Boxes& boxes) {
        if (range == any_count || range == Interval{0, 0}) {
            boxes.push_back(everything());
            for (const Term& term : terms) boxes.back().agents[term.state] = range;
            return true;
        }
        if (terms.size() > 1 && (range != Interval{1, unbounded} || terms.size() > most_)) return false;
        for (const auto [state, factor] : terms) {
            boxes.push_back(everything());
            boxes.back().agents[state] = {(range.low + factor - 1) / factor,
                                          range.bounded() ? range.high / factor : unbounded};
        }
        if (terms.empty() && range.contains(0)) boxes.push_back(everything());
        return true;
    }

    std::optional<Boxes> of(const RegisterIs& test, bool negated) {
        Box box = everything();
        box.values.assign(box.values.size(), negated);
        box.values[test.value] = !negated;
        return Boxes{std::move(box)};
    }

    std::optional<Boxes> of(const Not& form, bool negated) { return read(*form.operand, !negated); }
    static std::optional<Boxes> of(const Closure& /*form*/, bool /*negated*/) { return std::nullopt; }

    std::optional<Boxes> of(const Named& form, bool negated) {
        const std::pair key{&form, negated};
        if (!named_.contains(key)) named_.emplace(key, read(*form.operand, negated));
        return named_.at(key);
    }

    std::optional<Boxes> of(const Junction& form, bool negated) {
        // Each operand costs a whole box, so long junctions over many states are left to the general engine.
        if (form.operands.size() * model_.states.size() > 50'000'000) return std::nullopt;
        const bool intersection = form.intersection != negated;
        Boxes result = intersection ? Boxes{everything()} : Boxes{};
        for (const SetPtr& operand : form.operands) {
            const std::optional<Boxes> next = read(*operand, negated);
            if (!next) return std::nullopt;
            if (intersection) {
                result = intersect(result, *next);
            } else {
                result.insert(result.end(), next->begin(), next->end());
            }
            if (result.size() > most_) return std::nullopt;
        }
        return result;
    }

    [[nodiscard]] Boxes intersect(const Boxes& left, const Boxes& right) const {
        Boxes result;
        for (const Box& a : left) {
            for (Box box : right) {
                for (std::size_t i = 0; i < box.agents.size(); ++i) box.agents[i] = box.agents[i] & a.agents[i];
                for (std::size_t i = 0; i < box.values.size(); ++i) box.values[i] = box.values[i] && a.values[i];
                if (!box.empty()) result.push_back(std::move(box));
            }
            if (result.size() > most_) break;
        }
        return result;
    }

    const Model& model_;
    std::size_t most_;
    std::map<std::pair<const Named*, bool>, std::optional<Boxes>> named_;
};

}  // namespace

bool Box::empty() const {
    return std::ranges::any_of(agents, &Interval::empty) ||
           std::find(values.begin(), values.end(), true) == values.end();
}

std::optional<std::vector<Box>> as_boxes(const Model& model, const SetExpr& set, std::size_t most) {
    return BoxReader(model, most).read(set, false);
}

}  // namespace recount
