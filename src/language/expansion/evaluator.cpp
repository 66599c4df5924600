#include "language/expansion/evaluator.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "model/printing.hpp"
#include "support/limits.hpp"

namespace recount::language {
namespace {

constexpr std::size_t names_shown = 8;

}  // namespace

Count floor_divide(Count a, Count b) { return a / b - (a % b != 0 && (a < 0) != (b < 0) ? 1 : 0); }
Count modulo(Count a, Count b) { return a % b + (a % b < 0 ? std::abs(b) : 0); }

Comparator Comparator::of(const Node& comparison) {
    const std::string_view sign = comparison.token->text;
    if (sign.starts_with('<')) return {{-unbounded, sign == "<" ? -1 : 0}};
    if (sign.starts_with('>')) return {{sign == ">" ? 1 : 0, unbounded}};
    return {{0, 0}, sign == "!="};
}

Value Evaluator::value(const Node& node) const {
    if (node.op == Op::literal) return node.value;
    if (node.op == Op::variable || node.op == Op::shared) return *cell(node);
    Count result = number(node.operands.front());
    if (node.op == Op::minus) return {-result};
    for (auto operand = node.operands.begin() + 1; operand != node.operands.end(); ++operand) {
        const Count next = number(*operand);
        if (node.op == Op::sum) {
            result = plus(node, result, next);
        } else if (node.op == Op::product) {
            result = times(node, result, next);
        } else if (node.op == Op::power) {
            result = power(node, result, next);
        } else if (node.op == Op::minimum || node.op == Op::maximum) {
            result = node.op == Op::minimum ? std::min(result, next) : std::max(result, next);
        } else {
            if (next == 0) fail(node, "division by zero");
            result = node.op == Op::quotient ? floor_divide(result, next) : modulo(result, next);
        }
    }
    return {result};
}

Count Evaluator::number(const Node& node) const {
    const Value result = value(node);
    if (!result.name) return result.number;
    const bool is_state = node.op == Op::variable && model_.find_state(*result.name);
    fail(node, fmt::format("expected a number, not the value {}{}", result.text(),
                           is_state ? " (a variable ranges over values, not over states)" : ""));
}

bool Evaluator::holds(const Node& comparison) const {
    const auto [accepted, negated] = Comparator::of(comparison);
    const Node& left = comparison.operands.front();
    const Node& right = comparison.operands.back();
    if (accepted == Interval{0, 0}) return (value(left) == value(right)) != negated;
    return accepted.contains(number(left) - number(right));
}

Range Evaluator::range(const Node& node) const {
    if (node.op == Op::type) return Range::of(*node.type);
    if (node.op == Op::interval) {
        const Interval numbers{number(node.operands.front()), number(node.operands.back())};
        node.observe(numbers.empty() ? Outcome::always_false : Outcome::varies);
        return {numbers};
    }
    Range range;
    for (const Node& entry : node.operands) range.listed.push_back(value(entry));
    return range;
}

const Value* Evaluator::cell(const Node& node) const {
    if (node.op == Op::variable) return bound[node.id] ? &*bound[node.id] : nullptr;
    const auto found =
        std::ranges::find(assumed, member(node), [](const auto& entry) -> std::uint32_t { return entry.first; });
    return found == assumed.end() ? nullptr : &found->second;
}

void Evaluator::add_open(const Node& node, std::vector<VariableId>& open) const {
    if (!node.reads) return;
    if (node.op != Op::shared) {
        for (const Node& operand : node.operands) add_open(operand, open);
    } else if (const VariableId variable{member(node)}; !cell(node) && std::ranges::count(open, variable) == 0) {
        if (open.size() == limits::nesting)
            fail(node, fmt::format("the limit is {} variables at once", limits::nesting));
        open.push_back(variable);
    }
}

std::uint32_t Evaluator::position(const Node& node, std::size_t index, const Value& value) const {
    const Domain& domain = node.family->indices[index];
    if (const auto found = position_in(domain, value)) return *found;
    fail(node.operands[index], fmt::format("the index {} of {} is outside {}", value.text(), node.token->text,
                                           spell_domain(domain, names_shown)));
}

std::uint32_t Evaluator::member(const Node& node) const {
    std::uint32_t offset = 0;
    for (std::size_t i = 0; node.family != nullptr && i < node.operands.size(); ++i) {
        offset = offset * node.family->indices[i].size + position(node, i, value(node.operands[i]));
    }
    return node.id + offset;
}

std::vector<std::uint32_t> Evaluator::members(const Node& node) const {
    if (!node.pattern) return {member(node)};
    std::vector<std::uint32_t> offsets{0};
    for (std::size_t i = 0; i < node.family->indices.size(); ++i) {
        const std::uint32_t size = node.family->indices[i].size;
        std::vector<std::uint32_t> positions;
        if (node.operands.empty() || node.operands[i].op == Op::anything) {
            for (std::uint32_t each = 0; each < size; ++each) positions.push_back(each);
        } else {
            const Node& index = node.operands[i];
            const Range values = index.is_range() ? range(index) : Range{.listed = {value(index)}};
            for (Count each = 0; each < values.size(); ++each) positions.push_back(position(node, i, values[each]));
            std::ranges::sort(positions);
            positions.erase(std::unique(positions.begin(), positions.end()), positions.end());
        }
        std::vector<std::uint32_t> longer;
        for (const std::uint32_t offset : offsets) {
            for (const std::uint32_t each : positions) longer.push_back(offset * size + each);
        }
        offsets = std::move(longer);
    }
    for (std::uint32_t& offset : offsets) offset += node.id;
    return offsets;
}

ValueId Evaluator::stored(const Node& node, VariableId variable, const Value& value) const {
    if (const auto found = position_in(model_.domain(variable), value)) return *found;
    fail(node, fmt::format("the value {} of {} is outside {}", value.text(), spell(model_, variable),
                           spell_domain(model_.domain(variable), names_shown)));
}

Count Evaluator::plus(const Node& node, Count a, Count b) const { return times(node, a + b, 1); }

Count Evaluator::times(const Node& node, Count a, Count b) const {
    Count product = 0;
    if (__builtin_mul_overflow(a, b, &product) || product > limits::constant || product < -limits::constant) {
        fail(node, "this number is above the limit of 10^18");
    }
    return product;
}

Count Evaluator::power(const Node& node, Count base, Count exponent) const {
    if (exponent < 0) fail(node, "an exponent cannot be negative");
    if (exponent < 2) return exponent == 0 ? 1 : base;
    return times(node, power(node, times(node, base, base), exponent / 2), exponent % 2 == 0 ? 1 : base);
}

std::string Evaluator::where() const {
    std::vector<std::string> values;
    for (std::size_t i = 0; i < bound.size(); ++i) {
        if (bound[i]) values.push_back(spell(variables_[i].name->text) + " = " + bound[i]->text());
    }
    for (const auto& [variable, value] : assumed) values.push_back(spell(model_, variable) + " = " + value.text());
    return values.empty() ? "" : fmt::format(", where {}", fmt::join(values, ", "));
}

void Evaluator::fail(const Node& node, const std::string& message) const {
    source_.fail(node.token->offset, message + where());
}

}  // namespace recount::language
