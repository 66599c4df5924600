#include "certificate/writer.hpp"

#include <algorithm>
#include <utility>

#include "certificate/layout.hpp"

namespace recount::certificate {
namespace {

class CertificateWriter {
public:
    explicit CertificateWriter(Id number) : format(number) {}

    const Id format;

    void operator()(const auto&... fields) { (write(fields), ...); }

    void line(std::string_view keyword, const auto&... fields) {
        if (!text_.empty()) text_ += '\n';
        text_ += keyword;
        (write(fields), ...);
    }

    void line_if_any(std::string_view keyword, const auto& items) {
        if constexpr (requires { items.empty(); }) {
            if (!items.empty()) line(keyword, items);
        } else if (items) {
            line(keyword, items);
        }
    }

    void table(std::string_view keyword, const auto& items) {
        line(keyword);
        word("[");
        for (const auto& item : items) line(" ", item);
        text_ += items.empty() ? "]" : "\n]";
    }

    void state_or_outside(std::optional<StateId> state) { write(state ? Id{*state} : outside); }

    std::string finish() { return std::exchange(text_ += '\n', {}); }

private:
    void word(std::string_view word) {
        if (text_.back() != '[') text_ += ' ';
        text_ += word;
    }

    template <Position Type>
    void write(const Type& position) {
        word(std::to_string(Id{position}));
    }

    void write(Count count) {
        if (count == unbounded) return word("inf");
        word(count == -unbounded ? "-inf" : std::to_string(count));
    }

    void write(const std::string& name) {
        word("\"");
        for (const char c : name) {
            if (c == '"' || c == '\\') text_ += '\\';
            text_ += static_cast<unsigned char>(c) < ' ' || c == '\x7f' ? '?' : c;
        }
        text_ += '"';
    }

    template <class Item>
    void write(const std::vector<Item>& items) {
        word("[");
        for (const Item& item : items) write(item);
        text_ += ']';
    }

    template <class Item>
    void write(const std::optional<Item>& item) {
        word("[");
        if (item) write(*item);
        text_ += ']';
    }

    template <class Record>
    void write(const Record& record) {
        if constexpr (std::is_class_v<Record>) {
            lay_out(*this, record);
        } else {
            word(words_for(record).at(static_cast<std::size_t>(record)));
        }
    }

    std::string text_;
};

}  // namespace

Id least_format(const Evidence& evidence) {
    if (evidence.linear_invariant || evidence.state_equation || evidence.side_run) return 3;
    const auto has_descent = [](const ClosureEvidence& closure) {
        return std::ranges::any_of(closure.lower, [](const LowerBound& bound) {
            return std::ranges::any_of(bound.derivations,
                                       [](const Derivation& each) { return !each.descents.empty(); });
        });
    };
    const bool needs_second = evidence.invariant || evidence.lasso || evidence.linear_scope ||
                              std::ranges::any_of(evidence.closures, has_descent);
    return needs_second ? 2 : 1;
}

std::string text_of(const Certificate& certificate) {
    CertificateWriter writer(certificate.format);
    writer.line(format_name, certificate.format, certificate);
    return writer.finish();
}

}  // namespace recount::certificate
