#include "constructions/paper_class.hpp"

#include <fmt/format.h>

#include "model/analysis/classes.hpp"
#include "model/printing.hpp"

namespace recount::constructions {
namespace {

std::string obstacle(const Model& model) {
    if (!model.counters.empty())
        return fmt::format("this one has the counter or parameter {}", spell(model, model.counter_ids().front()));
    if (model.variables.size() > 1) return fmt::format("this one has {} shared variables", model.variables.size());
    const auto first_outside = [&](ModelKind kind) {
        return std::ranges::find_if(model.rules, [&](const Rule& rule) { return !is_in_class(rule, kind); });
    };
    const auto named = [&](const Rule& rule, ModelKind kind) {
        return fmt::format("the rule '{}' is not of {}", spell(model, rule), name_of(kind));
    };
    if (!model.variables.empty()) return named(*first_outside(ModelKind::asms), ModelKind::asms);
    const auto no_rbn = first_outside(ModelKind::rbn);
    const auto no_io = first_outside(ModelKind::io);
    if (no_rbn == no_io) return named(*no_rbn, ModelKind::rbn) + " or io";
    return named(*no_rbn, ModelKind::rbn) + ", and " + named(*no_io, ModelKind::io);
}

}  // namespace

ModelKind required_class(const Model& model, std::string_view construction) {
    if (const std::optional<ModelKind> kind = class_of(model)) return *kind;
    throw InputError(fmt::format("{} needs an rbn, asms or io model, and {}", construction, obstacle(model)));
}

}  // namespace recount::constructions
