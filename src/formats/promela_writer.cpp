// Promela for Spin: one counter for each state, which is the encoding that suits Spin best for identical agents.
// The user's names appear in comments only.
//
// One bound on the total of all counts keeps every sum within Promela's integers. Each rule that raises the total
// asserts that bound.
//
// Spin cuts its search off at a fixed depth, and every turn of a loop counts towards it. So there is a loop only where
// each of many agents has a choice to make.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>
#include <map>
#include <set>

#include "formats/export_size.hpp"
#include "formats/exports.hpp"
#include "model/printing.hpp"

namespace recount::formats {
namespace {

constexpr Count largest_int = INT32_MAX;
constexpr Count room_to_grow = 100'000;

/// What a rule adds to the total of all counts. Its receivers add nothing.
Count growth_of(const Rule& rule) {
    Count growth = 0;
    for (const Term term : rule.effect()) growth = checked_add(growth, term.coefficient);
    return growth;
}

/// Boxes that hold all of the set, and perhaps more.
std::vector<Box> boxes_around(const Document& document, const SetPtr& set) {
    const Model& model = document.model;
    const std::size_t most = affordable_boxes(document, 100);
    if (auto exact = as_boxes(model, *set, most)) return std::move(*exact);
    std::vector<SetPtr> parts = conjuncts(set);
    std::erase_if(parts, [&](const SetPtr& part) { return !as_boxes(model, *part, most); });
    std::vector<Box> boxes = as_boxes(model, *all_of(std::move(parts)), most).value_or(std::vector{whole_box(model)});
    const Interval sizes{0, most_agents(model, *set)};
    for (Box& box : boxes) {
        for (std::size_t id = 0; id < model.agent_states(); ++id) box.agents[id] = box.agents[id] & sizes;
    }
    return boxes;
}

std::string comment(std::string text) {
    for (const char* pair : {"*/", "/*", "??"}) {
        for (std::size_t at = 0; (at = text.find(pair, at)) != std::string::npos;) text.insert(++at, " ");
    }
    return fmt::format("/* {} */", printable(text));
}

class PromelaWriter {
public:
    PromelaWriter(const Document& document, std::optional<Count> size)
        : model_(document.model),
          check_(required_reachability_check(document)),
          size_(size),
          receptions_(receptions_by_letter(model_)),
          written_(document) {
        // Any cubes around the initial set will do, since each choice is tested against the set itself.
        boxes_ = boxes_around(document, check_.query.left);
        for (Box& box : boxes_) box = size ? narrowed_to_size(model_, box, *size) : box;
        std::erase_if(boxes_, [](const Box& box) { return box.empty(); });
        if (boxes_.empty()) refuse_empty_start(check_, size);
        for (const Box& box : boxes_) most_total_ = std::max(most_total_, largest_total(box));
        Count growth = 0;
        for (const Rule& rule : model_.rules) growth = std::max(growth, growth_of(rule));
        grows_ = growth > 0;
        if (grows_) most_total_ = capped_sum(most_total_, room_to_grow);
        fits(capped_sum(most_total_, growth));
    }

    std::string write() {
        std::string text = explanation();
        if (grows_) text += fmt::format("#define FITS ({} <= {})\n", sum_of(model_.size_terms(true)), most_total_);
        const char* type = most_total_ <= UINT8_MAX ? "byte" : most_total_ <= INT16_MAX ? "short" : "int";
        for (const StateId state : model_.states.ids()) {
            text += fmt::format("{} {}; {}\n", type, count(state), comment(spell(model_, state)));
        }
        std::set<StateId> arrivals;
        for (const Rule& rule : model_.rules) {
            if (rule.is_reception() && rule.to && rule.from != rule.to) arrivals.insert(*rule.to);
        }
        for (const StateId state : arrivals) text += fmt::format("{} h{};\n", type, std::size_t{state});
        for (const VariableId id : model_.variable_names.ids()) {
            text += fmt::format("{} {}; {}\n", model_.domain(id).size <= UINT8_MAX ? "byte" : "int", variable(id),
                                comment(spell(model_, id) + ", as a position among its values"));
        }
        std::string body = "\nactive proctype crowd() {\n" + start();
        body += fmt::format("end:\n  do\n  :: {} -> assert(false)\n", expression(*check_.query.right));
        for (const Rule& rule : model_.rules) {
            if (rule.is_reception()) continue;
            const std::string option =
                fmt::format("  {}\n  :: atomic {{ {} }}\n", comment(spell(model_, rule)), step(rule));
            written_.add_text(option.size());
            body += option;
        }
        return text + macros_ + body + "  od\n}\n";
    }

private:
    static std::string count(StateId state) { return fmt::format("c{}", std::size_t{state}); }

    static std::string variable(std::size_t id) { return fmt::format("v{}", id); }

    /// The comments at the head of the file, which say how to read what Spin prints.
    [[nodiscard]] std::string explanation() const {
        const std::string start =
            size_ ? "with " + plural(*size_, "agent") + (grows_ ? " at the start" : "") : "from the initial set";
        std::vector<std::string> lines{
            check_.text,
            fmt::format("The assertion {}fails exactly if the target is reached {}.", grows_ ? "of false " : "", start),
            "After \"max search depth too small\", \"errors: 0\" means nothing. Spin's option -b makes that an error."};
        if (grows_) {
            lines.emplace_back("Runs may be very long here, so search breadth first: spin -run -DBFS -b FILE");
            lines.emplace_back(
                "If FITS is violated, the counts have outgrown this file. That says nothing about the target.");
        }
        std::string text;
        for (const std::string& line : lines) text += comment(line) + '\n';
        return text;
    }

    void fits(Count number) const {
        if (number > largest_int) {
            throw InputError(check_.where, "a count or sum of this check does not fit in Promela's 32 bits");
        }
    }

    /// Of all counts, in a start from this box.
    [[nodiscard]] Count largest_total(const Box& box) const {
        Count total = size_.value_or(sizes_of(model_, box).high);
        for (const StateId id : model_.counter_ids()) {
            total = capped_sum(total, box.agents[id].high);
            if (box.agents[id].bounded()) continue;
            throw InputError(check_.where,
                             fmt::format("Spin needs a bound on {} at the start; give one in the initial set{}",
                                         spell(model_, id), model_.counter(id).is_parameter ? ", or use -D" : ""));
        }
        if (size_ || sizes_of(model_, box).bounded()) return total;
        throw InputError(check_.where, "Spin needs a fixed number of agents; give one with --size");
    }

    [[nodiscard]] std::string sum_of(const Weights& terms) const {
        std::string sum = terms.empty() ? "0" : "";
        for (const auto [state, factor] : terms) {
            fits(std::abs(factor));
            fits(std::abs(factor) * most_total_);
            sum += fmt::format("{}{}{}", sum.empty() ? "" : " + ", factor == 1 ? "" : fmt::format("({}) * ", factor),
                               count(state));
        }
        return sum;
    }

    [[nodiscard]] std::string within(const Weights& terms, Interval range, Count modulus = 0) const {
        std::string sum = sum_of(terms);
        if (modulus != 0) {
            fits(2 * modulus);
            sum = fmt::format("((({0}) % {1} + {1}) % {1})", sum, modulus);
        }
        if (range.low > largest_int || range.high < -largest_int) return "false";
        if (range.low == range.high) return fmt::format("({} == {})", sum, range.low);
        std::vector<std::string> sides;
        if (range.low > -largest_int) sides.push_back(fmt::format("{} >= {}", sum, range.low));
        if (range.high < largest_int) sides.push_back(fmt::format("{} <= {}", sum, range.high));
        return junction(sides, true);
    }

    static std::string of_values(const ValueIn& test) {
        std::vector<std::string> cases;
        for (const std::size_t value : test.values)
            cases.push_back(fmt::format("{} == {}", variable(test.variable), value));
        return junction(cases, false);
    }

    static std::string junction(const std::vector<std::string>& parts, bool intersection) {
        // Spin refuses an option of a loop that begins with a literal `true`, as an unconditional self-loop.
        if (parts.empty()) return intersection ? "(0 == 0)" : "false";
        return fmt::format("({})", fmt::join(parts, intersection ? " && " : " || "));
    }

    [[nodiscard]] std::string of_cube(const Cube& cube) const {
        std::vector<Interval> ranges(model_.states.size());
        for (const Bound& bound : cube.bounds) ranges[bound.state] = bound.range;
        std::vector<std::string> parts;
        for (const StateId state : model_.states.ids()) parts.push_back(within({{state, 1}}, ranges[state]));
        for (const ValueIn& test : cube.shared) parts.push_back(of_values(test));
        return junction(parts, true);
    }

    /// The macros of the named sets that one expression has used so far. The sets of a guard are made anew for each
    /// rule and freed again, so an address identifies a set only while that expression is being written.
    using MacrosInUse = std::map<const Named*, std::string>;

    std::string macro(const Named& set, MacrosInUse& in_use) {
        if (const auto known = in_use.find(&set); known != in_use.end()) return known->second;
        const std::string body = expression(*set.operand, in_use);
        const auto [entry, is_new] = macro_of_body_.try_emplace(body, fmt::format("SET{}", macro_of_body_.size()));
        if (is_new) macros_ += fmt::format("{}\n#define {} {}\n", comment(spell(set.name)), entry->second, body);
        return in_use[&set] = entry->second;
    }

    std::string expression(const SetExpr& set) {
        MacrosInUse in_use;
        return expression(set, in_use);
    }

    std::string expression(const SetExpr& set, MacrosInUse& in_use) {
        return std::visit(
            Overloaded{[&](const Cube& cube) { return of_cube(cube); },
                       [&](const Sum& sum) { return within(sum.terms, sum.range); },
                       [&](const Linear& form) { return within(form.terms, form.range, form.modulus); },
                       [&](const ValueIn& test) { return of_values(test); },
                       [&](const Not& form) { return fmt::format("(!{})", expression(*form.operand, in_use)); },
                       [&](const Named& form) { return macro(form, in_use); },
                       [&](const Closure& /*form*/) -> std::string { throw std::logic_error("a closure in Promela"); },
                       [&](const Junction& form) {
                           std::vector<std::string> parts;
                           for (const SetPtr& operand : form.operands) parts.push_back(expression(*operand, in_use));
                           return junction(parts, form.intersection);
                       }},
            set.form);
    }

    /// Sets a count that is 0 to any number in the range, by choosing the binary digits of what lies above `low`.
    static std::string choice(StateId state, Interval range) {
        std::string text = range.low > 0 ? fmt::format("; {} = {}", count(state), range.low) : "";
        const auto width = static_cast<std::uint64_t>(range.high - range.low);
        for (auto digit = static_cast<Count>(std::bit_floor(width)); digit > 0; digit /= 2) {
            text += fmt::format("; if :: {0} <= {1} -> {0} = {0} + {2} :: skip fi", count(state), range.high - digit,
                                digit);
        }
        return text;
    }

    std::string start() {
        std::string text = "  atomic {\n    if\n";
        for (const Box& box : boxes_) {
            text += "    :: skip";
            for (const StateId state : model_.states.ids()) text += choice(state, box.agents[state]);
            for (std::size_t id = 0; id < box.values.size(); ++id) {
                text += "; if";
                for (std::size_t value = 0; value < box.values[id].size(); ++value) {
                    if (box.values[id][value]) text += fmt::format(" :: {} = {}", variable(id), value);
                }
                text += " fi";
            }
            text += '\n';
        }
        const SetPtr source =
            size_ ? all_of({check_.query.left, size_in(model_, {*size_, *size_})}) : check_.query.left;
        return fmt::format("{}    fi\n  }};\nend_of_choice:\n  {};\n", text, expression(*source));
    }

    /// Receivers wait in separate counters until the broadcast ends, so that none receives it twice.
    [[nodiscard]] std::string hearing(const Rule& rule) const {
        std::map<StateId, std::set<std::optional<StateId>>> choices;
        for (const RuleId id : receptions_[rule.letter]) choices[*model_.rules[id].from].insert(model_.rules[id].to);
        std::string text;
        std::set<StateId> arrivals;
        for (auto& [from, targets] : choices) {
            const bool may_stay = targets.erase(from) == 1 || rule.signal == Signal::lossy;
            if (targets.empty()) continue;
            if (!may_stay && targets.size() == 1) {
                // Nobody has a choice, so all move at once. A reset is such a case.
                if (const std::optional<StateId> to = *targets.begin()) {
                    arrivals.insert(*to);
                    text += fmt::format("; h{0} = h{0} + {1}", std::size_t{*to}, count(from));
                }
                text += fmt::format("; {} = 0", count(from));
                continue;
            }
            text += "; do";
            for (const std::optional<StateId> to : targets) {
                text += fmt::format(" :: {0} > 0 -> {0}--", count(from));
                if (to) text += fmt::format("; h{}++", std::size_t{*arrivals.insert(*to).first});
            }
            text += may_stay ? " :: break od" : " :: else -> break od";
        }
        for (const StateId state : arrivals) {
            text += fmt::format("; {0} = {0} + h{1}; h{1} = 0", count(state), std::size_t{state});
        }
        return text;
    }

    std::string step(const Rule& rule) {
        const Weights sources = rule.sources();
        if (std::ranges::any_of(sources, [&](Term term) { return term.coefficient > most_total_; })) return "false";
        std::string text = expression(*enabled_set(rule));
        for (const auto [state, movers] : sources) text += fmt::format("; {0} = {0} - {1}", count(state), movers);
        if (rule.is_broadcast()) text += hearing(rule);
        for (const auto [id, value] : rule.writes) text += fmt::format("; {} = {}", variable(id), std::size_t{value});
        for (const auto [state, movers] : rule.targets())
            text += fmt::format("; {0} = {0} + {1}", count(state), movers);
        if (growth_of(rule) > 0) text += "; assert(FITS)";
        // Spin refuses a loop that does nothing.
        return text.find(';') == std::string::npos ? "false" : text;
    }

    const Model& model_;
    Check check_;
    std::optional<Count> size_;
    std::vector<std::vector<RuleId>> receptions_;
    ExportSize written_;
    std::vector<Box> boxes_;
    Count most_total_ = 0;
    bool grows_ = false;
    std::map<std::string, std::string> macro_of_body_;
    std::string macros_;
};

}  // namespace

std::string write_promela(const Document& document, std::optional<Count> size) {
    return refusing_overflow(document, [&] { return PromelaWriter(document, size).write(); });
}

}  // namespace recount::formats
