#include "formats/foreign.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "support/text.hpp"

namespace recount::formats {
namespace {

/// Skips blanks, and comments as either version of LoLA writes them.
std::string_view past_lola_comments(std::string_view text) {
    using Brackets = std::pair<std::string_view, std::string_view>;
    constexpr std::array<Brackets, 3> comments{{{"{", "}"}, {"/*", "*/"}, {"//", "\n"}}};
    while (true) {
        text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
        const auto comment =
            std::ranges::find_if(comments, [&](Brackets each) { return text.starts_with(each.first); });
        const std::size_t end = comment == comments.end() ? std::string_view::npos : text.find(comment->second);
        if (end == std::string_view::npos) return text;
        text.remove_prefix(end + comment->second.size());
    }
}

bool looks_like_lola(std::string_view text) {
    text = past_lola_comments(text);
    return among(text.substr(0, bare_name_length(text)), {"PLACE", "SORT"}) &&
           text.find("MARKING") != std::string_view::npos && text.find(';') != std::string_view::npos;
}

/// What the text looks like, in words; empty if it looks like none of these formats.
std::string_view foreign_format(std::string_view text) {
    if (looks_like_lola(text)) return "a net in LoLA's format";
    if (text.starts_with("|0|")) return "a .net file of GreatSPN";
    const auto has = [&](std::string_view tag) { return text.find(tag) != std::string_view::npos; };
    if (!text.starts_with('<') || has("<pnml")) return "";
    if (has("<project") && has("<gspn")) return "a project of GreatSPN";
    if (has("<workspaceElements")) return "a net of CPN Tools";
    return has("<Snoopy") ? "a net of Snoopy" : "";
}

}  // namespace

void refuse_foreign_format(const Source& source) {
    const std::string_view format = foreign_format(source.text());
    if (format.empty()) return;
    source.fail(0, fmt::format("this looks like {}, which recount does not read; it reads nets as PNML, as mist's "
                               ".spec and as Tina's .net",
                               format));
}

}  // namespace recount::formats
