#pragma once

// The base protocol: JSON-RPC messages, each after a header that gives its length.

#include <istream>
#include <mutex>
#include <nlohmann/json.hpp>
#include <optional>
#include <stdexcept>

namespace recount::lsp {

using Json = nlohmann::json;

/// Invalid UTF-8 is replaced, and never refused.
std::string serialised(const Json& value);

/// An error with which a request is answered.
class Failure : public std::runtime_error {
public:
    enum class Code {
        parse_error = -32700,
        invalid_request = -32600,
        method_not_found = -32601,
        invalid_params = -32602,
        not_initialized = -32002,
        cancelled = -32800,
        content_modified = -32801,
        failed = -32803
    };
    Failure(Code code, const std::string& message) : std::runtime_error(message), code(code) {}

    Code code;
};

/// One thread receives, and any may send.
class Channel {
public:
    Channel(std::istream& input, int output) : input_(input), output_(output) {}

    /// Nothing at the end of the input. Throws Failure for a message that is no JSON; the next one can still be read.
    std::optional<Json> receive();
    void reply(const Json& id, Json result);
    void refuse(const Json& id, const Failure& failure);
    void notify(std::string_view method, Json params);

private:
    void send(Json message);

    std::istream& input_;
    int output_;
    std::mutex sending_;
};

}  // namespace recount::lsp
