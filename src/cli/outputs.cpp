#include "cli/outputs.hpp"

#include <fmt/format.h>

#include <fstream>

#include "formats/petri.hpp"
#include "language/writer.hpp"

namespace recount::cli {
namespace {

using formats::Format;

/// How many bytes of an existing file are read to tell its format.
constexpr std::size_t head_size = std::size_t{1} << 20;

/// The whole lines at the beginning of a regular file, in UTF-8; nothing if it is no text.
std::optional<Source> head_of(const std::string& path) try {
    std::error_code error;
    if (!std::filesystem::is_regular_file(path, error)) return std::nullopt;
    std::string bytes(head_size, '\0');
    bytes.resize(
        static_cast<std::size_t>(std::ifstream(path, std::ios::binary).read(bytes.data(), head_size).gcount()));
    if (bytes.size() == head_size && bytes.find('\0') == std::string::npos)
        bytes.resize(std::min(bytes.rfind('\n'), head_size));
    return Source(path, std::move(bytes));
} catch (const InputError&) {
    return std::nullopt;
}

/// Whether the file is named like a model, or seems to have a rule, a declaration or a check. A model with a mistake is
/// worth keeping too.
bool looks_like_model(const Source& head) {
    if (head.name().ends_with(".rbn")) return true;
    // Graphs, Promela, Horn clauses, certificates and printed verdicts all quote rules.
    for (const char* output : {"digraph", "/*", ";", "recount-certificate", "== ", "holds  ", "fails  ", "unknown  "}) {
        if (head.text().starts_with(output)) return false;
    }
    const std::string lines = '\n' + head.text();
    return std::ranges::any_of(std::array{"->", "→", "\nstates ", "\nshared ", "\ninput ", "\ncheck"},
                               [&](const char* sign) { return lines.find(sign) != std::string::npos; });
}

/// What the file holds, if that is an input in another format than the output's.
const char* other_input(const Source& head, std::optional<Format> output) {
    const auto has = [&](const std::string& text) { return head.text().find(text) != std::string::npos; };
    // An element may have a namespace prefix.
    const auto has_element = [&](const std::string& name) {
        return has('<' + name) || has(':' + name + ' ') || has(':' + name + '>');
    };
    const Format format = formats::detect_format(head);
    if (format == Format::pnml && has_element("property-set")) return "properties";
    if (format == output || head.text().empty()) return nullptr;
    if (format == Format::pnml) return has_element("pnml") || has_element("net") ? "a net" : nullptr;
    if (format == Format::peregrine) return has("\"transitions\"") ? "a protocol" : nullptr;
    return format != Format::language ? "a net" : looks_like_model(head) ? "a model" : nullptr;
}

/// Whether the file is an earlier export whose extension names no format. It may be overwritten, since a script may
/// send exports in several formats to one scratch file.
bool is_scratch_export(const Source& head) try {
    const std::string extension = std::filesystem::path(head.name()).extension();
    if (!extension.empty() && formats::find_format(extension.substr(1))) return false;
    if (formats::detect_format(head) != Format::language) return formats::is_exported_net(head.text());
    return head.text().ends_with(language::write_with_families(formats::read_document(head)));
} catch (const InputError&) {
    return false;
}

}  // namespace

OutputFile output_file(const std::string& path, const Arguments& arguments, std::optional<Format> format) {
    OutputFile file(path, arguments.inputs());
    const std::optional<Source> head = head_of(path);
    const char* content = head ? other_input(*head, format) : nullptr;
    if (content == nullptr || (arguments.has(Flag::output) && is_scratch_export(*head))) return file;
    throw InputError({path},
                     fmt::format("this file holds {}, and is not written over; {} takes the name of the file to "
                                 "write, so give it another, or remove this file first",
                                 content, arguments.has(Flag::output) ? "--output" : "--report"));
}

}  // namespace recount::cli
