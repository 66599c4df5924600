#include "formats/pnml/extras.hpp"

#include <fmt/format.h>

#include <sstream>

#include "language/syntax/lexer.hpp"
#include "support/text.hpp"

namespace recount::formats {
namespace {

/// Whether a declaration or a type speaks of nothing but the sort `dot`, whose one colour is the plain token.
bool is_only_dot(pugi::xml_node node) {
    if (!node.first_child()) return local_name(node) == "declaration" && !node.first_attribute();
    const auto other = [](pugi::xml_node part) {
        const std::string_view name = local_name(part);
        if (part.type() != pugi::node_element)
            return local_name(part.parent()) != "text" || lower_case(trimmed(part.value())) != "dot";
        if (name == "usersort") return lower_case(part.attribute("declaration").value()) != "dot";
        return !among(name, {"text", "structure", "declarations", "namedsort", "dot"});
    };
    return !node.find_node(other);
}

bool is_positive_number(const std::string& text) {
    std::istringstream stream(text);
    stream.imbue(std::locale::classic());
    double number = 0;
    return stream >> number && stream.eof() && number > 0;
}

}  // namespace

std::string title_of(pugi::xml_node node) {
    if (!node.attribute("source"))
        return fmt::format("{} {}", printable(local_name(node)), spell(node.attribute("id").value()));
    return fmt::format("the arc from {} to {}", spell(node.attribute("source").value()),
                       spell(node.attribute("target").value()));
}

PnmlExtras::PnmlExtras(const Source& source, NetBuilder& net, pugi::xml_node root) : source_(source), net_(net) {
    for (const Label& label : labels_of(child_named(root, "feature"))) {
        if (label.name == "isColored") uncoloured_ = !truth(label);
        if (label.name == "isStochastic") stochastic_ = truth(label);
    }
    for (const pugi::xml_node node : elements(root)) {
        if (local_name(node) == "constant")
            constants_[node.attribute("name").value()] = node.attribute("value").value();
    }
}

void PnmlExtras::unsupported(pugi::xml_node node, const std::string& what) const {
    fail(node, fmt::format("{} has {}, which a model cannot express", title_of(node), what));
}

void PnmlExtras::coloured(pugi::xml_node node) const { fail(node, "this net is coloured, and agents are all alike"); }

void PnmlExtras::warn_once(pugi::xml_node node, const std::string& message) {
    if (warned_.size() < 100 && warned_.insert(message).second) net_.warn(offset_of(node), message);
}

bool PnmlExtras::truth(const Label& label) const {
    const std::string value = lower_case(label.value);
    if (!among(value, {"true", "1", "false", "0", ""})) {
        fail(label.node,
             fmt::format("expected true or false for {}, not '{}'", spell(label.name), printable(label.value)));
    }
    return value == "true" || value == "1";
}

Count PnmlExtras::tokens(const Label& label) {
    const std::size_t offset = offset_of(label.node);
    if (label.value.find(',') == std::string::npos) {
        const auto constant = constants_.find(label.value);
        const bool named =
            constant != constants_.end() && label.value.find_first_not_of("0123456789") != std::string::npos;
        return language::natural_number(source_, offset, named ? constant->second : label.value);
    }
    Count total = 0;
    for (std::string_view rest = label.value; !rest.empty();) {
        const std::string colour = trimmed(rest.substr(0, rest.find(',')));
        rest.remove_prefix(std::min(rest.find(','), rest.size() - 1) + 1);
        const std::string_view digits = rest.substr(0, rest.find(','));
        rest.remove_prefix(std::min(digits.size() + 1, rest.size()));
        // `1,000` is a number that is written wrongly, not a colour.
        const bool named = colour.find_first_not_of("0123456789+-. ") != std::string_view::npos;
        const Count count = language::natural_number(source_, offset, named ? trimmed(digits) : label.value);
        if (count == 0) continue;
        if (total > 0 || (colour_ && colour_ != colour)) coloured(label.node);
        colour_ = colour;
        total = count;
    }
    return total;
}

void PnmlExtras::pass_over(pugi::xml_node node) {
    const std::string_view name = local_name(node);
    if (name == "query") return warn_once(node, "the file's own queries are not read; ask with -q");
    if (name == "toolspecific") {
        const std::string_view tool = node.attribute("tool").value();
        if (!among(tool, {"nupn", "recount"})) {
            warn_once(node, fmt::format("the data for the tool {} is not read", spell(tool)));
        }
    } else if (among(name, {"declaration", "hlinitialMarking", "hlinscription", "condition"})) {
        if (!uncoloured_ && !(name == "declaration" && is_only_dot(node))) coloured(node);
    } else if (!is_drawing(name) && !(name == "ports" && elements(node).empty()) &&
               !among(name, {"token", "tokenclass", "k-bound", "feature", "constant", "shared-place",
                             "shared-transition", "stategroup", "definition", "rateparameter"})) {
        fail(node, fmt::format("<{}> is not supported, and may change what the net means", printable(name)));
    }
}

void PnmlExtras::pass_over(const Label& label, pugi::xml_node owner) {
    if (label.name == "tagged") {
        if (truth(label)) unsupported(owner, "a tag");
    } else if (label.name == "invariant" || (label.name == "inscription" && local_name(owner) == "place")) {
        if (!among(label.value, {"< inf", "<inf"})) unsupported(owner, "a time invariant");
    } else if (label.name == "type" && local_name(owner) == "place") {
        const bool plain = label.attribute ? lower_case(label.value) == "dot" : is_only_dot(label.node);
        if (!plain) unsupported(owner, "a type of coloured tokens");
    } else if (label.attribute) {
        warn_once(label.node, fmt::format("the attribute {} is not read", spell(label.name)));
    } else {
        pass_over(label.node);
    }
}

void PnmlExtras::read_tool_data(pugi::xml_node data, Rank& rank) const {
    // ProM and pm4py write the timing of stochastic nets under this name.
    const bool stochastic = std::string_view(data.attribute("tool").value()) == "StochasticPetriNet";
    bool has_no_weight = false;
    for (const Label& label : tool_labels_of(data)) {
        const std::string value = lower_case(label.value);
        if (label.name == "priority") rank.priority = label.value;
        if (!stochastic) continue;
        if (label.name == "weight") has_no_weight = !is_positive_number(value);
        if (label.name != "distributionType") continue;
        rank.timed = value != "immediate";
        // With these, a delay can be any positive time, so each enabled transition can be the first to fire.
        if (rank.timed && !among(value, {"exponential", "normal", "lognormal", "gamma", "weibull", "undefined"})) {
            unsupported(data.parent(), fmt::format("timing by the distribution {}", spell(label.value)));
        }
    }
    if (has_no_weight && !rank.timed) unsupported(data.parent(), "a weight that can be zero, and so a priority");
}

void PnmlExtras::check_transition(pugi::xml_node node) {
    Rank rank;
    bool rated = false;
    // TAPAAL gives every transition a distribution, and uses it only in a stochastic net.
    const bool idle_distribution = !stochastic_ && !node.attribute("distribution").empty();
    for (const Label& label : labels_of(node)) {
        if (label.name == "timed") {
            rank.timed = truth(label);
        } else if (label.name == "priority") {
            rank.priority = label.value;
        } else if (label.name == "toolspecific" && !label.attribute) {
            read_tool_data(label.node, rank);
            pass_over(label.node);
        } else if (label.name == "rate") {
            rated = is_positive_number(label.value);
            if (!rated) unsupported(node, "a timing rate that can be zero");
        } else if (among(label.name, {"delay", "interval", "time", "eft", "lft", "urgent", "player", "guard"})) {
            if (!among(lower_case(label.value), {"false", "0"}) || label.name == "lft") {
                unsupported(node, fmt::format("timing or a guard ({})", label.name));
            }
        } else if (!idle_distribution || !among(label.name, {"distribution", "value", "weight", "firingMode"})) {
            pass_over(label, node);
        }
    }
    if (!first_rank_) first_rank_ = rank;
    if (first_rank_->timed != rank.timed)
        unsupported(node, "other timing than the first transition, and so a priority");
    if (first_rank_->priority != rank.priority) unsupported(node, "another priority than the first transition");
    if (rank.timed && rated) {
        warn_once(node, "the timing (rates of timed transitions) is not read; it does not change what can be reached");
    }
}

}  // namespace recount::formats
