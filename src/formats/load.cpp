#include "formats/load.hpp"

#include <fmt/format.h>

#include <array>
#include <filesystem>

#include "formats/foreign.hpp"
#include "formats/readers.hpp"
#include "language/reader.hpp"
#include "language/syntax/lexer.hpp"
#include "support/text.hpp"

namespace recount::formats {
namespace {

constexpr std::array<std::pair<std::string_view, Format>, 12> format_names{{{"rbn", Format::language},
                                                                            {"recount", Format::language},
                                                                            {"asms", Format::language},
                                                                            {"io", Format::language},
                                                                            {"pnml", Format::pnml},
                                                                            {"xml", Format::pnml},
                                                                            {"tapn", Format::pnml},
                                                                            {"spec", Format::spec},
                                                                            {"net", Format::tina},
                                                                            {"tina", Format::tina},
                                                                            {"json", Format::peregrine},
                                                                            {"peregrine", Format::peregrine}}};

std::string_view past_comments(std::string_view text) {
    while (true) {
        text.remove_prefix(std::min(text.find_first_not_of(" \t\n\v\f"), text.size()));
        if (!text.starts_with('#')) return text;
        text.remove_prefix(std::min(text.find('\n'), text.size()));
    }
}

Net read_as(const Source& source, Format format, const Constants& overrides) {
    if (format != Format::language && !overrides.empty()) {
        throw InputError({source.name()}, fmt::format("unknown constant '{}'; only the model language has constants",
                                                      printable(overrides.begin()->first)));
    }
    try {
        switch (format) {
            case Format::pnml:
                return read_pnml(source);
            case Format::spec:
                return read_spec(source);
            case Format::tina:
                return read_tina(source);
            case Format::peregrine:
                return read_peregrine(source);
            default:
                return {language::read_language(source, overrides)};
        }
    } catch (const InputError&) {
        refuse_foreign_format(source);
        throw;
    }
}

}  // namespace

std::optional<Format> find_format(std::string_view name) {
    for (const auto& [known, format] : format_names) {
        if (lower_case(name) == known) return format;
    }
    return std::nullopt;
}

Format format_named(std::string_view name) {
    if (const auto format = find_format(name)) return *format;
    throw InputError(
        fmt::format("unknown format '{}'; the formats are rbn, pnml, spec, tina and peregrine", printable(name)));
}

Format detect_format(const Source& source) {
    const std::string_view text = past_comments(source.text());
    if (text.starts_with('<')) return Format::pnml;
    if (text.starts_with('{')) return Format::peregrine;
    const language::Token word{language::Token::Kind::word, text.substr(0, bare_name_length(text))};
    const std::string_view rest = past_comments(text.substr(word.text.size()));
    if (rest.starts_with("->") || rest.starts_with("→") || rest.starts_with(',') ||
        word.is_one_of({"model", "const", "type", "states", "shared", "values", "set", "check", "param"})) {
        return Format::language;
    }
    if (word.is_word("vars")) return Format::spec;
    if (word.is_one_of({"net", "tr", "pl", "lb", "nt", "pr"})) return Format::tina;
    const std::string extension = std::filesystem::path(source.name()).extension();
    return find_format(extension.empty() ? "" : extension.substr(1)).value_or(Format::language);
}

Document read_document(const Source& source, std::optional<Format> format, const Constants& overrides,
                       const std::optional<Source>& properties) {
    Net net = read_as(source, format ? *format : detect_format(source), overrides);
    Document document = properties ? with_properties(std::move(net), *properties) : std::move(net.document);
    if (properties && properties->doubt()) document.warnings.push_back(*properties->doubt());
    if (const auto& doubt = source.doubt()) document.warnings.insert(document.warnings.begin(), *doubt);
    return document;
}

Source load_source(const std::string& path) { return {path, read_bytes(path)}; }

Document load(const std::string& path, std::optional<Format> format, const Constants& overrides,
              const std::optional<std::string>& properties) {
    const Source source = load_source(path);
    return read_document(source, format, overrides,
                         properties ? std::optional(load_source(*properties)) : std::nullopt);
}

}  // namespace recount::formats
