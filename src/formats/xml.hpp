#pragma once

#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "support/source.hpp"

namespace recount::formats {

/// Parses `source` into `xml`, and returns its one top element, which must have that name.
pugi::xml_node read_xml(const Source& source, pugi::xml_document& xml, std::string_view root_name);

std::vector<pugi::xml_node> elements(pugi::xml_node parent);
/// Without the prefix of a namespace.
std::string_view local_name(pugi::xml_node element);
/// The first child of that name; an empty node if there is none.
pugi::xml_node child_named(pugi::xml_node parent, std::string_view name);
std::size_t offset_of(pugi::xml_node node);
/// All the text directly in an element, without white space at its ends.
std::string trimmed_text(pugi::xml_node node);
std::string trimmed(std::string_view text);

}  // namespace recount::formats
