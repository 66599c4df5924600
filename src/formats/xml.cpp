#include "formats/xml.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace recount::formats {

pugi::xml_node read_xml(const Source& source, pugi::xml_document& xml, std::string_view root_name) {
    const pugi::xml_parse_result parsed =
        xml.load_buffer(source.text().data(), source.text().size(), pugi::parse_default, pugi::encoding_utf8);
    if (!parsed) {
        source.fail(static_cast<std::size_t>(parsed.offset),
                    fmt::format("this is not well-formed XML: {}", parsed.description()));
    }
    const pugi::xml_node root = xml.document_element();
    if (local_name(root) != root_name) {
        const bool misplaced = local_name(root) == "property-set";
        source.fail(offset_of(root),
                    fmt::format("expected <{}>{}", root_name,
                                misplaced ? "; give properties with --properties, beside the net" : ""));
    }
    if (const std::vector<pugi::xml_node> tops = elements(xml); tops.size() > 1) {
        source.fail(offset_of(tops[1]), fmt::format("expected the end of the file after </{}>", root_name));
    }
    return root;
}

std::vector<pugi::xml_node> elements(pugi::xml_node parent) {
    std::vector<pugi::xml_node> found;
    for (const pugi::xml_node child : parent.children()) {
        if (child.type() == pugi::node_element) found.push_back(child);
    }
    return found;
}

std::string_view local_name(pugi::xml_node element) {
    const std::string_view name = element.name();
    return name.substr(name.find(':') + 1);
}

pugi::xml_node child_named(pugi::xml_node parent, std::string_view name) {
    return parent.find_child([&](pugi::xml_node child) { return local_name(child) == name; });
}

std::size_t offset_of(pugi::xml_node node) {
    return static_cast<std::size_t>(std::max<std::ptrdiff_t>(node.offset_debug() - 1, 0));
}

std::string trimmed_text(pugi::xml_node node) {
    std::string text;
    for (const pugi::xml_node child : node.children()) text += child.value();
    return trimmed(text);
}

std::string trimmed(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
    return std::string(text.substr(0, text.find_last_not_of(" \t\n") + 1));
}

}  // namespace recount::formats
