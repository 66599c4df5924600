// Promela for Spin: one counter for each state, which is the encoding that suits Spin best for identical agents.
// The user's names appear in comments only.

#include <fmt/format.h>

#include <map>
#include <set>

#include "formats/exports.hpp"
#include "model/syntax.hpp"

namespace recount::formats {
namespace {

constexpr Count largest_int = INT32_MAX;

std::string comment(std::string text) {
    for (const char* pair : {"*/", "/*", "??"}) {
        for (std::size_t at = 0; (at = text.find(pair, at)) != std::string::npos;) text.insert(++at, " ");
    }
    return fmt::format("/* {} */", printable(text));
}

class PromelaWriter {
public:
    PromelaWriter(const Document& document, std::optional<Count> size)
        : model_(document.model), check_(required_reachability_check(document)), size_(size) {
        // Any cube around the initial set will do, since each choice is tested against the set itself.
        const Box all{std::vector(model_.states.size(), any_count), std::vector(model_.register_values(), true)};
        boxes_ = as_boxes(model_, *check_.query.left, 100).value_or(std::vector{all});
        for (Box& box : boxes_) {
            if (size) box = narrowed_to_size(box, *size);
            Interval total;
            for (const Interval range : box.agents) total = total + range;
            most_agents_ = std::max(most_agents_, size.value_or(total.high));
        }
        std::erase_if(boxes_, [](const Box& box) { return box.empty(); });
        if (most_agents_ == unbounded) {
            throw InputError(check_.where, "Spin needs a fixed number of agents; give one with --size");
        }
        fits(most_agents_);
    }

    std::string write() {
        std::string text = comment(check_.text) + '\n' +
                           comment(fmt::format("The assertion fails exactly if the target is reached {}.",
                                               size_ ? "with " + plural(*size_, "agent") : "from the initial set")) +
                           '\n';
        const char* type = most_agents_ <= UINT8_MAX ? "byte" : most_agents_ <= INT16_MAX ? "short" : "int";
        for (const StateId state : model_.states.ids()) {
            text += fmt::format("{} {}; {}\n", type, count(state), comment(spell(model_.states[state])));
        }
        std::set<StateId> arrivals;
        for (const Rule& rule : model_.rules) {
            if (rule.action == Action::receive && rule.from != rule.to) arrivals.insert(rule.to);
        }
        for (const StateId state : arrivals) text += fmt::format("{} h{};\n", type, std::size_t{state});
        if (model_.has_register()) {
            text += fmt::format("{} reg;\n", model_.symbols.size() <= UINT8_MAX ? "byte" : "int");
        }
        std::string body = "\nactive proctype crowd() {\n" + start();
        body += fmt::format("end:\n  do\n  :: {} -> assert(false)\n", expression(*check_.query.right));
        const auto receptions = receptions_by_letter(model_.rules, model_.symbols.size());
        for (const Rule& rule : model_.rules) {
            if (rule.action == Action::receive) continue;
            body +=
                fmt::format("  {}\n  :: atomic {{ {} }}\n", comment(spell(model_, rule)),
                            step(rule, rule.action == Action::send ? receptions[rule.symbol] : std::vector<Rule>{}));
        }
        return text + macros_ + body + "  od\n}\n";
    }

private:
    static std::string count(StateId state) { return fmt::format("c{}", std::size_t{state}); }

    void fits(Count number) const {
        if (number > largest_int) {
            throw InputError(check_.where, "a count or sum of this check does not fit in Promela's 32 bits");
        }
    }

    [[nodiscard]] std::string within(const std::vector<Term>& terms, Interval range) const {
        std::string sum = terms.empty() ? "0" : "";
        for (const auto [state, factor] : terms) {
            fits(factor);
            fits(factor * most_agents_);
            sum += fmt::format("{}{}{}", sum.empty() ? "" : " + ", factor == 1 ? "" : fmt::format("{} * ", factor),
                               count(state));
        }
        if (range.low > largest_int) return "false";
        if (range.low == range.high) return fmt::format("({} == {})", sum, range.low);
        return range.high >= largest_int ? fmt::format("({} >= {})", sum, range.low)
                                         : fmt::format("({0} >= {1} && {0} <= {2})", sum, range.low, range.high);
    }

    static std::string junction(const std::vector<std::string>& parts, bool intersection) {
        if (parts.empty()) return intersection ? "true" : "false";
        return fmt::format("({})", fmt::join(parts, intersection ? " && " : " || "));
    }

    [[nodiscard]] std::string of_cube(const Cube& cube) const {
        std::vector<Interval> ranges(model_.states.size());
        for (const Bound& bound : cube.bounds) ranges[bound.state] = bound.range;
        std::vector<std::string> parts;
        for (const StateId state : model_.states.ids()) parts.push_back(within({{state, 1}}, ranges[state]));
        std::vector<std::string> values;
        for (const SymbolId value : cube.values) values.push_back(fmt::format("reg == {}", std::size_t{value}));
        if (!values.empty()) parts.push_back(junction(values, false));
        return junction(parts, true);
    }

    std::string macro(const Named& set) {
        if (const auto known = names_.find(&set); known != names_.end()) return known->second;
        const std::string body = expression(*set.operand);
        const std::string name = fmt::format("SET{}", names_.size());
        macros_ += fmt::format("{}\n#define {} {}\n", comment(spell(set.name)), name, body);
        return names_[&set] = name;
    }

    std::string expression(const SetExpr& set) {
        return std::visit(
            Overloaded{[&](const Cube& cube) { return of_cube(cube); },
                       [&](const Sum& sum) { return within(sum.terms, sum.range); },
                       [&](const RegisterIs& test) { return fmt::format("(reg == {})", std::size_t{test.value}); },
                       [&](const Not& form) { return fmt::format("(!{})", expression(*form.operand)); },
                       [&](const Named& form) { return macro(form); },
                       [&](const Closure& /*form*/) -> std::string { throw std::logic_error("a closure in Promela"); },
                       [&](const Junction& form) {
                           std::vector<std::string> parts;
                           for (const SetPtr& operand : form.operands) parts.push_back(expression(*operand));
                           return junction(parts, form.intersection);
                       }},
            set.form);
    }

    std::string start() {
        std::string text = "  atomic {\n    if\n";
        for (const Box& box : boxes_) {
            text += "    :: skip";
            for (const StateId state : model_.states.ids()) {
                const auto [low, high] = box.agents[state];
                if (low > 0) text += fmt::format("; {} = {}", count(state), low);
                if (low < high) text += fmt::format("; do :: {0} < {1} -> {0}++ :: break od", count(state), high);
            }
            std::string values;
            for (std::size_t value = 0; value < box.values.size(); ++value) {
                values += box.values[value] ? fmt::format(" :: reg = {}", value) : "";
            }
            text += model_.has_register() ? fmt::format("; if{} fi\n", values) : "\n";
        }
        const SetPtr source =
            size_ ? all_of({check_.query.left, size_in(model_, {*size_, *size_})}) : check_.query.left;
        return fmt::format("{}    fi\n  }};\nend_of_choice:\n  {};\n", text + (boxes_.empty() ? "    :: skip\n" : ""),
                           boxes_.empty() ? "false" : expression(*source));
    }

    static std::string step(const Rule& rule, const std::vector<Rule>& receptions) {
        std::string text = count(rule.from) + " > 0";
        if (rule.action == Action::observe) {
            text += fmt::format(" && {} > {}", count(rule.observed), rule.observed == rule.from ? 1 : 0);
        }
        if (rule.action == Action::read) text += fmt::format(" && reg == {}", std::size_t{rule.symbol});
        text += fmt::format(" -> {}--; ", count(rule.from));
        std::set<StateId> arrivals;
        for (const Rule& heard : receptions) {
            text +=
                fmt::format("do :: {0} > 0 -> {0}--; h{1}++ :: break od; ", count(heard.from), std::size_t{heard.to});
            arrivals.insert(heard.to);
        }
        for (const StateId state : arrivals) {
            text += fmt::format("{0} = {0} + h{1}; h{1} = 0; ", count(state), std::size_t{state});
        }
        if (rule.action == Action::write) text += fmt::format("reg = {}; ", std::size_t{rule.symbol});
        return text + count(rule.to) + "++";
    }

    const Model& model_;
    const Check& check_;
    std::optional<Count> size_;
    std::vector<Box> boxes_;
    Count most_agents_ = 0;
    std::map<const Named*, std::string> names_;
    std::string macros_;
};

}  // namespace

std::string write_promela(const Document& document, std::optional<Count> size) {
    return PromelaWriter(document, size).write();
}

}  // namespace recount::formats
