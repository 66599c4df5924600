#include "formats/export_size.hpp"

#include <fmt/format.h>

#include <unordered_set>

#include "support/limits.hpp"

namespace recount::formats {
namespace {

/// The terms of a set, without those of its operands.
std::size_t own_terms(const Model& model, const SetExpr& set) {
    if (const auto* sum = set.as<Sum>()) return sum->terms.size();
    if (const auto* form = set.as<Linear>()) return form->terms.size();
    if (const auto* test = set.as<ValueIn>()) return test->values.size();
    const auto* cube = set.as<Cube>();
    if (cube == nullptr) return 1;
    // A cube also bounds the counts that it does not list.
    std::size_t terms = model.states.size();
    for (const ValueIn& test : cube->shared) terms += test.values.size();
    return terms;
}

}  // namespace

void ExportSize::add_terms(std::size_t terms) {
    terms_ += terms;
    if (terms_ <= limits::exported_terms) return;
    throw InputError({document_.file},
                     fmt::format("this export would list more than {} states, values, conditions and arcs, which is "
                                 "the limit",
                                 limits::exported_terms));
}

void ExportSize::add_set(const SetExpr& set) {
    std::unordered_set<const SetExpr*> seen_names;
    for (std::vector<const SetExpr*> open{&set}; !open.empty();) {
        const SetExpr& part = *open.back();
        open.pop_back();
        add_terms(own_terms(document_.model, part));
        if (part.as<Named>() != nullptr && !seen_names.insert(&part).second) continue;
        for (const SetPtr& operand : operands(part)) open.push_back(operand.get());
    }
}

void ExportSize::add_text(std::size_t bytes) {
    bytes_ += bytes;
    if (bytes_ <= limits::file_bytes) return;
    throw InputError({document_.file}, fmt::format("this export would be larger than {} MiB, which is the limit",
                                                   limits::file_bytes >> 20));
}

void require_writable_rules(const Document& document, const Check& check) {
    ExportSize size(document);
    size.add_set(*check.query.left);
    size.add_set(*check.query.right);
    const std::vector<std::vector<RuleId>> receptions = receptions_by_letter(document.model);
    for (const Rule& rule : document.model.rules) {
        if (rule.is_reception()) continue;
        size.add_terms(1 + rule.partners.size() + rule.writes.size());
        if (rule.is_broadcast()) size.add_terms(receptions[rule.letter].size());
        if (rule.guard) size.add_set(*rule.guard);
    }
}

std::size_t affordable_boxes(const Document& document, std::size_t wanted) {
    std::size_t width = document.model.states.size();
    for (const SharedVariable& variable : document.model.variables) width += variable.domain->size;
    ExportSize(document).add_terms(width);
    return std::min(wanted, limits::exported_terms / std::max<std::size_t>(width, 1));
}

}  // namespace recount::formats
