// The .net format of Tina. A line end is a space: a declaration goes on up to the next keyword. Declarations of one
// place or transition merge.

#include <fmt/format.h>

#include "formats/readers.hpp"
#include "language/syntax/lexer.hpp"
#include "model/printing.hpp"

namespace recount::formats {
namespace {

class TinaReader {
public:
    explicit TinaReader(const Source& source) : source_(source), text_(source.text()), net_(source) {}

    Net read() {
        while (!at_end()) declaration();
        for (const std::uint32_t index : ids_.ids()) net_.add_transition(transitions_[index], ids_[index]);
        net_.define("Initial", marking_set(marking_));
        return net_.finish();
    }

private:
    static constexpr std::string_view blanks = " \t\n\v\f";

    enum class Arc : std::uint8_t { takes, gives };

    [[noreturn]] void fail(const std::string& message) const { source_.fail(position_, message); }

    /// The next character that is neither blank nor part of a comment; 0 at the end.
    char peek() {
        for (; position_ < text_.size(); ++position_) {
            if (text_[position_] == '#')
                position_ = std::min(text_.find('\n', position_), text_.size() - 1);
            else if (blanks.find(text_[position_]) == std::string_view::npos)
                return text_[position_];
        }
        return 0;
    }
    bool at_end() { return peek() == 0; }

    /// Whether only blanks come before the next word on its line.
    bool at_line_start() {
        peek();
        const std::size_t before = text_.substr(0, position_).find_last_not_of(" \t");
        return before == std::string_view::npos || text_[before] == '\n';
    }

    /// Inside a line, a keyword is one only in lower case and before a name. Elsewhere it may well be a name itself.
    bool at_declaration_end() {
        if (at_end()) return true;
        std::string_view rest = text_.substr(position_);
        const std::string_view word = rest.substr(0, bare_name_length(rest));
        if (at_line_start()) return is_keyword(lower_case(word));
        rest.remove_prefix(std::min(rest.find_first_not_of(" \t", word.size()), rest.size()));
        return is_keyword(word) && (rest.starts_with('{') || bare_name_length(rest) > 0);
    }

    static bool is_keyword(std::string_view word) { return among(word, {"tr", "pl", "pr", "net", "lb", "nt"}); }

    bool skip(std::string_view symbol) {
        peek();
        if (!text_.substr(position_).starts_with(symbol)) return false;
        position_ += symbol.size();
        return true;
    }
    bool skip_arrow() { return skip("->") || skip("→"); }

    std::string name() {
        if (!skip("{")) {
            const std::size_t length = bare_name_length(text_.substr(position_));
            if (length == 0) fail("expected a name");
            position_ += length;
            return std::string(text_.substr(position_ - length, length));
        }
        const std::size_t open = position_ - 1;
        std::string name;
        for (; position_ < text_.size() && text_[position_] != '}'; name += text_[position_++]) {
            const std::string_view pair = text_.substr(position_, 2);
            if (pair == "\\{" || pair == "\\}" || pair == "\\\\") ++position_;
        }
        if (position_++ == text_.size()) source_.fail(open, "this '{' is never closed");
        return name;
    }

    Count number() {
        peek();
        const std::size_t start = position_;
        std::string digits = name();
        const std::size_t suffix =
            digits.size() > 1 ? std::string_view("KMGTPE").find(digits.back()) : std::string::npos;
        if (suffix != std::string::npos) digits.replace(digits.size() - 1, 1, 3 * (suffix + 1), '0');
        return language::natural_number(source_, start, digits);
    }

    void declaration() {
        const std::size_t start = position_;
        const std::string word = name();
        const std::string keyword = lower_case(word);
        if (keyword == "tr") return transition_declaration();
        if (keyword == "pl") return place_declaration();
        if (keyword == "pr") source_.fail(start, "the net has priorities, which a model cannot express");
        if (!is_keyword(keyword)) {
            source_.fail(start, fmt::format("expected net, tr, pl, lb or nt, not '{}'", printable(word)));
        }
        // More names than the grammar has do no harm on the same line. On a new one they may be a mistyped keyword.
        const int names = keyword == "nt" ? 3 : keyword == "lb" ? 2 : 1;
        for (int read = 0; !at_declaration_end() && (read < names || !at_line_start()); ++read) name();
    }

    StateId place() {
        peek();
        const std::size_t start = position_;
        return net_.add_place(name(), start);
    }

    std::size_t transition() {
        peek();
        const std::size_t start = position_;
        const std::string id = name();
        if (!ids_.find(id)) transitions_.push_back({"transition " + spell(id), start});
        return ids_.intern(id);
    }

    void arc(std::size_t index, StateId place, Arc direction) {
        Transition& transition = transitions_[index];
        if (skip("!")) {
            transition.offset = position_;
            net_.refuse(transition, fmt::format("has a stopwatch arc from {}, which a model cannot express",
                                                spell(net_.places()[place])));
        }
        if (direction == Arc::takes && skip("?-")) {
            transition.test(place, {0, number() - 1});
        } else if (direction == Arc::takes && skip("?")) {
            transition.test(place, {number(), unbounded});
        } else {
            net_.add_tokens(direction == Arc::takes ? transition.takes : transition.gives, place,
                            skip("*") ? number() : 1, position_);
        }
    }

    /// `inputs -> outputs`, if the declaration goes on. `read_one` is told on which side of the arrow it is.
    template <class ReadOne>
    void arcs(const ReadOne& read_one) {
        if (at_declaration_end()) return;
        while (!skip_arrow()) {
            if (at_declaration_end()) fail("expected '->'");
            read_one(true);
        }
        while (!at_declaration_end()) read_one(false);
    }

    void transition_declaration() {
        const std::size_t index = transition();
        if (skip(":")) name();
        if ((peek() == '[' || peek() == ']') && !(skip("[") && skip("0") && skip(",") && skip("w") && skip("["))) {
            fail(fmt::format("{} has a time interval, which a model cannot express", transitions_[index].title));
        }
        arcs([&](bool before) { arc(index, place(), before ? Arc::takes : Arc::gives); });
    }

    void place_declaration() {
        const StateId id = place();
        if (skip(":")) name();
        if (skip("(")) {
            const Count count = number();
            if (marking_.try_emplace(id, count).first->second != count) {
                fail(fmt::format("place {} has two different markings", spell(net_.places()[id])));
            }
            if (!skip(")")) fail("expected ')'");
        }
        arcs([&](bool before) { arc(transition(), id, before ? Arc::gives : Arc::takes); });
    }

    const Source& source_;
    std::string_view text_;
    std::size_t position_ = 0;
    NetBuilder net_;
    std::vector<Transition> transitions_;
    NameTable<std::uint32_t> ids_;
    Tokens marking_;
};

}  // namespace

Net read_tina(const Source& source) { return TinaReader(source).read(); }

}  // namespace recount::formats
