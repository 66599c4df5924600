// Statements may come in any order, so the declarations are collected first. Rules can be millions, and are not kept:
// the text is read again for them. Sets and checks come last, when every state and rule is known.
//
// How much the rules and sets expand to shows only as they are expanded. So the first reading stops keeping them at a
// fraction of the limit, and only counts the rest. A file beyond the limit is then refused before it has filled the
// memory, and one between that fraction and the limit is read a second time.

#include "language/reader.hpp"

#include <fmt/format.h>

#include <set>
#include <utility>

#include "language/advice/advice.hpp"
#include "language/declarations.hpp"
#include "language/expansion/rules.hpp"
#include "language/expansion/sets.hpp"
#include "language/queries.hpp"
#include "language/syntax/keywords.hpp"
#include "language/warnings/rule_review.hpp"
#include "model/analysis/classes.hpp"
#include "model/printing.hpp"
#include "support/limits.hpp"
#include "support/suggest.hpp"

namespace recount::language {
namespace {

class LanguageReader {
public:
    LanguageReader(const Source& source, const Constants& overrides, std::size_t kept_terms)
        : source_(source), lexer_(source, true) {
        vocabulary_.kept_terms = kept_terms;
        document_.file = source.name();
        document_.declarations.overrides = overrides;
    }

    /// Nothing if the text expands to more than the terms that may be kept.
    std::optional<Document> read() {
        for (std::vector<Token> tokens; lexer_.next(tokens);) {
            note_quotes(tokens);
            is_rule(tokens) ? note_rule(tokens) : keep(std::exchange(tokens, {}));
        }
        declarations();
        for (Cursor cursor : lines_["set"]) {
            const Token& name = cursor.name("a name for the set");
            cursor.expect("=");
            vocabulary_.declare(name, cursor);
            model_.set_names.intern(name.text);
        }
        rules();
        protocol();
        if (lines_["states"].empty()) warn_of_coefficients(source_, document_);
        declarer_.check_names();
        print_irregular_families_in_quotes();
        sets_and_checks();
        if (!vocabulary_.has_kept_all()) return std::nullopt;
        std::ranges::move(vocabulary_.warnings, std::back_inserter(document_.warnings));
        std::ranges::stable_sort(document_.warnings, {}, [](const Diagnostic& warning) { return warning.where.line; });
        document_.source = std::make_shared<const Source>(source_);
        return std::move(document_);
    }

private:
    void note_quotes(const std::vector<Token>& tokens) {
        for (const Token& token : tokens) {
            if (token.kind != Token::Kind::quoted || token.text.find('[') == std::string_view::npos) continue;
            quoted_families_.intern(token.text.substr(0, token.text.find('[')));
        }
    }

    void note_rule(const std::vector<Token>& tokens) {
        constexpr std::size_t with_action = 7;
        rule_starts_.push_back(static_cast<std::uint32_t>(tokens.front().offset));
        has_long_rules_ =
            has_long_rules_ || (tokens.size() != 4 && (tokens.size() != with_action || !tokens[3].is(":")));
    }

    void keep(std::vector<Token> statement) {
        static const std::vector<std::string> keywords(statement_keywords.begin(), statement_keywords.end());
        const std::vector<Token>& tokens = statements_.emplace_back(std::move(statement));
        Cursor cursor(source_, tokens);
        for (const std::string& keyword : keywords) {
            if (keyword == "min-size" ? !cursor.skip_words("min", "size") : !cursor.skip_word(keyword)) continue;
            const bool of_protocol = keyword == "input" || keyword == "accept" || keyword == "min-size";
            return lines_[of_protocol ? "protocol" : keyword].push_back(of_protocol ? Cursor(source_, tokens) : cursor);
        }
        if (!tokens[0].is_name()) cursor.expected("a rule or a statement");
        if (tokens[1].is("-") || tokens[1].is(">") || tokens[1].is("=")) {
            cursor.fail(tokens[1], "expected '->'; a name with other signs in it needs double quotes");
        }
        if (tokens[0].is_one_of({"if", "do", "for"})) {
            cursor.fail(tokens[0], "a rule ends with its line, unless a bracket is open");
        }
        if (tokens[1].is("[") || tokens[1].is(",")) cursor.fail(tokens[0], "this rule has no '->'");
        cursor.fail(tokens[0], unknown_name("statement", tokens[0].text, keywords));
    }

    void declarations() {
        for (const Cursor& cursor : lines_["model"]) model_kind(cursor);
        for (const Cursor& cursor : lines_["param"]) declarer_.parameters(cursor);
        for (const Cursor& cursor : lines_["const"]) declarer_.constants(cursor);

        std::vector<std::string> constants;
        for (const auto& [name, value] : document_.declarations.constants) constants.push_back(name);
        constants.insert(constants.end(), vocabulary_.parameters.begin(), vocabulary_.parameters.end());
        for (const auto& [name, value] : document_.declarations.overrides) {
            if (!document_.declarations.constants.contains(name)) {
                throw InputError({source_.name()}, unknown_name("constant", name, constants));
            }
        }
        for (const Cursor& cursor : lines_["type"]) declarer_.types(cursor);
        declarer_.register_values(lines_["values"]);
        for (const Cursor& cursor : lines_["states"]) declarer_.states(cursor);
        for (const Cursor& cursor : lines_["shared"]) declarer_.shared(cursor);
        declarer_.check_names();
        check_variables();
    }

    void model_kind(Cursor cursor) {
        for (const ModelKind kind : {ModelKind::rbn, ModelKind::asms, ModelKind::io}) {
            if (!cursor.skip_word(name_of(kind))) continue;
            if (model_.declared_kind.value_or(kind) != kind) {
                cursor.fail(cursor.first(), fmt::format("the model is already {}", name_of(*model_.declared_kind)));
            }
            model_.declared_kind = kind;
            return cursor.expect_end();
        }
        cursor.expected("rbn, asms or io");
    }

    void check_variables() {
        const bool asms = model_.declared_kind == ModelKind::asms;
        if (model_.declared_kind && declarer_.has_counters()) {
            source_.fail(lines_["model"].back().first().offset,
                         fmt::format("'model {}' has no counter and no parameter; remove this line to allow them",
                                     name_of(*model_.declared_kind)));
        }
        if (!model_.declared_kind || model_.variables.size() == (asms ? 1 : 0)) return;
        if (model_.variables.empty()) {
            source_.fail(lines_["model"].back().first().offset,
                         "an asms model needs a 'values' line; the first value is the initial one");
        }
        source_.fail(lines_[lines_["shared"].empty() ? "values" : "shared"].back().first().offset,
                     fmt::format("'model {}' has {} shared variable; remove that line to allow more",
                                 name_of(*model_.declared_kind), asms ? "one" : "no"));
    }

    template <class Visit>
    void each_rule(const Visit& visit) {
        std::vector<Token> tokens;
        Lexer lexer(source_, true);
        for (const std::uint32_t start : rule_starts_) {
            lexer.seek(start);
            lexer.next(tokens);
            Cursor cursor(source_, tokens);
            visit(parse_rule(cursor, vocabulary_));
        }
    }

    void rules() {
        const bool declared = !lines_["states"].empty();
        const auto add_states = [&](const RuleSyntax& rule) {
            for (const auto* side : {&rule.sources, &rule.targets}) {
                for (const RuleSyntax::Movers& movers : *side) add_state(movers.state);
            }
            if (rule.shorthand == Shorthand::Kind::sees) add_state(rule.operand);
        };
        RuleExpander expander(source_, vocabulary_, document_);
        vocabulary_.rules_are_known = false;
        // Extra passes: a guard may name a state that only a later rule introduces, and the instances are counted
        // before any is built.
        if ((has_long_rules_ || declarer_.has_counters()) && !declared) {
            each_rule(add_states);
            protocol();
            declarer_.check_names();
        }
        declarer_.add_counters();
        if (has_long_rules_) each_rule([&](RuleSyntax rule) { expander.count(std::move(rule)); });
        model_.rules.reserve(std::min(rule_starts_.size(), limits::rules));
        vocabulary_.quotas = {};
        each_rule([&](RuleSyntax rule) {
            if (!declared) add_states(rule);
            expander.expand(std::move(rule));
        });
        expander.finish();
        for (const std::string& family : expander.letters_with_local_values().names()) quoted_families_.intern(family);
        vocabulary_.rules_are_known = true;
        warn_of_unmatched(source_, document_);
        expander.add_implied_receptions();
        std::vector<std::uint32_t> offsets;
        for (const RuleId kept : remove_repeated_rules(model_.rules)) offsets.push_back(document_.rule_offsets[kept]);
        document_.rule_offsets = std::move(offsets);
    }

    void add_state(const Node& name) {
        if (name.operands.empty()) declarer_.add_state(*name.token);
    }

    void protocol() {
        const std::vector<Cursor>& lines = lines_["protocol"];
        if (lines.empty()) return;
        Protocol protocol;
        std::optional<Count> min_size;
        for (Cursor cursor : lines) {
            if (cursor.skip_words("min", "size")) {
                const Token& first = cursor.peek();
                protocol.min_size = declarer_.number(cursor);
                if (protocol.min_size < 1) cursor.fail(first, "min-size is at least 1: an empty crowd has no output");
                if (min_size && min_size != protocol.min_size) cursor.fail(cursor.first(), "min-size is given twice");
                min_size = protocol.min_size;
                cursor.expect_end();
                continue;
            }
            std::vector<StateId>& list = cursor.take().is_word("input") ? protocol.inputs : protocol.accepting;
            for (; !cursor.at_end(); cursor.skip(",")) {
                if (lines_["states"].empty() && cursor.peek().is_name() && !cursor.peek(1).is("["))
                    declarer_.add_state(cursor.peek());
                for (const StateId state : parse_states(cursor, vocabulary_)) list.push_back(state);
            }
        }
        if (protocol.inputs.empty()) {
            source_.fail(lines.front().first().offset, "a protocol needs an 'input' line with a state");
        }
        model_.protocol = std::move(protocol);
    }

    /// Two kinds of name would not read back if they were printed bare: one such as "a[x y]", which only looks like a
    /// member of the family a, and a letter such as m[red], where only its own rule knows the value red. Their whole
    /// family is printed in quotes, which always reads back.
    void print_irregular_families_in_quotes() {
        const NameTable<std::uint32_t> families = std::exchange(model_.families, {});
        for (const std::string& family : families.names()) {
            if (!quoted_families_.find(family)) model_.families.intern(family);
        }
    }

    void sets_and_checks() {
        for (const Cursor& cursor : lines_["set"]) vocabulary_.set(source_, cursor.peek(), 0);
        document_.sets = vocabulary_.parsed();
        std::set<std::string> taken;
        for (Cursor cursor : lines_["check"]) {
            const Token& first = cursor.peek();
            const Check& check = document_.checks.emplace_back(parse_check(cursor, vocabulary_, taken.size() + 1));
            if (!taken.insert(check.name).second)
                cursor.fail(first, fmt::format("two checks are named {}", spell(check.name)));
        }
    }

    const Source& source_;
    Lexer lexer_;
    Document document_;
    Model& model_ = document_.model;
    Vocabulary vocabulary_{document_};
    Declarer declarer_{source_, vocabulary_, document_};
    std::deque<std::vector<Token>> statements_;
    std::map<std::string, std::vector<Cursor>> lines_;  ///< By keyword: a cursor into each statement.
    std::vector<std::uint32_t> rule_starts_;
    NameTable<std::uint32_t> quoted_families_;  ///< The families that are printed in quotes.
    bool has_long_rules_ = false;               ///< Some rule is longer than `p -> q : !a`.
};

}  // namespace

Document read_language(const Source& source, const Constants& overrides) try {
    constexpr std::size_t kept_at_first = limits::expanded_terms / 8;
    std::optional<Document> document = LanguageReader(source, overrides, kept_at_first).read();
    if (!document) document = LanguageReader(source, overrides, limits::expanded_terms).read();
    return std::move(document.value());
} catch (const InputError& error) {
    throw with_advice(error, source, true);
}

}  // namespace recount::language
