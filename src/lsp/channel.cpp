#include "lsp/channel.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>

#include "support/limits.hpp"
#include "support/system/descriptors.hpp"
#include "support/text.hpp"

namespace recount::lsp {
namespace {

/// The code of the escape `\uXXXX` with which `text` begins, or 0.
unsigned escaped_unit(std::string_view text) {
    unsigned code = 0;
    if (text.size() >= 6 && text.starts_with("\\u")) std::from_chars(text.data() + 2, text.data() + 6, code, 16);
    return code;
}

/// An editor sends what its buffer holds, also stray bytes and halves of surrogate pairs. The JSON parser would refuse
/// those, and a lost edit would leave the server with another text than the user sees.
std::string repaired(std::string_view text) {
    constexpr unsigned surrogate_bits = 0xFC00, high = 0xD800, low = 0xDC00;
    std::string result;
    result.reserve(text.size());
    while (!text.empty()) {
        const unsigned half = escaped_unit(text) & surrogate_bits;
        const bool is_pair = half == high && (escaped_unit(text.substr(6)) & surrogate_bits) == low;
        const bool is_half = !is_pair && (half == high || half == low);
        const Character next = (text.front() & 0x80) == 0 ? Character{0, 1} : first_character(text);
        const std::size_t bytes = is_pair ? 12 : is_half ? 6 : text.starts_with("\\\\") ? 2 : next.bytes;
        result += is_half || next.code < 0 ? "\uFFFD" : text.substr(0, bytes);
        text.remove_prefix(bytes);
    }
    return result;
}

}  // namespace

std::string serialised(const Json& value) { return value.dump(-1, ' ', false, Json::error_handler_t::replace); }

std::optional<Json> Channel::receive() {
    constexpr std::string_view key = "content-length:";
    std::optional<std::size_t> length;
    // Text without a length is skipped, up to the next header.
    for (std::string line; !length || !(line.empty() || line == "\r");) {
        if (!std::getline(input_, line)) return std::nullopt;
        const std::size_t found = lower_case(line).find(key);
        if (found == std::string::npos) continue;
        const std::size_t digits = std::min(line.find_first_not_of(' ', found + key.size()), line.size());
        std::from_chars(line.data() + digits, line.data() + line.size(), length.emplace(0));
    }
    const bool too_long = *length > 2 * limits::file_bytes;
    std::string body;
    std::array<char, 65536> block{};
    for (std::size_t left = *length; left > 0;) {
        const std::size_t bytes = std::min(left, block.size());
        if (!input_.read(block.data(), static_cast<std::streamsize>(bytes))) return std::nullopt;
        if (!too_long) body.append(block.data(), bytes);
        left -= bytes;
    }
    Json message = Json::parse(body, nullptr, false);
    if (message.is_discarded()) message = Json::parse(repaired(body), nullptr, false);
    if (!message.is_discarded()) return message;
    throw Failure(Failure::Code::parse_error, too_long ? "the message is too long" : "the message is no JSON");
}

void Channel::reply(const Json& id, Json result) { send({{"id", id}, {"result", std::move(result)}}); }

void Channel::refuse(const Json& id, const Failure& failure) {
    send({{"id", id}, {"error", {{"code", failure.code}, {"message", failure.what()}}}});
}

void Channel::notify(std::string_view method, Json params) {
    send({{"method", method}, {"params", std::move(params)}});
}

// If the client has gone, the input ends too, and so does the server.
void Channel::send(Json message) {
    message["jsonrpc"] = "2.0";
    const std::string body = serialised(message);
    const std::scoped_lock lock(sending_);
    write_all(output_, fmt::format("Content-Length: {}\r\n\r\n{}", body.size(), body));
}

}  // namespace recount::lsp
