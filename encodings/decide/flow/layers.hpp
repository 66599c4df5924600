#pragma once

// Which transitions are dead wherever a fair run ends up, that is, in every bottom component. This is the layered
// termination of Blondin, Esparza, Jaax and Meyer, "Towards efficient verification of population protocols" (PODC
// 2017).
//
// Each layer has a linear rank that all its transitions lower, and is dead for one of two reasons. Either no living
// transition raises the rank, and then a step of the layer could never be undone. Or none enables the layer once it is
// dead: firing it alone leads to where it is dead, and from there to the whole component.

#include "certificate/evidence.hpp"
#include "encodings/decide/flow/net.hpp"

namespace recount::smt::flows {

/// A layer in terms of transitions.
struct NetLayer {
    std::vector<std::size_t> transitions;
    Weights rank;
    Layer::Reason reason = Layer::Reason::never_raised;
};

struct NetLayering {
    std::vector<NetLayer> layers;
    std::vector<std::size_t> dead;   ///< The transitions of the layers.
    std::vector<std::size_t> alive;  ///< The others.
};

/// The model must have no broadcasts. Taking a layer never stands in the way of another, so they are found one by one.
NetLayering find_layers(Session& session, const Net& net);

}  // namespace recount::smt::flows
