#include "report/html/glossary.hpp"

#include <fmt/format.h>

#include <set>

#include "model/printing.hpp"
#include "report/html/markup.hpp"
#include "report/layout.hpp"
#include "report/sketch.hpp"
#include "report/words.hpp"

namespace recount::report {
namespace {

constexpr std::size_t most_entries = 100;
constexpr std::size_t most_listed = 12;
constexpr std::size_t longest_entry = 600;

std::string entry(const std::string& name, const std::string& definition, const std::string& words) {
    return element("dt", "", html_name(name)) +
           element("dd", "",
                   element("code", "", html_phrases(shortened(definition, longest_entry))) +
                       element("span", "gloss", html_text(words))) +
           '\n';
}

std::string glossary(std::vector<std::string> entries) {
    const std::size_t count = entries.size();
    if (count > most_entries) {
        entries.resize(most_entries);
        entries.push_back(entry("...", "", fmt::format("and {} more", count - most_entries)));
    }
    std::string html;
    for (const std::string& each : entries) html += each;
    html = element("dl", "", html);
    return count <= most_listed ? html
                                : element("details", "", element("summary", "", fmt::format("{} names", count)) + html);
}

/// That a cube leaves the other states empty is not plain from its braces.
std::string cube_in_words(const Model& model, const Cube& cube) {
    std::vector<std::string> parts;
    for (const auto& [state, range] : cube.bounds) {
        if (model.is_counter(state)) continue;
        parts.push_back(
            fmt::format("{} in {}", range == any_count ? "any number" : in_words(Sizes{range}), spell(model, state)));
    }
    return parts.empty() ? "no agents" : listed(std::move(parts), most_listed) + "; nobody elsewhere";
}

std::string set_entry(const Model& model, const Named& set) {
    const auto* cube = set.operand->as<Cube>();
    return entry(spell(set.name), spell(model, *set.operand), cube == nullptr ? "" : cube_in_words(model, *cube));
}

void add_used(const SetPtr& set, std::set<const SetExpr*>& used) {
    if (!set || !used.insert(set.get()).second) return;
    for (const SetPtr& operand : operands(*set)) add_used(operand, used);
}

void add_used(const Property& property, std::set<const SetExpr*>& used) {
    add_used(property.set, used);
    add_used(property.consequence, used);
    for (const Property& operand : property.operands) add_used(operand, used);
}

std::string domain_in_words(const Domain& domain) {
    if (domain.is_numeric()) return fmt::format("{}..{}", domain.least, domain.least + domain.size - 1);
    std::vector<std::string> names;
    for (const std::string& name : domain.names.names()) names.push_back(spell(name));
    return '{' + listed(std::move(names), most_listed) + '}';
}

/// Consecutive members of one family with the same initial value share an entry.
std::string variable_entries(const Model& model) {
    const auto likeness = [&](VariableId variable) {
        const std::string& name = model.variable_names[variable];
        return std::pair(family_of(model, name).value_or(name), model.variables[variable].initial);
    };
    const std::vector<VariableId> all = model.variable_names.ids();
    std::vector<std::string> entries;
    for (auto first = all.begin(), end = first; first != all.end(); first = end) {
        end = std::find_if(first, all.end(), [&](VariableId other) { return likeness(other) != likeness(*first); });
        const bool alone = end == first + 1;
        entries.push_back(entry(spell(model, *first) + (alone ? "" : " to " + spell(model, *(end - 1))),
                                domain_in_words(model.domain(*first)),
                                fmt::format("{}at first {}", alone ? "" : fmt::format("{} variables, ", end - first),
                                            spell(model, *first, model.variables[*first].initial))));
    }
    for (const StateId id : model.counter_ids()) {
        const auto [initial, is_parameter] = model.counter(id);
        entries.push_back(entry(spell(model, id), "0..",
                                is_parameter ? "a parameter" : fmt::format("a counter, at first {}", initial)));
    }
    return glossary(std::move(entries));
}

std::string rule_list(const Model& model) {
    constexpr std::size_t most = 1000;
    constexpr std::size_t few = 30;
    std::string text;
    const auto rules =
        static_cast<std::size_t>(std::ranges::find_if(model.rules, &Rule::is_implied) - model.rules.begin());
    for (std::size_t i = 0; i < std::min(most, rules); ++i) {
        text += html_text(shortened(spell(model, model.rules[i]), longest_entry)) + '\n';
    }
    if (rules > most) text += fmt::format("... and {} more\n", rules - most);
    return fmt::format("<details{}><summary>{}</summary><pre>{}</pre></details>\n", rules <= few ? " open" : "",
                       plural(static_cast<Count>(rules), "rule"), text);
}

}  // namespace

std::string constants_in_force(const Document& document) {
    std::vector<std::string> items;
    for (const auto& [name, value] : document.declarations.constants) {
        items.push_back(fmt::format("{} = {}", spell(name), value));
    }
    return element("code", "constants", html_phrases(listed(std::move(items), most_entries)));
}

std::string sets_used_by(const Document& document, const Query& query) {
    std::set<const SetExpr*> used;
    add_used(query.left, used);
    add_used(query.right, used);
    if (query.property) add_used(*query.property, used);
    std::vector<std::string> entries;
    for (const SetPtr& set : document.sets) {
        if (used.contains(set.get())) entries.push_back(set_entry(document.model, *set->as<Named>()));
    }
    return glossary(std::move(entries));
}

std::string model_glossary(const Document& document) {
    std::vector<std::string> sets;
    for (const SetPtr& set : document.sets) sets.push_back(set_entry(document.model, *set->as<Named>()));
    const auto part = [](std::string_view heading, const std::string& html) {
        return html.empty() ? "" : element("h4", "", heading) + html;
    };
    return part("Shared variables", variable_entries(document.model)) + part("Named sets", glossary(std::move(sets))) +
           rule_list(document.model);
}

}  // namespace recount::report
