#include "model/analysis/classes.hpp"

#include "model/analysis/literals.hpp"

namespace recount {
namespace {

bool keeps_its_guard(const Rule& rule) {
    return rule.writes.empty() || !rule.guard ||
           holds_of_atoms({rule.guard.get()}, [&](const SetExpr& atom, bool inside) {
               const auto* test = atom.as<ValueIn>();
               return test == nullptr || std::ranges::all_of(rule.writes, [&](Write write) {
                          return write.variable != test->variable || test->allows(write.value) == inside;
                      });
           });
}

}  // namespace

std::string_view name_of(ModelKind kind) {
    return kind == ModelKind::asms ? "asms" : kind == ModelKind::io ? "io" : "rbn";
}

bool is_in_class(const Rule& rule, ModelKind kind) {
    if (!rule.has_one_mover()) return false;
    if (kind == ModelKind::rbn) return rule.signal != Signal::reliable && !rule.guard && rule.writes.empty();
    if (rule.signal != Signal::none) return false;
    if (kind == ModelKind::io) return rule.writes.empty() && (!rule.guard || observed_state(rule));
    return !rule.guard || (rule.writes.empty() && read_value(rule));
}

bool is_in_class(const Model& model, ModelKind kind) {
    return model.counters.empty() && model.variables.size() == (kind == ModelKind::asms ? 1 : 0) &&
           std::ranges::all_of(model.rules, [&](const Rule& rule) { return is_in_class(rule, kind); });
}

std::optional<ModelKind> class_of(const Model& model) {
    if (model.declared_kind) return model.declared_kind;
    for (const ModelKind kind : {ModelKind::rbn, ModelKind::asms, ModelKind::io}) {
        if (is_in_class(model, kind)) return kind;
    }
    return std::nullopt;
}

bool is_conservative(const Model& model) {
    const auto keeps_agents = [](const Rule& rule) {
        const auto is_whole = [](const Move& move) { return move.from.has_value() == move.to.has_value(); };
        return is_whole({rule.from, rule.to}) && std::ranges::all_of(rule.partners, is_whole);
    };
    return model.counters.empty() && std::ranges::all_of(model.rules, keeps_agents);
}

bool has_linear_guard(const Model& model) {
    return std::ranges::any_of(model.rules, [](const Rule& rule) { return rule.guard && rule.guard->has_linear; });
}

bool is_upward_closed(const SetPtr& set) { return !set || set->is_upward_closed; }

bool is_monotone(const Model& model) {
    return std::ranges::all_of(model.rules, [](const Rule& rule) { return is_upward_closed(rule.guard); });
}

bool is_copyable(const Model& model) {
    return is_conservative(model) && is_monotone(model) && std::ranges::all_of(model.rules, [](const Rule& rule) {
               const auto moves = [](Move move) { return move.from != move.to; };
               Count movers = 0;
               for (const Move move : rule.partners) movers += moves(move) ? std::min<Count>(move.count, 2) : 0;
               return movers + (rule.from != rule.to ? 1 : 0) <= 1 && rule.signal != Signal::reliable &&
                      (rule.signal == Signal::none || rule.partners.empty()) && keeps_its_guard(rule);
           });
}

}  // namespace recount
