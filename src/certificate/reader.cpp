// Records never nest in themselves, and a list grows only by items that were read. So no input makes the reader go
// deep, or take memory out of proportion to its length.

#include "certificate/reader.hpp"

#include <algorithm>
#include <charconv>

#include "certificate/layout.hpp"

namespace recount::certificate {
namespace {

class Reader {
public:
    /// A byte-order mark is skipped.
    explicit Reader(std::string_view text) : text_(text.substr(text.starts_with("\xEF\xBB\xBF") ? 3 : 0)) {}

    void operator()(auto&... fields) { (read(fields), ...); }
    void table(std::string_view keyword, auto& items) { line(keyword, items); }
    void line(std::string_view keyword, auto&... fields) {
        if (token() != keyword) expected(shown(std::string(keyword)));
        (read(fields), ...);
    }

    void line_if_any(std::string_view keyword, auto& items) {
        if (format > 1 && next_is(keyword[0]) && text_.substr(at_).starts_with(keyword)) line(keyword, items);
    }

    void state_or_outside(std::optional<StateId>& state) {
        read(state.emplace());
        if (state == outside) state.reset();
    }

    Id format = 0;

private:
    static std::string shown(const std::string& word) {
        return word.empty() ? "the end of the file" : "'" + word + "'";
    }
    static bool is_control(char c) { return static_cast<unsigned char>(c) < ' ' || c == '\x7f'; }

    [[noreturn]] void expected(const std::string& what) const {
        std::string found(last_.substr(0, 30));
        for (char& c : found) c = c < ' ' || c > '~' ? '?' : c;
        const auto line = 1 + std::count(text_.begin(), text_.begin() + static_cast<std::ptrdiff_t>(at_), '\n');
        throw IllFormed("line " + std::to_string(line) + ": expected " + what + ", found " + shown(found));
    }

    static bool is_space(char c) { return c == ' ' || c == '\n' || c == '\r' || c == '\t'; }
    static bool is_mark(char c) { return c == '[' || c == ']' || c == '"'; }

    bool next_is(char c) {
        while (at_ < text_.size() && is_space(text_[at_])) ++at_;
        return at_ < text_.size() && text_[at_] == c;
    }

    std::string_view token() {
        const bool mark = next_is('[') || next_is(']') || next_is('"');
        const std::size_t start = at_;
        while (at_ < text_.size() && !is_space(text_[at_]) && !is_mark(text_[at_])) ++at_;
        if (mark) ++at_;
        return last_ = text_.substr(start, at_ - start);
    }

    bool is_number(auto& number) const {
        const auto [end, error] = std::from_chars(last_.data(), last_.data() + last_.size(), number);
        return error == std::errc() && end == last_.data() + last_.size();
    }

    template <Position Type>
    void read(Type& position) {
        token();
        Id number = 0;
        if (!is_number(number)) expected("a number from 0 to 4294967295");
        position = Type{number};
    }

    void read(Count& count) {
        if (token() == "inf") {
            count = unbounded;
        } else if (last_ == "-inf") {
            count = -unbounded;
        } else if (!is_number(count) || count == unbounded || count <= -unbounded) {
            expected("a number that fits in 63 bits");
        }
    }

    void read(std::string& name) {
        if (token() != "\"") expected("a name in quotes");
        for (; at_ < text_.size() && text_[at_] != '"'; ++at_) {
            if (text_[at_] == '\\' && at_ + 1 < text_.size()) ++at_;
            if (is_control(text_[at_])) break;
            name += text_[at_];
        }
        last_ = text_.substr(at_, 1);
        if (last_ != "\"") expected("the closing quote of a name");
        ++at_;
    }

    template <class Item>
    void read(std::vector<Item>& items) {
        line("[");
        while (!next_is(']')) read(items.emplace_back());
        line("]");
    }

    template <class Item>
    void read(std::optional<Item>& item) {
        line("[");
        if (!next_is(']')) read(item.emplace());
        line("]");
    }

    template <class Record>
    void read(Record& record) {
        if constexpr (std::is_class_v<Record>) {
            lay_out(*this, record);
        } else {
            const auto choices = words_for(record);
            const auto choice = std::ranges::find(choices, token());
            if (choice == choices.end()) expected("a word such as '" + std::string(choices[1]) + "'");
            record = static_cast<Record>(choice - choices.begin());
        }
    }

    std::string_view text_;
    std::string_view last_;
    std::size_t at_ = 0;
};

}  // namespace

Certificate read_certificate(std::string_view text) {
    Reader reader(text);
    reader.line(format_name, reader.format);
    if (reader.format < 1 || reader.format > latest_format)
        throw IllFormed("this is format " + std::to_string(reader.format) + "; only 1 to 3 can be read");
    Certificate certificate{.format = reader.format};
    reader(certificate);
    reader.line("");
    return certificate;
}

}  // namespace recount::certificate
