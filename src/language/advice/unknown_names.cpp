// The resolver's message for a name that nothing declares: a near name of the right kind, or how to declare it.

#include <fmt/format.h>

#include "language/syntax/resolver.hpp"
#include "support/suggest.hpp"
#include "support/text.hpp"

namespace recount::language {

void Resolver::unknown(const Token& name, std::string_view kind, std::string_view advice) const {
    if (name.is_word("reg") && !model_.has_register) {
        source_.fail(name.offset, "this model has no register; add a 'values' line");
    }
    std::vector<std::string> known;
    const auto add_names = [&](const auto& table) {
        known.insert(known.end(), table.names().begin(), table.names().end());
    };
    const auto add_keys = [&](const auto& map) {
        for (const auto& entry : map) known.push_back(entry.first);
    };
    if (kind == "type") {
        add_keys(declared_.types);
    } else {
        if (kind != "family" && kind != "shared variable" && kind != "constant") {
            add_names(model_.states);
            add_names(model_.labels);
        }
        if (kind != "family") add_names(model_.variable_names);
        if (kind != "family" && kind != "state") add_names(declared_.values);
        add_keys(declared_.state_families);
        add_keys(declared_.variable_families);
        add_keys(declared_.constants);
    }
    if (kind == "family" && declared_.state_families.empty()) advice = "; declare one as in 'states a[1..3]'";
    if (kind == "state" && name.is_word("0")) advice = "; for a side without agents, write ()";
    // A statement is closed by an `end` token, so a name always has a token after it.
    const char* indices = (&name)[1].is("[") ? "[1..3]" : "";
    const std::string declaration =
        kind == "constant" ? fmt::format("; declare it, as in 'const {} = 3'", spell(name.text))
                           : fmt::format("; declare it, as in 'shared {}{}: 0..1'", spell(name.text), indices);
    if (kind == "constant" || kind == "shared variable") advice = declaration;
    std::erase(known, name.text);
    // A single letter gets no suggestion, since every other letter is as near.
    if (name.text.size() == 1 && (kind == "name" || kind == "constant")) known.clear();
    const std::string message = unknown_name(kind, name.text, known);
    source_.fail(name.offset, message.ends_with('?') ? message : message + std::string(advice));
}

}  // namespace recount::language
