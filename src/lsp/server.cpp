#include "lsp/server.hpp"

#include <fmt/format.h>

#include "lsp/client_input.hpp"
#include "lsp/navigation.hpp"
#include "lsp/open_file.hpp"
#include "support/text.hpp"

namespace recount::lsp {
namespace {

using Code = Failure::Code;

constexpr const char* check_command = "recount.check";
constexpr const char* stop_command = "recount.stop";

Json capabilities() {
    constexpr int incremental = 2;
    return {{"textDocumentSync", {{"openClose", true}, {"change", incremental}, {"save", {{"includeText", false}}}}},
            {"hoverProvider", true},
            {"definitionProvider", true},
            {"completionProvider", {{"triggerCharacters", Json::array({"!", "?"})}}},
            {"documentSymbolProvider", true},
            {"codeActionProvider", true},
            {"codeLensProvider", {{"resolveProvider", false}}},
            {"executeCommandProvider", {{"commands", Json::array({check_command, stop_command})}}}};
}

Json command(const std::string& title, const char* name, Json arguments) {
    return {{"title", title}, {"command", name}, {"arguments", std::move(arguments)}};
}

Json code_lenses(const Snapshot& file) {
    Json lenses = Json::array();
    for (const Json& check : checks_of(file)) {
        if (lenses.size() == most_items) break;
        lenses.push_back(
            {{"range", check["place"]},
             {"command", command("Check", check_command, Json::array({file.source.name(), check["name"]}))}});
    }
    return lenses;
}

Json code_actions(const Snapshot& file, std::size_t line) {
    const std::string& uri = file.source.name();
    Json actions = Json::array();
    for (const Json& check : checks_of(file)) {
        if (line < check["range"]["start"]["line"] || line > check["range"]["end"]["line"]) continue;
        const std::string name = check["name"];
        actions.push_back(command("Check " + spell(name), check_command, Json::array({uri, name})));
        actions.push_back(command("Check all", check_command, Json::array({uri})));
        actions.push_back(command("Stop the checks", stop_command, Json::array({uri})));
    }
    return actions;
}

/// The server's code actions are commands, whose kind is the empty one. A client that asks only for quick fixes, say,
/// may run what it gets without asking the user.
bool wants_plain_commands(const Json& params) {
    const Json only = params.value(Json::json_pointer("/context/only"), Json());
    return only.empty() || std::find(only.begin(), only.end(), "") != only.end();
}

/// What the client says about itself at that path; null if it says nothing.
Json client_capability(const Json& params, const char* path) {
    const Json::json_pointer place(std::string("/capabilities/textDocument/") + path);
    return params.contains(place) ? params[place] : Json();
}

class Server {
public:
    Server(int input, int output, const Options& options)
        : input_(input), channel_(stream_, output), options_(options) {
        if (options.client_process) input_.watch(*options.client_process);
    }

    bool run() {
        while (!exited_) {
            Json id;
            bool is_notification = false;
            const auto report = [&](const Failure& failure) {
                if (!is_notification) return channel_.refuse(id, failure);
                channel_.notify("window/showMessage",
                                {{"type", 1}, {"message", fmt::format("recount: {}", failure.what())}});
            };
            try {
                std::optional<Json> message = channel_.receive();
                if (!message) break;
                const bool has_id = message->contains("id");
                if (has_id && ((*message)["id"].is_string() || (*message)["id"].is_number())) id = (*message)["id"];
                if (message->contains("result") || message->contains("error")) continue;
                if (!message->contains("method") || !(*message)["method"].is_string() || (has_id && id.is_null())) {
                    throw Failure(Code::invalid_request, "the message is no request and no notification");
                }
                is_notification = !has_id;
                const std::string method = (*message)["method"];
                has_id ? request(id, method, (*message)["params"]) : notification(method, (*message)["params"]);
            } catch (const Failure& failure) {
                report(failure);
            } catch (const Json::exception& error) {
                report({Code::invalid_params, error.what()});
            } catch (const std::exception& error) {
                report({Code::failed, error.what()});
            }
        }
        return phase_ == Phase::shut_down;
    }

private:
    enum class Phase : std::uint8_t { fresh, running, shut_down };

    void request(const Json& id, const std::string& method, const Json& params) {
        if (phase_ == Phase::fresh && method == "initialize") return initialize(id, params);
        if (phase_ == Phase::fresh) throw Failure(Code::not_initialized, "the first request is 'initialize'");
        if (phase_ == Phase::shut_down) throw Failure(Code::invalid_request, "the server is shut down");
        if (method == "initialize") throw Failure(Code::invalid_request, "the server is initialized already");
        if (method == "shutdown") {
            for (auto& [uri, file] : files_) file.cancel();
            files_.clear();
            phase_ = Phase::shut_down;
            return channel_.reply(id, nullptr);
        }
        if (method == "workspace/executeCommand") return execute(id, params);
        if (method == "textDocument/hover") {
            const auto asking = [position = position_in(params, "position"), markdown = markdown_](bool expanded) {
                return [=](const Snapshot& file) { return hover(file, position, markdown, expanded); };
            };
            return file_of(params).ask(id, asking(true), asking(false));
        }
        const OpenFile::Question question = question_of(method, params);
        file_of(params).ask(id, question);
    }

    [[nodiscard]] OpenFile::Question question_of(const std::string& method, const Json& params) const {
        if (method == "textDocument/definition") {
            return [at = position_in(params, "position")](const Snapshot& file) { return definition(file, at); };
        }
        if (method == "textDocument/completion") {
            return [at = position_in(params, "position"), kinds = completion_kinds_](const Snapshot& file) {
                return completion(file, at, kinds);
            };
        }
        if (method == "textDocument/documentSymbol") {
            return [nested = nested_symbols_, kinds = symbol_kinds_](const Snapshot& file) {
                return document_symbols(file, nested, kinds);
            };
        }
        if (method == "textDocument/codeAction") {
            const std::size_t line = position_in(params.at("range"), "start")["line"];
            if (!wants_plain_commands(params)) return [](const Snapshot& /*file*/) { return Json::array(); };
            return [line](const Snapshot& file) { return code_actions(file, line); };
        }
        if (method == "textDocument/codeLens") return code_lenses;
        throw Failure(Code::method_not_found, "the server does not offer " + method);
    }

    void initialize(const Json& id, const Json& params) {
        const Json formats = client_capability(params, "hover/contentFormat");
        markdown_ = std::find(formats.begin(), formats.end(), "markdown") != formats.end();
        nested_symbols_ = client_capability(params, "documentSymbol/hierarchicalDocumentSymbolSupport") == true;
        symbol_kinds_ = KnownKinds(client_capability(params, "documentSymbol/symbolKind/valueSet"));
        completion_kinds_ = KnownKinds(client_capability(params, "completion/completionItemKind/valueSet"));
        if (params.contains("processId") && params["processId"].is_number_integer()) input_.watch(params["processId"]);
        phase_ = Phase::running;
        channel_.reply(id, {{"capabilities", capabilities()},
                            {"serverInfo", {{"name", "recount"}, {"version", options_.version}}}});
    }

    void execute(const Json& id, const Json& params) {
        const std::string name = params.at("command");
        if (name != check_command && name != stop_command)
            throw Failure(Code::invalid_params, "there is no command " + name);
        const Json& arguments = params.at("arguments");
        OpenFile& file = file_at(arguments.at(0));
        if (name == check_command) {
            return file.check(id, arguments.size() > 1 ? std::optional(arguments[1].get<std::string>()) : std::nullopt);
        }
        file.cancel_checks();
        channel_.reply(id, nullptr);
    }

    void notification(const std::string& method, const Json& params) {
        exited_ = method == "exit";
        if (phase_ != Phase::running) return;
        if (method == "textDocument/didOpen") {
            const Json& document = params.at("textDocument");
            const std::string uri = document.at("uri");
            std::string text = document.at("text");
            files_.try_emplace(uri, channel_, options_, uri)
                .first->second.replace(std::move(text), document.at("version"));
        }
        if (method == "textDocument/didChange") change(params);
        if (method == "textDocument/didSave") file_of(params).check_briefly();
        if (method == "textDocument/didClose") close(params);
        if (method != "$/cancelRequest") return;
        for (auto& [uri, file] : files_) {
            if (params.at("id").is_string() || params["id"].is_number()) file.cancel(std::make_optional(params["id"]));
        }
    }

    // After an edit that cannot be followed, the text is not known, and nothing may be said about it.
    void change(const Json& params) try {
        OpenFile& file = file_of(params);
        std::string text = *file.text();
        for (const Json& edit : params.at("contentChanges")) {
            const bool is_whole = !edit.contains("range") || edit["range"].is_null();
            const Positions positions(is_whole ? "" : std::string_view(text));
            const std::size_t begin = is_whole ? 0 : positions.offset(edit["range"].at("start"));
            const std::size_t end = is_whole ? text.size() : positions.offset(edit["range"].at("end"));
            if (end < begin) throw Failure(Code::invalid_params, "a range ends before it starts");
            text.replace(begin, end - begin, edit.at("text").get_ref<const std::string&>());
        }
        file.replace(std::move(text), params["textDocument"].at("version"));
    } catch (...) {
        close(params);
        throw;
    }

    void close(const Json& params) {
        const std::string uri = params.at("textDocument").at("uri");
        if (files_.contains(uri)) files_.at(uri).cancel();
        files_.erase(uri);
        channel_.notify("textDocument/publishDiagnostics", {{"uri", uri}, {"diagnostics", Json::array()}});
    }

    OpenFile& file_at(const std::string& uri) {
        const auto file = files_.find(uri);
        if (file == files_.end()) throw Failure(Code::invalid_params, uri + " is not open; close it and open it again");
        return file->second;
    }
    OpenFile& file_of(const Json& params) { return file_at(params.at("textDocument").at("uri")); }

    ClientInput input_;
    std::istream stream_{&input_};
    Channel channel_;
    const Options& options_;
    std::map<std::string, OpenFile> files_;
    Phase phase_ = Phase::fresh;
    bool exited_ = false;
    bool markdown_ = false;
    bool nested_symbols_ = false;
    KnownKinds symbol_kinds_;
    KnownKinds completion_kinds_;
};

}  // namespace

bool serve(int input, int output, const Options& options) { return Server(input, output, options).run(); }

}  // namespace recount::lsp
