#include "language/warnings/rule_review.hpp"

#include <fmt/format.h>

#include "language/warnings/review.hpp"
#include "model/printing.hpp"
#include "support/limits.hpp"
#include "support/suggest.hpp"

namespace recount::language {
namespace {

Location action_at(const Source& source, std::size_t statement) {
    Lexer lexer(source, true);
    lexer.seek(statement);
    std::vector<Token> tokens;
    lexer.next(tokens);
    return source.at((std::ranges::find_if(tokens, [](const Token& token) { return token.is(":"); }) + 1)->offset);
}

}  // namespace

bool review_rule(const RuleSyntax& rule, const std::vector<Variable>& variables, const Source& source,
                 Vocabulary& vocabulary) {
    Review review(source, vocabulary, variables, Role::guard);
    bool amiss = review.part(rule.operand);
    if (rule.guard) amiss = review.part(*rule.guard) || amiss;
    for (const Node& binding : rule.bindings) amiss = review.part(binding) || amiss;
    for (const RuleSyntax::Assignment& assignment : rule.assignments) review.part(assignment.variable);
    return amiss;
}

/// The value of which the variable's name is probably a typo; or the constant, if the name has a capital.
std::optional<std::string> VariableReview::intended(const Variable& variable) const {
    const std::string_view name = variable.name->text;
    if (name.size() == 1) return std::nullopt;
    // Among names of two letters, one that differs is no sign of a typo.
    auto value = nearest_name(name, variable.places.front()->names.names());
    if (value && (name.size() > 2 || lower_case(*value) == lower_case(name))) return value;
    if (lower_case(name) == name) return std::nullopt;
    std::vector<std::string> constants;
    for (const auto& [constant, value] : vocabulary_.declarations().constants) constants.push_back(constant);
    return nearest_name(name, constants);
}

void VariableReview::note(const RuleSyntax& rule, const std::vector<Variable>& variables) {
    for (const Variable& variable : variables) {
        if (variable.name->text == "_") continue;
        const std::string name = spell(variable.name->text);
        if (!variable.inferred) {
            if (variable.uses > 1 || std::ranges::count(rule.bindings, variable.name, &Node::token) == 0) continue;
            vocabulary_.warn(source_, *variable.name, fmt::format("the variable {} is never used", name));
        } else if (const std::optional<std::string> meant = intended(variable)) {
            vocabulary_.warn(source_, *variable.name,
                             fmt::format("{} is not declared, so it is a variable and stands for every value; did you "
                                         "mean '{}'?",
                                         name, printable(*meant)));
        } else if (variable.uses == 1) {
            used_once_.emplace_back(variable.name->offset, name);
        }
    }
}

void VariableReview::finish() {
    if (used_once_.empty()) return;
    constexpr std::size_t most_listed = 12;
    std::string others;
    for (std::size_t i = 1; i < std::min(used_once_.size(), most_listed); ++i) {
        others += fmt::format("{}{} in line {}", i == 1 ? "; so are " : ", ", used_once_[i].second,
                              source_.at(used_once_[i].first).line);
    }
    if (used_once_.size() > most_listed) others += fmt::format(", and {} more", used_once_.size() - most_listed);
    if (used_once_.size() == 2) others.replace(0, std::string_view("; so are").size(), "; so is");
    vocabulary_.warn(source_, {.offset = used_once_.front().first},
                     fmt::format("{} is used once, so it stands for any value{}; if that is meant, write _",
                                 used_once_.front().second, others));
}

void warn_of_coefficients(const Source& source, Document& document) {
    const Model& model = document.model;
    const auto digits_of = [](const std::string& name) {
        return std::min(name.find_first_not_of("0123456789"), name.size());
    };
    const auto is_numeral = [&](const std::string& name) { return digits_of(name) == name.size(); };
    const auto numerals = std::ranges::count_if(model.states.names(), is_numeral);
    std::map<std::string, std::string, std::less<>> doubts;
    for (const std::string& name : model.states.names()) {
        const std::size_t digits = digits_of(name);
        if (name == "0" && numerals == 1) doubts[name] = "() for a side without agents";
        if (digits == 0 || name[0] == '0' || (name[0] == '1' && digits == 1) || !model.find_state(name.substr(digits)))
            continue;
        doubts[name] = fmt::format("{0}*{1} for {0} agents in {1}", name.substr(0, digits), name.substr(digits));
    }
    std::vector<Token> tokens;
    for (Lexer lexer(source, true);
         !doubts.empty() && document.warnings.size() < limits::warnings && lexer.next(tokens);) {
        if (!is_rule(tokens)) continue;
        for (const Token& token : std::span(tokens).first(length_of_sides(tokens))) {
            if (token.is("[")) break;
            const auto doubt = doubts.find(token.text);
            if (token.kind != Token::Kind::word || doubt == doubts.end() || (&token)[1].is("*")) continue;
            document.warnings.push_back(
                {source.at(token.offset),
                 fmt::format("{0} is read as the name of a state; write {1}, or \"{0}\" if the state is meant",
                             token.text, doubt->second)});
            doubts.erase(doubt);
        }
    }
}

void warn_of_unmatched(const Source& source, Document& document) {
    const Model& model = document.model;
    // The letters, then the values of the register.
    const std::size_t first_value = model.letters.size();
    std::vector<bool> provided(first_value + (model.has_register ? model.domain({}).size : 0));
    if (model.has_register) provided[first_value] = true;
    for (const Rule& rule : model.rules) {
        if (rule.as_written().is_broadcast()) provided[rule.as_written().letter] = true;
        if (model.has_register && !rule.writes.empty() && rule.writes.front().variable == 0) {
            provided[first_value + rule.writes.front().value] = true;
        }
    }
    const auto awaited = [&](const Rule& rule) {
        return rule.is_reception() ? std::size_t{rule.letter} : first_value + rule.shorthand.operand;
    };
    const auto waits_in_vain = [&](const Rule& rule) {
        return (rule.is_reception() || rule.shorthand.kind == Shorthand::Kind::read) && !provided[awaited(rule)];
    };
    for (std::size_t begin = 0, end = 0; begin < model.rules.size() && document.warnings.size() < limits::warnings;
         begin = end) {
        bool unmatched = true;
        for (; end < model.rules.size() && document.rule_offsets[end] == document.rule_offsets[begin]; ++end) {
            unmatched = unmatched && waits_in_vain(model.rules[end]);
        }
        if (!unmatched) continue;
        const Rule& rule = model.rules[begin];
        provided[awaited(rule)] = true;  // Warn only once of each letter or value.
        document.warnings.push_back(
            {action_at(source, document.rule_offsets[begin]),
             rule.is_reception()
                 ? fmt::format("the letter {} is received but never sent", spell(model, rule.letter))
                 : fmt::format("the value {} is read, but it is never written and is not the initial one",
                               spell(model, {}, ValueId{rule.shorthand.operand}))});
    }
}

}  // namespace recount::language
