#pragma once

// What the readers of other tools' formats share: places, transitions and a marking become a document.

#include "formats/transition.hpp"
#include "model/query.hpp"
#include "support/source.hpp"

namespace recount::formats {

/// A document, with what the contest's `is-fireable` needs to know about the original transitions.
struct Net {
    Document document;
    NameTable<std::uint32_t> transitions;   ///< The ids of the transitions that have one.
    std::vector<std::vector<Bound>> needs;  ///< For each of them, the bounds within which it is enabled.
};

class NetBuilder {
public:
    explicit NetBuilder(const Source& source);

    StateId add_place(std::string_view name, std::size_t offset);
    /// Adds `weight` to an entry of `tokens`, within the limit on constants.
    void add_tokens(Tokens& tokens, StateId place, Count weight, std::size_t offset) const;
    /// Refuses a transition that rules cannot express. All places must have been added, and an id must be new.
    void add_transition(const Transition& transition, std::optional<std::string_view> id = {});
    [[noreturn]] void refuse(const Transition& transition, const std::string& reason) const;

    SetPtr define(std::string name, SetPtr set);
    void add_check(Query query, std::size_t offset);
    void warn(std::size_t offset, std::string message) {
        document().warnings.push_back({source_.at(offset), std::move(message)});
    }

    [[nodiscard]] Document& document() { return net_.document; }
    [[nodiscard]] const NameTable<StateId>& places() const { return net_.document.model.states; }
    /// The set `Initial` must have been defined.
    Net finish();

private:
    /// Refuses a net whose transitions would become too many rules, before any is made.
    void require_within_limits(bool by_tokens) const;

    const Source& source_;
    Net net_;
    std::vector<Transition> transitions_;
};

SetPtr marking_set(const Tokens& marking);

}  // namespace recount::formats
