#include <set>

#include "reference/tree.hpp"

namespace recount::reference {
namespace {

/// One grammar serves numbers, sets and properties; the reader refuses what stands in the wrong place.
class TreeParser {
public:
    /// `own` gathers the user's names, which win over keywords where both could stand.
    TreeParser(const std::vector<Node>& tokens, std::set<std::string>& own) : tokens_(tokens), own_(own) {}

    Node statement() {
        Node result = std::ranges::count(tokens_, "->", &Node::op) > 0 ? rule() : declaration();
        require(peek().is("end"), "the statement goes on");
        return result;
    }

private:
    using Reader = Node (TreeParser::*)();

    [[nodiscard]] const Node& peek(std::size_t ahead = 0) const {
        return next_ + ahead < tokens_.size() ? tokens_[next_ + ahead] : end_;
    }
    bool accept(std::string_view text) {
        const bool found = peek().is(text) || peek().spells(text);
        next_ += found ? 1 : 0;
        return found;
    }
    bool accept_prefix(std::string_view keyword) {
        return !own_.contains(peek().text) && !peek(1).is("}") && !peek(1).is(",") && accept(keyword);
    }
    void expect(std::string_view text) { require(accept(text), "a word or a sign is missing"); }
    Node after(std::string_view text, Reader read) {
        expect(text);
        return (this->*read)();
    }
    Node before(Node node, std::string_view text) {
        expect(text);
        return node;
    }
    Node list(std::string op, Reader read, bool commas_needed = true) {
        Node result{std::move(op), {(this->*read)()}};
        while (accept(",") || (!commas_needed && peek().is_name())) result.parts.push_back((this->*read)());
        return result;
    }

    Node name() {
        require(peek().is_name(), "a name is missing");
        return tokens_[next_++];
    }
    Node indexed() {
        Node result = name();
        if (accept("[")) result.parts = before(list("", &TreeParser::range), "]").parts;
        return result;
    }
    Node declared() {
        own_.insert(peek().text);
        return indexed();
    }
    Node range() {
        if (accept("{")) return before(list("list", &TreeParser::sum), "}");
        Node low = sum();
        if (!accept("..")) return low;
        const bool is_open = peek().is(",") || peek().is("}") || peek().is("=") || peek().is("end");
        return is_open ? Node{"from", {low}} : Node{"..", {low, sum()}};
    }
    Node binding() { return {"in", {name(), after("in", &TreeParser::range)}}; }
    Node entry() { return {":", {before(indexed(), ":"), accept("*") ? Node{"any"} : range()}}; }

    Node primary() {
        if (accept("(")) return before(formula(), ")");
        if (accept("{")) return accept("}") ? Node{"cube"} : before(list("cube", &TreeParser::entry), "}");
        for (const char* word : {"min", "max"}) {
            if (peek(1).is("(") && accept(word)) {
                return {word, {after("(", &TreeParser::sum), before(after(",", &TreeParser::sum), ")")}};
            }
        }
        for (const char* word : {"post", "pre"}) {
            if (peek(1).is("*") && accept_prefix(word)) return {word, {after("*", &TreeParser::primary)}};
        }
        for (const char* word : {"exists", "forall"}) {
            if (accept_prefix(word)) return {word, {list("", &TreeParser::binding), after(":", &TreeParser::formula)}};
        }
        if (accept_prefix("always")) {
            return {accept_prefix("eventually") ? "always eventually" : "always", {formula()}};
        }
        if (!accept_prefix("eventually")) return indexed();
        return {accept_prefix("always") ? "eventually always" : "eventually", {formula()}};
    }
    Node factor() {
        if (accept("-")) return {"-", {{"number", {}, "0"}, factor()}};
        Node base = primary();
        return accept("^") ? Node{"^", {base, factor()}} : base;
    }
    /// The first sign is the name of the operator, for those that are words.
    Node from_left(std::initializer_list<const char*> signs, Reader read) {
        for (Node left = (this->*read)();;) {
            const auto* sign = std::ranges::find_if(signs, [&](const char* text) { return accept(text); });
            if (sign == signs.end()) return left;
            left = {std::isalpha(**sign) != 0 ? *signs.begin() : *sign, {left, (this->*read)()}};
        }
    }
    Node product() { return from_left({"*", "/", "%"}, &TreeParser::factor); }
    Node sum() { return from_left({"+", "-"}, &TreeParser::product); }
    /// The parts of a chain are sums, with the signs between them.
    Node literal() {
        if (accept("!") || accept_prefix("not")) return {"!", {literal()}};
        Node chain{"chain", {sum()}};
        while (accept("<") || accept("<=") || accept("=") || accept("!=") || accept(">=") || accept(">")) {
            chain.parts.push_back(tokens_[next_ - 1]);
            chain.parts.push_back(sum());
        }
        return chain.parts.size() == 1 ? chain[0] : chain;
    }
    Node conjunction() { return from_left({"&", "and"}, &TreeParser::literal); }
    Node formula() {
        Node left = from_left({"|", "or"}, &TreeParser::conjunction);
        return accept("implies") ? Node{"|", {{"!", {left}}, formula()}} : left;
    }

    static Node occupied(const Node& state) { return {"chain", {{"state", {state}}, {">="}, {"number", {}, "1"}}}; }
    /// `always (A implies B implies eventually C)` is `A & B leads to C`. Any other `always` stays as it is.
    static Node response(const Node& always) {
        std::optional<Node> cause;
        for (const Node* rest = &always[0]; rest->is("|") && (*rest)[0].is("!");) {
            cause = cause ? Node{"&", {*cause, (*rest)[0][0]}} : (*rest)[0][0];
            rest = &(*rest)[1];
            if (rest->is("eventually")) return {"leads to", {*cause, (*rest)[0]}};
        }
        return always;
    }
    Node property() {
        Node left = formula();
        if (left.is("always")) return response(left);
        return accept("leads") ? Node{"leads to", {left, after("to", &TreeParser::formula)}} : left;
    }
    Node query() {
        if (peek(1).is("-") && peek(2).spells("specified") && accept("well")) {
            next_ += 2;
            return {"well-specified"};
        }
        if (accept_prefix("max")) return {"max", {sum(), after("from", &TreeParser::formula)}};
        for (const char* word : {"empty", "finite", "computes"}) {
            if (accept_prefix(word)) return {word, {formula()}};
        }
        const bool cutoff = accept_prefix("cutoff");
        const Node start = formula();
        if (accept("ensures")) return {cutoff ? "cutoff ensures" : "ensures", {start, property()}};
        if (cutoff && accept("to")) return {"cutoff to", {start, formula()}};
        if (cutoff) return {"cutoff until", {start, occupied(after("until", &TreeParser::indexed))}};
        for (const char* word : {"reaches", "avoids", "subset", "equals"}) {
            if (accept(word)) return {word, {start, formula()}};
        }
        throw Refusal("no query");
    }

    Node mover() {
        const bool counted = peek().is("(") || peek(1).is("*");
        return {"mover", {counted ? before(primary(), "*") : Node{"number", {}, "1"}, {"state", {declared()}}}};
    }
    Node side() {
        if (!peek().is("(") || !peek(1).is(")")) return list("", &TreeParser::mover);
        next_ += 2;
        return {};
    }
    Node assignment() { return {":=", {indexed(), after(":=", &TreeParser::sum)}}; }
    Node letter() {
        const Node written = indexed();
        return {"letter", written.parts, written.text};
    }
    Node action() {
        if (accept("!")) return {accept("!") ? "!!" : "!", {letter()}};
        if (accept("?")) return {"?", {letter()}};
        if (accept("sees")) return {"sees", {{"state", {declared()}}}};
        if (accept("read")) return {"read", {sum()}};
        return {"write", {after("write", &TreeParser::sum)}};
    }
    Node rule() {
        const Node sources = before(side(), "->");
        const Node targets = side();
        const Node act = accept(":") ? action() : Node{"silent"};
        Node guard = accept("if") ? formula() : Node{"always true"};
        Node writes = accept("do") ? list("", &TreeParser::assignment) : Node{};
        const Node reg{"word", {}, "reg"};
        if (act.is("sees")) guard = {"&", {guard, occupied(act[0][0])}};
        if (act.is("read")) guard = {"&", {guard, {"chain", {reg, {"="}, act[0]}}}};
        if (act.is("write")) writes.parts.push_back({":=", {reg, act[0]}});
        return {"rule",
                {sources, targets, act, guard, writes, accept("for") ? list("", &TreeParser::binding) : Node{}}};
    }

    Node constant() { return {"=", {declared(), after("=", &TreeParser::sum)}}; }
    Node declaration() {
        if (accept("const")) return list("const", &TreeParser::constant);
        if (accept("param")) return list("param", &TreeParser::declared);
        if (accept("type")) return {"type", {name(), after("=", &TreeParser::range)}};
        if (accept("set")) return {"set", {declared(), after("=", &TreeParser::formula)}};
        if (accept("model")) return {"model", {name()}};
        if (accept("values")) return {"values", {{"word", {}, "reg"}, list("names", &TreeParser::name, false)}};
        for (const char* word : {"states", "input", "accept"}) {
            if (accept(word)) return list(word, &TreeParser::declared, false);
        }
        if (accept("min") && accept("-")) return {"min-size", {after("size", &TreeParser::sum)}};
        if (accept("shared")) {
            Node shared{"shared", {declared(), after(":", &TreeParser::range)}};
            if (accept("=")) shared.parts.push_back(sum());
            if (shared[1].is("from")) shared.op = "counter";
            return shared;
        }
        expect("check");
        const std::string title = peek(1).is(":") ? name().text : "";
        accept(":");
        return {"check", {query()}, title};
    }

    const std::vector<Node>& tokens_;
    std::set<std::string>& own_;
    std::size_t next_ = 0;
    Node end_{"end"};
};

}  // namespace

std::vector<Node> statements_of(const std::string& text) {
    const auto lines = tokens_of(text);
    std::set<std::string> own;
    // A name may be used before its statement, so a first reading only gathers the names.
    for (const auto& line : lines) {
        try {
            TreeParser(line, own).statement();
        } catch (const Refusal&) {
            continue;
        }
    }
    std::vector<Node> statements;
    for (const auto& line : lines) statements.push_back(TreeParser(line, own).statement());
    return statements;
}

}  // namespace recount::reference
