// A broadcast takes the control token from "idle", lets any number of receivers pass one by one, and puts it back.
// A receiver waits in a place of its own until the token is back, so that it cannot hear the same broadcast twice.

#include "formats/petri.hpp"

#include <fmt/core.h>

#include "formats/exports.hpp"
#include "model/builtin_sets.hpp"
#include "model/syntax.hpp"

namespace recount::formats {
namespace {

class PetriBuilder {
public:
    PetriBuilder(const Model& model, PetriNet& net)
        : model_(model), net_(net), receptions_(receptions_by_letter(model.rules, model.symbols.size())) {}

    void add(const Rule& rule) {
        const std::string title = spell(model_, rule);
        if (rule.action == Action::silent) add(title, {rule.from}, {rule.to});
        if (rule.action == Action::observe) add(title, {rule.from, rule.observed}, {rule.to, rule.observed});
        if (rule.action == Action::send) add_broadcast(rule, title);
        if (rule.action != Action::read && rule.action != Action::write) return;
        const StateId after = net_.control[rule.symbol];
        for (const StateId before : net_.control) {
            if (rule.action == Action::write || before == after) add(title, {rule.from, before}, {rule.to, after});
        }
    }

private:
    void add(const std::string& title, const std::vector<StateId>& takes, const std::vector<StateId>& gives) {
        Transition& transition = net_.transitions.emplace_back(Transition{title});
        for (const StateId place : takes) ++transition.takes[place];
        for (const StateId place : gives) ++transition.gives[place];
    }

    StateId arrival(StateId state) {
        const auto [entry, added] = arrivals_.try_emplace(state);
        if (added) {
            entry->second = net_.places.fresh("to_" + model_.states[state]);
            add("arrive in " + spell(model_.states[state]), {entry->second, net_.control[0]}, {state, net_.control[0]});
        }
        return entry->second;
    }

    void add_broadcast(const Rule& rule, const std::string& title) {
        const StateId idle = net_.control[0];
        const StateId sending = net_.places.fresh(fmt::format("sending_{}", ++broadcasts_));
        add("begin " + title, {rule.from, idle}, {sending});
        for (const Rule& heard : receptions_[rule.symbol]) {
            add(spell(model_, heard), {heard.from, sending}, {arrival(heard.to), sending});
        }
        add("end " + title, {sending}, {rule.to, idle});
    }

    const Model& model_;
    PetriNet& net_;
    std::vector<std::vector<Rule>> receptions_;
    std::map<StateId, StateId> arrivals_;
    std::size_t broadcasts_ = 0;
};

}  // namespace

PetriNet::PetriNet(const Model& model) : places(model.states), preserved("The net has the same steps as the model.") {
    if (model.kind == ModelKind::rbn) {
        control.push_back(places.fresh("idle"));
        preserved = fmt::format(
            "Coverability of states is preserved. So is reachability, among the markings with a token in {} and "
            "none in another added place. Deadlocks and cut-offs are not.",
            spell(places[control[0]]));
    } else if (model.has_register()) {
        for (const std::string& value : model.symbols.names()) control.push_back(places.fresh("reg_" + value));
        preserved += " One more token stands for the register.";
    }
    PetriBuilder builder(model, *this);
    for (const Rule& rule : model.rules) builder.add(rule);
}

std::vector<Interval> PetriNet::markings(const Box& box, SymbolId value) const {
    std::vector<Interval> ranges = box.agents;
    ranges.resize(places.size());
    if (!control.empty()) ranges[control[value]] = {1, 1};
    return ranges;
}

SetPtr initial_set(const Document& document) {
    if (const Check* check = reachability_check(document)) return check->query.left;
    if (SetPtr named = document.find_set("Initial"); named && !document.model.protocol) return named;
    const auto first =
        std::ranges::find_if(document.checks, [](const Check& check) { return check.query.has_initial_set(); });
    if (first != document.checks.end()) return first->query.left;
    const Model& model = document.model;
    return model.protocol ? input_cube(model) : make_set(cube_of(model, {std::vector<Count>(model.states.size())}));
}

std::vector<Box> boxes_of(const Document& document, const SetExpr& set) {
    constexpr std::size_t most = 1000;
    auto boxes = as_boxes(document.model, set, most);
    if (boxes && !boxes->empty()) return std::move(*boxes);
    throw InputError({document.file},
                     fmt::format("this export needs {} to be a cube, or a union of 1 to {} cubes; choose another "
                                 "check with --only or -q",
                                 spell(document.model, set), most));
}

NameTable<StateId> identifiers(const NameTable<StateId>& places, bool (*allowed)(const std::string&)) {
    NameTable<StateId> taken = places;
    NameTable<StateId> result;
    for (const std::string& name : places.names()) {
        result.intern(allowed(name) ? name : taken[taken.fresh(fmt::format("place_{}", result.size()))]);
    }
    return result;
}

}  // namespace recount::formats
