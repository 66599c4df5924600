#include "language/writer.hpp"

#include <fmt/format.h>

#include <utility>

#include "language/syntax/rule_syntax.hpp"
#include "model/analysis/classes.hpp"
#include "model/printing.hpp"
#include "support/limits.hpp"

namespace recount::language {
namespace {

std::string state_lines(std::string_view keyword, const Model& model, const std::vector<StateId>& states) {
    constexpr std::size_t width = 100;
    std::string text;
    std::string line(keyword);
    for (const StateId state : states) {
        if (line.size() > width) text += std::exchange(line, keyword) + '\n';
        line += ' ' + spell(model, state);
    }
    return text + line + '\n';
}

std::string variable_lines(const Model& model) {
    std::string text;
    for (const VariableId variable : model.variable_names.ids()) {
        const Domain& domain = model.domain(variable);
        if (model.has_register && variable == 0) {
            text += "values";
            for (const std::string& value : domain.names.names()) text += ' ' + spell(value);
        } else {
            text += fmt::format("shared {}: {} = {}", spell(model, variable), spell_domain(domain),
                                spell(model, variable, model.variables[variable].initial));
        }
        text += '\n';
    }
    for (const StateId id : model.counter_ids()) {
        const auto [initial, is_parameter] = model.counter(id);
        text += is_parameter ? fmt::format("param {}\n", spell(model, id))
                             : fmt::format("shared {}: 0.. = {}\n", spell(model, id), initial);
    }
    return text;
}

/// All that spelling needs, with no families, so that their members are written in quotes.
Model flat_names(const Document& document) {
    const Model& model = document.model;
    Model names{.states = model.states,
                .counters = model.counters,
                .letters = model.letters,
                .variable_names = model.variable_names,
                .variables = model.variables,
                .has_register = model.has_register};
    for (const SetPtr& set : document.sets) names.set_names.intern(set->as<Named>()->name);
    return names;
}

/// A `const` statement, with the given values in place of its own.
std::string with_overrides(const Source& source, const std::vector<Token>& tokens, const Constants& overrides) {
    std::string text;
    std::size_t copied = tokens.front().offset;
    for (std::size_t i = 1; i + 1 < tokens.size(); ++i) {
        const auto given = tokens[i + 1].is("=") ? overrides.find(std::string(tokens[i].text)) : overrides.end();
        if (given == overrides.end()) continue;
        text += source.text().substr(copied, tokens[i + 2].offset - copied) + std::to_string(given->second);
        std::size_t end = i + 2;
        while (end + 1 < tokens.size() && (end + 2 == tokens.size() || !tokens[end + 2].is("="))) ++end;
        copied = tokens[end - 1].end;
    }
    return text + source.text().substr(copied, tokens.back().end - copied);
}

/// `Model::families` does not tell, since it leaves out the families that are printed in quotes.
bool has_indices(const Document& document) {
    if (!document.source || document.source->text().find('[') == std::string::npos) return false;
    std::vector<Token> tokens;
    for (Lexer lexer(*document.source, true); lexer.next(tokens);) {
        if (std::ranges::any_of(tokens, [](const Token& token) { return token.is("["); })) return true;
    }
    return false;
}

}  // namespace

std::string write_language(const Document& document, const std::vector<std::string>& comment) {
    const Model& model = document.model;
    const Model names = flat_names(document);
    std::string text;
    for (const std::string& line : comment) text += "# " + printable(line) + '\n';
    if (const auto kind = class_of(model); kind && (model.variables.empty() || model.has_register)) {
        text += fmt::format("model {}\n", name_of(*kind));
    }
    std::vector<StateId> states = model.states.ids();
    states.resize(model.agent_states());
    text += state_lines("states", names, states) + variable_lines(names);
    for (const Rule& rule : model.rules) {
        if (!rule.is_implied()) text += spell(names, rule) + '\n';
        // Rules share their lists of updates, so a small model can have a text of any length.
        if (text.size() > limits::file_bytes) {
            throw InputError({document.file}, fmt::format("the flat model is above the limit of {} MiB for a file",
                                                          limits::file_bytes >> 20));
        }
    }
    if (const auto& protocol = model.protocol) {
        text += state_lines("input", names, protocol->inputs) + state_lines("accept", names, protocol->accepting);
        if (protocol->min_size != 1) text += fmt::format("min-size {}\n", protocol->min_size);
    }
    if (!document.sets.empty() || !document.checks.empty()) text += '\n';
    for (const SetPtr& set : document.sets) {
        text += fmt::format("set {} = {}\n", spell(names, *set), spell(names, *set->as<Named>()->operand));
    }
    for (const Check& check : document.checks) {
        text += fmt::format("check {}: {}\n", spell(check.name), spell(names, check.query));
    }
    return text;
}

std::string write_with_families(const Document& document) {
    const Declarations& declared = document.declarations;
    // No statement of the language fixes a parameter.
    const auto is_parameter = [&](const auto& given) {
        return document.model.variable_names.find(given.first).has_value();
    };
    if ((declared.constants.empty() && declared.types.empty() && !has_indices(document)) ||
        std::ranges::any_of(declared.overrides, is_parameter)) {
        return write_language(document, {});
    }
    const Source& source = *document.source;
    std::string text;
    std::size_t copied = 0;
    std::vector<Token> tokens;
    for (Lexer lexer(source, true); lexer.next(tokens);) {
        const bool is_check = tokens.front().is_word("check");
        if (is_rule(tokens) || (!is_check && !tokens.front().is_word("const"))) continue;
        text += source.text().substr(copied, tokens.front().offset - copied);
        if (!is_check) text += with_overrides(source, tokens, declared.overrides);
        copied = is_check ? std::min(source.text().find('\n', tokens.back().end), source.text().size() - 1) + 1
                          : tokens.back().end;
    }
    text += source.text().substr(copied);
    if (!text.ends_with('\n')) text += '\n';
    for (const Check& check : document.checks) text += fmt::format("check {}: {}\n", spell(check.name), check.text);
    return text;
}

}  // namespace recount::language
