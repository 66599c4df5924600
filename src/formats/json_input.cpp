#include "formats/json_input.hpp"

#include <fmt/format.h>

#include <set>
#include <sstream>

#include "model/printing.hpp"

namespace recount::formats {
namespace {

using Json = JsonInput::Json;

/// Builds the value and notes where each part begins. Keys are appended without a search, so a wide object takes
/// no longer than a long array.
class Builder : public nlohmann::json_sax<Json> {
public:
    Builder(const Source& source, std::size_t start, Json& root, std::vector<std::size_t>& offsets)
        : source_(source),
          start_(start),
          passed_(start),
          text_(source.text().substr(start)),
          root_(root),
          offsets_(offsets) {}

    std::size_t parse() {
        Json::sax_parse(text_, this, Json::input_format_t::json, false);
        return passed_;
    }

    bool null() override { return add(nullptr); }
    bool boolean(bool value) override { return add(value); }
    bool number_integer(number_integer_t value) override { return add(value); }
    bool number_unsigned(number_unsigned_t value) override { return add(value); }
    bool number_float(number_float_t value, const string_t& /*text*/) override { return add(value); }
    bool binary(binary_t& /*value*/) override { return false; }
    bool string(string_t& value) override {
        if (value.find('\0') != std::string::npos) source_.fail(advance(), "a string cannot hold the character zero");
        return add(std::move(value));
    }
    bool start_object(std::size_t /*size*/) override { return open(Json::object()); }
    bool start_array(std::size_t /*size*/) override { return open(Json::array()); }
    bool end_object() override { return close(); }
    bool end_array() override { return close(); }

    bool key(string_t& name) override {
        const std::size_t offset = advance();
        if (!open_.back().keys.insert(name).second) {
            source_.fail(offset, fmt::format("the key {} is given twice", spell(name)));
        }
        open_.back().members.emplace_back(std::move(name), nullptr);
        return true;
    }

    bool parse_error(std::size_t position, const std::string& /*token*/,
                     const nlohmann::detail::exception& error) override {
        const std::string_view what = error.what();
        const std::string_view cause = what.substr(what.find(": ") + 1);
        source_.fail(start_ + std::max<std::size_t>(position, 1) - 1,
                     "this is not JSON:" + printable(cause.substr(0, cause.find("; last read"))));
    }

private:
    struct Open {
        Json value;
        std::set<std::string> keys;
        std::vector<std::pair<std::string, Json>> members;
    };

    /// Where the token that was just read begins.
    std::size_t advance() {
        const std::size_t begin = source_.text().find_first_not_of(" \t\n,:", passed_);
        passed_ = start_ + static_cast<std::size_t>(text_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in));
        return begin;
    }

    bool add(Json value) {
        offsets_.push_back(advance());
        return attach(std::move(value));
    }

    bool attach(Json value) {
        if (open_.empty()) {
            root_ = std::move(value);
        } else if (open_.back().value.is_array()) {
            open_.back().value.push_back(std::move(value));
        } else {
            open_.back().members.back().second = std::move(value);
        }
        return true;
    }

    bool open(Json empty) {
        constexpr std::size_t deepest = 100;
        offsets_.push_back(advance());
        if (open_.size() == deepest) {
            source_.fail(offsets_.back(), fmt::format("this is nested more than {} levels deep", deepest));
        }
        open_.push_back({std::move(empty)});
        return true;
    }

    bool close() {
        advance();
        Open done = std::move(open_.back());
        open_.pop_back();
        if (done.value.is_object()) {
            done.value =
                Json::object_t(std::move_iterator(done.members.begin()), std::move_iterator(done.members.end()));
        }
        return attach(std::move(done.value));
    }

    const Source& source_;
    std::size_t start_;
    std::size_t passed_;
    std::istringstream text_;
    Json& root_;
    std::vector<std::size_t>& offsets_;
    std::vector<Open> open_;
};

bool count_until(const Json& value, const Json& wanted, std::size_t& index) {
    if (&value == &wanted) return true;
    ++index;
    return value.is_structured() &&
           std::any_of(value.begin(), value.end(), [&](const Json& part) { return count_until(part, wanted, index); });
}

}  // namespace

JsonInput::JsonInput(const Source& source, std::size_t offset)
    : source_(source), end_(Builder(source, offset, root_, offsets_).parse()) {}

std::optional<std::size_t> JsonInput::next() const {
    const std::size_t offset = source_.text().find_first_not_of(" \t\n", end_);
    return offset == std::string::npos ? std::nullopt : std::optional(offset);
}

std::size_t JsonInput::offset_of(const Json& part) const {
    std::size_t index = 0;
    return offsets_[count_until(root_, part, index) ? index : 0];
}

const Json& JsonInput::object(const Json& part) const {
    if (!part.is_object()) fail(part, "expected an object");
    return part;
}

const Json& JsonInput::array(const Json& part) const {
    if (!part.is_array()) fail(part, "expected an array");
    return part;
}

const std::string& JsonInput::string(const Json& part) const {
    if (!part.is_string()) fail(part, "expected a string");
    return part.get_ref<const std::string&>();
}

Count JsonInput::count(const Json& part) const {
    if (!part.is_number_unsigned() || part.get<std::uint64_t>() >= std::uint64_t{unbounded}) {
        fail(part, "expected a natural number below 2^63 - 1");
    }
    return part.get<Count>();
}

const Json& JsonInput::member(const Json& part, const std::string& key) const {
    if (!object(part).contains(key)) fail(part, fmt::format("this object needs the key \"{}\"", key));
    return part[key];
}

}  // namespace recount::formats
