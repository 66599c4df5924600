#pragma once

// What a PNML file says beyond places, transitions and arcs. Only what is known not to change the steps of the net is
// passed over; the rest is refused by name.

#include <set>

#include "formats/net.hpp"
#include "formats/pnml/labels.hpp"

namespace recount::formats {

/// "place p", "the arc from p to t".
std::string title_of(pugi::xml_node node);

class PnmlExtras {
public:
    PnmlExtras(const Source& source, NetBuilder& net, pugi::xml_node root);

    /// An element beside the nodes of the net.
    void pass_over(pugi::xml_node node);
    /// A label of `owner` that the reader has no use for.
    void pass_over(const Label& label, pugi::xml_node owner);
    /// All the labels of a transition. Its timing and its priority must be those of every other.
    void check_transition(pugi::xml_node node);

    /// True or false, in any case, or 1 or 0.
    [[nodiscard]] bool truth(const Label& label) const;
    /// `2`, PIPE's list of colours and numbers such as `Default,2`, or the name of one of TAPAAL's constants.
    Count tokens(const Label& label);

    [[noreturn]] void fail(pugi::xml_node node, const std::string& message) const {
        source_.fail(offset_of(node), message);
    }
    [[noreturn]] void unsupported(pugi::xml_node node, const std::string& what) const;
    [[noreturn]] void coloured(pugi::xml_node node) const;

private:
    /// What decides which of several enabled transitions may fire.
    struct Rank {
        bool timed = false;
        std::string priority;
    };

    /// Takes into `rank` what a tool has noted about a transition, and refuses timing that rules out some steps.
    void read_tool_data(pugi::xml_node data, Rank& rank) const;
    void warn_once(pugi::xml_node node, const std::string& message);

    const Source& source_;
    NetBuilder& net_;
    bool uncoloured_ = false;  ///< Declared by the file. TAPAAL then still repeats each number as black tokens.
    bool stochastic_ = false;
    std::map<std::string, std::string> constants_;
    std::optional<std::string> colour_;
    std::optional<Rank> first_rank_;  ///< That of the first transition.
    std::set<std::string> warned_;
};

}  // namespace recount::formats
