#include "certificate/writer.hpp"

#include <utility>

#include "certificate/layout.hpp"

namespace recount::verify {
namespace {

class CertificateWriter {
public:
    explicit CertificateWriter(checker::Id number) : format(number) {}

    const checker::Id format;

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

    std::string finish() { return std::exchange(text_ += '\n', {}); }

private:
    void word(std::string_view word) {
        if (text_.back() != '[') text_ += ' ';
        text_ += word;
    }

    void write(checker::Id id) { word(std::to_string(id)); }

    void write(checker::Count count) {
        word(count == checker::unbounded ? "inf" : count == -checker::unbounded ? "-inf" : std::to_string(count));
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
            checker::lay_out(*this, record);
        } else {
            word(checker::words_for(record).at(static_cast<std::size_t>(record)));
        }
    }

    std::string text_;
};

}  // namespace

std::string text_of(const checker::Certificate& certificate) {
    CertificateWriter writer(certificate.format);
    writer.line(checker::format_name, certificate.format, certificate);
    return writer.finish();
}

}  // namespace recount::verify
