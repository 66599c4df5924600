#pragma once

// A label of a place, transition or arc is an attribute in one dialect of PNML and a child in another. This hides the
// difference from the reader.

#include "formats/xml.hpp"

namespace recount::formats {

struct Label {
    std::string_view name;
    std::string value;
    pugi::xml_node node;  ///< The child, or the element whose attribute it is.
    bool attribute = false;
};

/// All the labels of an element but those that only draw it.
std::vector<Label> labels_of(pugi::xml_node node);
/// What a `<toolspecific>` says: its labels, where `<property key="k">v</property>` counts as the label k.
std::vector<Label> tool_labels_of(pugi::xml_node data);
bool is_drawing(std::string_view name);
/// The name that an editor shows for a node; empty if it has none.
std::string name_label(pugi::xml_node node);
/// The text of an element, whether it stands there directly or in <text> or <value>.
std::string text_label(pugi::xml_node node);

}  // namespace recount::formats
