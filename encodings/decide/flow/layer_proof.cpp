#include "encodings/decide/flow/layer_proof.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "encodings/steps.hpp"
#include "model/printing.hpp"

namespace recount::smt::flows {
namespace {

class LayerProver {
public:
    LayerProver(Session& session, const Net& net)
        : session_(session),
          net_(net),
          here_(session, net.model, "x"),
          valid_(here_.valid(net.model)),
          readers_(net.model.states.size() + net.model.variables.size()) {
        std::map<unsigned, std::size_t> coordinates;
        for (const z3::expr& coordinate : here_.coordinates()) coordinates.emplace(coordinate.id(), coordinates.size());
        for (std::size_t transition = 0; transition < net.transitions.size(); ++transition) {
            firings_.emplace_back(net.model, here_, std::vector{net.transitions[transition].rule});
            enabled_.push_back(enabled_set(net.rule(transition)));
            for (const z3::expr& constant : constants_of(here_.in(*enabled_.back())))
                readers_[coordinates.at(constant.id())].push_back(transition);
            alive_.insert(transition);
        }
    }

    /// After this, one rule may stand for each transition, and its enabled set for where it can fire.
    void prove_transitions() {
        z3::expr_vector faults(session_.context());
        for (const RuleId id : net_.model.rule_ids()) {
            const Firing firing(net_.model, here_, {id});
            const std::optional<std::size_t> transition = net_.transition_of[id];
            const z3::expr differs = !firing.after.equals(transition ? firings_[*transition].after : here_);
            faults.push_back(transition ? differs || firing.possible != here_.in(*enabled_[*transition])
                                        : firing.possible && differs);
        }
        prove("each rule changes nothing, or is just like one of those that the layers are made of", any(faults));
    }

    void prove_layer(const NetLayer& layer, std::size_t number) {
        session_.comment(
            fmt::format("Layer {} has the rank {}, and these rules:", number, spell(net_.model, layer.rank)));
        z3::expr_vector faults(session_.context());
        for (const std::size_t transition : layer.transitions) {
            session_.comment("  " + spell(net_.model, net_.rule(transition)));
            faults.push_back(firings_[transition].possible && rise(transition, layer.rank) >= 0);
            dead_.push_back(!here_.in(*enabled_[transition]));
            alive_.erase(transition);
        }
        prove(fmt::format("each rule of layer {} lowers its rank", number), any(faults));
        if (alive_.empty()) return;
        faults.resize(0);
        for (const std::size_t transition : alive_) {
            faults.push_back(firings_[transition].possible &&
                             (layer.reason == Layer::Reason::never_raised ? rise(transition, layer.rank) > 0
                                                                          : enables(transition, layer)));
        }
        if (layer.reason == Layer::Reason::never_raised) {
            prove(fmt::format("no later rule raises the rank of layer {}", number), any(faults));
        } else {
            prove(fmt::format("no later rule enables layer {} once it and those before it are dead", number),
                  all(dead_) && any(faults));
        }
    }

private:
    void prove(const std::string& claim, const z3::expr& fault) { session_.prove(claim, valid_ && fault); }

    [[nodiscard]] bool changes(std::size_t transition, std::size_t coordinate) const {
        return !z3::eq(firings_[transition].after.coordinate(coordinate), here_.coordinate(coordinate));
    }

    [[nodiscard]] z3::expr rise(std::size_t transition, Weights rank) const {
        session_.budget().poll();
        std::erase_if(rank, [&](Term term) { return !changes(transition, term.state); });
        return firings_[transition].after.sum(rank) - here_.sum(rank);
    }

    /// A dead transition stays so unless the firing changes something that it looks at.
    [[nodiscard]] z3::expr enables(std::size_t transition, const NetLayer& layer) const {
        z3::expr_vector next(session_.context());
        for (std::size_t coordinate = 0; coordinate < readers_.size(); ++coordinate) {
            if (!changes(transition, coordinate)) continue;
            for (const std::size_t reader : readers_[coordinate]) {
                if (std::ranges::binary_search(layer.transitions, reader))
                    next.push_back(firings_[transition].after.in(*enabled_[reader]));
            }
        }
        return any(next);
    }

    Session& session_;
    const Net& net_;
    Terms here_;
    z3::expr valid_;
    std::vector<Firing> firings_;
    std::vector<SetPtr> enabled_;
    std::vector<std::vector<std::size_t>> readers_;  ///< For each coordinate, the transitions that test it.
    std::set<std::size_t> alive_;
    z3::expr_vector dead_{session_.context()};
};

}  // namespace

SetPtr dead_set(const Net& net, const std::vector<std::size_t>& transitions) {
    std::vector<SetPtr> disabled;
    for (const std::size_t transition : transitions) disabled.push_back(negation(enabled_set(net.rule(transition))));
    return all_of(std::move(disabled));
}

void prove_layers(Session& session, const Net& net, const NetLayering& layering) {
    LayerProver prover(session, net);
    prover.prove_transitions();
    for (std::size_t i = 0; i < layering.layers.size(); ++i) prover.prove_layer(layering.layers[i], i + 1);
}

void prove_dead_end(Session& session, const Model& model, const Configuration& configuration) {
    const Terms here(session, configuration);
    const AnyStep step(model, here, model.rule_ids(), "", Firings::one);
    session.prove(
        fmt::format("no step changes {}, so nothing else can be reached from there", spell(model, configuration)),
        step.possible && !step.after.equals(here));
}

}  // namespace recount::smt::flows
