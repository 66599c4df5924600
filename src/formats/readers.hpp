#pragma once

// The readers of other tools' files. Each throws InputError for what a model cannot express.

#include "formats/net.hpp"

namespace recount::formats {

Net read_peregrine(const Source& source);
Net read_pnml(const Source& source);
Net read_spec(const Source& source);
Net read_tina(const Source& source);

/// The document of `net`, with the properties of the Model Checking Contest in `source` as its only checks.
Document with_properties(Net net, const Source& source);

}  // namespace recount::formats
