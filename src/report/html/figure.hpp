#pragma once

// The drawings of the page: which part of the model each shows, and in how much detail.

#include <functional>

#include "report/sketch.hpp"
#include "report/story.hpp"

namespace recount::report {

struct Drawing {
    std::string svg;
    std::string missing;  ///< Why there is none.
};

/// Turns DOT into a picture.
using Draw = std::function<Drawing(const std::string&)>;

/// The states and rules that the run uses. If they are many, members of a family share a node.
Sketch sketch_of(const Model& model, const Story& story);
/// The whole model, family by family unless it is small.
Sketch sketch_of(const Model& model);

class Figures {
public:
    explicit Figures(Draw draw) : draw_(std::move(draw)) {}

    /// The picture in a frame that zooms, with `legend` under it; or a sentence that says why there is none.
    std::string html(const Sketch& sketch, bool downwards, std::string_view legend);
    /// The reason for the most recent missing picture; empty if none is missing.
    [[nodiscard]] const std::string& missing() const { return missing_; }

private:
    Draw draw_;
    std::map<std::string, Drawing> drawn_;
    std::string missing_;
};

}  // namespace recount::report
