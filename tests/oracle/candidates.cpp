#include "oracle/candidates.hpp"

#include "oracle/single_steps.hpp"

namespace recount::testing {
namespace {

using Atoms = std::vector<const SetExpr*>;

void add_atoms(const SetExpr& set, Atoms& atoms) {
    const auto* junction = set.as<Junction>();
    if ((junction != nullptr && junction->intersection) || (set.as<Named>() != nullptr && !is_deadlock(set))) {
        for (const SetPtr& part : operands(set)) add_atoms(*part, atoms);
    } else if (operands(set).empty()) {
        atoms.push_back(&set);
    }
}

/// Narrows the ranges to where the sum of the terms can be at most `most`.
void narrow_to(const Weights& terms, Count most, std::vector<Interval>& ranges) {
    for (const auto [state, coefficient] : terms) {
        if (coefficient < 0)
            most = capped_sum(std::max<Count>(most, 0), capped_product(-coefficient, ranges[state].high));
    }
    for (const auto [state, coefficient] : terms) {
        if (coefficient > 0 && most != unbounded) ranges[state] = ranges[state] & Interval{0, most / coefficient};
    }
}

class CandidateLister {
public:
    CandidateLister(const Model& model, const SetPtr& set, Count most_agents)
        : model_(model), ranges_(model.states.size(), any_count) {
        if (set) add_atoms(*set, atoms_);
        std::fill_n(ranges_.begin(), model.agent_states(), Interval{0, most_agents});
        for (int pass = 0; pass < 2; ++pass) {
            for (const SetExpr* atom : atoms_) narrow(*atom);
        }
    }

    [[nodiscard]] Count largest() const {
        Count total = 0;
        for (std::size_t state = 0; state < model_.agent_states(); ++state)
            total = capped_sum(total, std::max<Count>(ranges_[state].high, 0));
        return total;
    }

    // Parameters tend to be compared with the size, so they go a little beyond it.
    Candidates list(Count size, std::size_t most) {
        most_ = most;
        for (const StateId id : model_.counter_ids()) {
            const Count last = ranges_[id].low + 2 + (model_.counter(id).is_parameter ? size : 0);
            found_.complete = found_.complete && ranges_[id].high <= last;
            ranges_[id].high = std::min(ranges_[id].high, last);
        }
        partial_ = {std::vector<Count>(model_.states.size()), std::vector<ValueId>(model_.variables.size())};
        choose(0, size);
        return std::move(found_);
    }

private:
    void narrow(const SetExpr& atom) {
        if (const auto* cube = atom.as<Cube>()) {
            for (const StateId id : model_.states.ids()) ranges_[id] = ranges_[id] & cube->range_of(id);
        } else if (const auto* sum = atom.as<Sum>()) {
            narrow_to(sum->terms, sum->range.high, ranges_);
        } else if (const auto* form = atom.as<Linear>(); form != nullptr && form->modulus == 0) {
            narrow_to(form->terms, form->range.high, ranges_);
            narrow_to(negated(form->terms), -form->range.low, ranges_);
        }
    }

    // The variables are chosen first, and then the counts.
    void choose(std::size_t position, Count agents_left) {
        if (position < partial_.shared.size()) {
            for (std::uint32_t value = 0; value < model_.variables[position].domain->size; ++value) {
                partial_.shared[position] = ValueId{value};
                choose(position + 1, agents_left);
            }
            return;
        }
        const std::size_t state = position - partial_.shared.size();
        const bool has_agents = state < model_.agent_states();
        if ((!has_agents && agents_left > 0) || (found_.configurations.size() == most_ && !found_.complete)) return;
        if (state == partial_.agents.size()) return offer();
        const Interval range = ranges_[state] & Interval{0, has_agents ? agents_left : unbounded};
        for (Count count = range.low; count <= range.high; ++count) {
            partial_.agents[state] = count;
            choose(position + 1, has_agents ? agents_left - count : 0);
        }
    }

    void offer() {
        if (!std::ranges::all_of(atoms_, [&](const SetExpr* atom) { return is_member(*atom, partial_); })) return;
        if (found_.configurations.size() < most_) return found_.configurations.push_back(partial_);
        found_.complete = false;
    }

    const Model& model_;
    Atoms atoms_;
    std::vector<Interval> ranges_;
    std::size_t most_ = 0;
    Configuration partial_;
    Candidates found_;
};

}  // namespace

Candidates candidates(const Model& model, const SetPtr& set, Count size, std::size_t most) {
    return CandidateLister(model, set, size).list(size, most);
}

Count largest_candidate(const Model& model, const SetPtr& set) {
    return CandidateLister(model, set, unbounded).largest();
}

bool is_deadlock(const SetExpr& set) {
    const auto* named = set.as<Named>();
    return named != nullptr && named->built_in && named->name == "deadlock";
}

}  // namespace recount::testing
