#include "language/warnings/unmatched.hpp"

#include <fmt/format.h>

#include "language/syntax/lexer.hpp"
#include "model/printing.hpp"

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

void warn_of_unmatched(const Source& source, Document& document) {
    constexpr std::size_t most_warnings = 100;
    const Model& model = document.model;
    // The letters, then the values of the register.
    const std::size_t first_value = model.letters.size();
    std::vector<bool> provided(first_value + (model.has_register ? model.domain({}).size : 0));
    if (model.has_register) provided[first_value] = true;
    for (const Rule& rule : model.rules) {
        if (rule.is_broadcast()) provided[rule.letter] = true;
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
    for (std::size_t begin = 0, end = 0; begin < model.rules.size() && document.warnings.size() < most_warnings;
         begin = end) {
        bool unmatched = true;
        for (; end < model.rules.size() && document.rule_offsets[end] == document.rule_offsets[begin]; ++end) {
            unmatched = unmatched && waits_in_vain(model.rules[end]);
        }
        if (!unmatched) continue;
        const Rule& rule = model.rules[begin];
        provided[awaited(rule)] = true;  // Once is enough.
        document.warnings.push_back(
            {action_at(source, document.rule_offsets[begin]),
             rule.is_reception()
                 ? fmt::format("the letter {} is received but never sent", spell(model, rule.letter))
                 : fmt::format("the value {} is read, but it is never written and is not the initial one",
                               spell(model, {}, ValueId{rule.shorthand.operand}))});
    }
}

}  // namespace recount::language
