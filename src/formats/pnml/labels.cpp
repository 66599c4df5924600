#include "formats/pnml/labels.hpp"

#include <fmt/format.h>

#include "support/text.hpp"

namespace recount::formats {
namespace {

/// The text of a label. Other content is kept as markup, so that it is never mistaken for a number or an empty label.
std::string value_of(pugi::xml_node label, bool inner = false) {
    std::string value = trimmed_text(label);
    const auto add = [&](const std::string& part) { value += value.empty() || part.empty() ? part : ' ' + part; };
    for (const pugi::xml_attribute attribute : label.attributes()) {
        const std::string_view name = attribute.name();
        if (!is_drawing(name) && !name.starts_with("xml")) {
            add(name == "value" ? trimmed(attribute.value()) : fmt::format("{}=...", name));
        }
    }
    for (const pugi::xml_node part : elements(label)) {
        const std::string_view name = local_name(part);
        if (among(name, {"graphics", "toolspecific"})) continue;
        add(among(name, {"text", "value"}) && !inner ? value_of(part, true) : fmt::format("<{}>", name));
    }
    return value;
}

}  // namespace

std::string text_label(pugi::xml_node node) {
    for (const std::string_view name : {"text", "value"}) {
        if (const pugi::xml_node inner = child_named(node, name)) return trimmed_text(inner);
    }
    return trimmed_text(node);
}

std::string name_label(pugi::xml_node node) {
    const pugi::xml_node name = child_named(node, "name");
    return name.empty() ? trimmed(node.attribute("name").value()) : text_label(name);
}

bool is_drawing(std::string_view name) {
    return among(name, {"id", "name", "graphics", "arcpath", "orientation", "angle", "displayName", "labels",
                        "infiniteServer", "xmlns", "description", "comment", "documentation"}) ||
           name.starts_with("position") || name.find("Offset") != std::string_view::npos;
}

std::vector<Label> labels_of(pugi::xml_node node) {
    std::vector<Label> labels;
    for (const pugi::xml_attribute attribute : node.attributes()) {
        labels.push_back({attribute.name(), trimmed(attribute.value()), node, true});
    }
    for (const pugi::xml_node child : elements(node)) {
        labels.push_back({local_name(child), value_of(child), child});
    }
    std::erase_if(labels,
                  [](const Label& label) { return is_drawing(label.name) || label.name.starts_with("xmlns:"); });
    return labels;
}

std::vector<Label> tool_labels_of(pugi::xml_node data) {
    std::vector<Label> labels = labels_of(data);
    for (Label& label : labels) {
        if (label.attribute || label.name != "property") continue;
        label.name = label.node.attribute("key").value();
        label.value = trimmed_text(label.node);
    }
    return labels;
}

}  // namespace recount::formats
