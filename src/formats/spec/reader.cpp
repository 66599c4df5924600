// The .spec format of mist. Line ends mean nothing in it: a list of constraints ends where a comma is missing.

#include <fmt/format.h>

#include <set>

#include "formats/readers.hpp"
#include "language/syntax/lexer.hpp"
#include "model/printing.hpp"
#include "support/limits.hpp"
#include "support/suggest.hpp"

namespace recount::formats {
namespace {

class SpecReader {
public:
    SpecReader(const Source& source, const std::vector<language::Token>& tokens)
        : cursor_(source, tokens),
          net_(source),
          exact_keywords_(std::ranges::count(tokens, "rules", &language::Token::text) > 0) {}

    Net read() {
        if (!cursor_.skip_word("vars")) cursor_.expected("'vars'");
        for (; !skip_rules_keyword(); cursor_.skip(",")) {
            const language::Token& name = cursor_.name("a variable or 'rules'");
            net_.add_place(name.text, name.offset);
        }
        for (std::size_t number = 1; !at_section("init"); ++number) rule(number);
        cursor_.take();
        const SetPtr initial = net_.define("Initial", alternatives());
        if (at_section("target")) {
            const std::size_t offset = cursor_.take().offset;
            net_.add_check({QueryKind::avoids, initial, net_.define("Target", alternatives())}, offset);
        }
        // Invariants are hints for mist. They add nothing to the model, and are not trusted.
        if (at_section("invariants") && cursor_.skip_word("invariants") && !cursor_.at_end()) alternatives();
        if (!cursor_.at_end()) cursor_.expected("'target', then 'invariants', then the end of the file");
        return net_.finish();
    }

private:
    /// The right side of an update.
    struct Update {
        std::vector<StateId> variables;
        Count constant = 0;
    };
    using Updates = std::map<StateId, Update>;

    bool skip_rules_keyword() {
        return (!exact_keywords_ || cursor_.peek().text == "rules") && cursor_.skip_word("rules");
    }

    [[nodiscard]] bool at_constraint() const {
        const language::Token& relation = cursor_.peek(1);
        return cursor_.peek().is_name() &&
               (relation.is("=") || relation.is(">=") || (relation.is_word("in") && cursor_.peek(2).is("[")));
    }
    [[nodiscard]] bool at_section(std::string_view word) const {
        return cursor_.peek().is_word(word) && !at_constraint();
    }

    [[nodiscard]] StateId place_named(const language::Token& name) const {
        const std::optional<StateId> place = net_.places().find(name.text);
        if (!place) cursor_.fail(name, unknown_name("variable", name.text, net_.places().names()));
        return *place;
    }
    StateId variable() { return place_named(cursor_.name("a variable")); }

    Bound constraint() {
        const StateId state = variable();
        if (cursor_.skip(">=")) return {state, {cursor_.number(), unbounded}};
        if (cursor_.skip("=")) {
            const Count count = cursor_.number();
            return {state, {count, count}};
        }
        if (!cursor_.skip_word("in")) cursor_.expected("'=', '>=' or 'in'");
        const language::Token& bracket = cursor_.peek();
        cursor_.expect("[");
        Interval range{cursor_.number()};
        cursor_.expect(",");
        range.high = cursor_.number();
        cursor_.expect("]");
        if (range.empty()) cursor_.fail(bracket, "the lower bound is above the upper bound");
        return {state, range};
    }

    SetPtr conjunction() {
        std::map<StateId, Interval> ranges;
        do {
            const Bound bound = constraint();
            Interval& range = ranges.try_emplace(bound.state, any_count).first->second;
            range = range & bound.range;
        } while (cursor_.skip(","));
        Cube cube;
        std::vector<SetPtr> conditions;
        for (const auto& [state, range] : ranges) {
            if (range.empty()) return constant_set(false);
            if (range.high > 0) cube.bounds.push_back({state, range});
            conditions.push_back(count_in(state, range));
        }
        return ranges.size() == net_.places().size() ? make_set(std::move(cube)) : all_of(std::move(conditions));
    }

    SetPtr alternatives() {
        std::vector<SetPtr> sets{conjunction()};
        while (at_constraint()) sets.push_back(conjunction());
        return any_of(std::move(sets));
    }

    void rule(std::size_t number) {
        if (cursor_.at_end()) cursor_.expected("a rule or 'init'");
        Transition transition{fmt::format("rule {}", number), cursor_.peek().offset};
        for (bool more = !cursor_.peek().is("->"); more; more = cursor_.skip(",")) {
            if (at_section("true") && cursor_.skip_word("true")) continue;
            const auto [place, range] = constraint();
            transition.test(place, range);
        }
        cursor_.expect("->");
        Updates updates;
        for (bool more = !cursor_.peek().is(";"); more; more = cursor_.skip(",")) update(updates);
        cursor_.expect(";");
        substitute_known_counts(transition, updates);
        set_effect(transition, updates);
        net_.add_transition(transition);
        const auto unguarded = [&](const auto& taken) { return taken.second > transition.tests[taken.first].low; };
        if (net_.document().warnings.empty() && transition.transfers.empty() &&
            std::ranges::any_of(transition.takes, unguarded)) {
            net_.warn(transition.offset,
                      "this rule subtracts more than its guard asks for; it fires only if no count becomes negative");
        }
    }

    void update(Updates& updates) {
        language::Token name = cursor_.name("an update such as x' = x+1");
        if (name.text.ends_with('\'')) {
            name.text.remove_suffix(1);
        } else if (!cursor_.skip_word("'")) {
            cursor_.fail(name, "expected an update such as x' = x+1");
        }
        const auto [entry, added] = updates.try_emplace(place_named(name));
        if (!added) cursor_.fail(name, fmt::format("{} is updated twice", spell(name.text)));
        cursor_.expect("=");
        Update& sum = entry->second;
        for (bool minus = false;;) {
            if (minus || cursor_.peek().is_number()) {
                add_constant(sum, minus ? -cursor_.number() : cursor_.number());
            } else {
                sum.variables.push_back(variable());
            }
            minus = cursor_.skip("-");
            if (!minus && !cursor_.skip("+")) return;
        }
    }

    void add_constant(Update& update, Count constant) const {
        update.constant += constant;
        if (std::abs(update.constant) > limits::constant)
            cursor_.fail(cursor_.peek(), "this sum is above the limit of 10^18");
    }

    /// Where the guard says `x = 2`, x is that constant, and `x' = 0` is no reset but `x' = x-2`.
    void substitute_known_counts(const Transition& transition, Updates& updates) const {
        const auto known = [&](StateId place) {
            const auto test = transition.tests.find(place);
            const bool exact = test != transition.tests.end() && test->second.low == test->second.high;
            return exact ? std::optional(test->second.low) : std::nullopt;
        };
        for (auto& [place, update] : updates) {
            for (const StateId source : update.variables) add_constant(update, known(source).value_or(0));
            std::erase_if(update.variables, [&](StateId source) { return known(source).has_value(); });
            if (!known(place)) continue;
            update.variables.push_back(place);
            add_constant(update, -*known(place));
        }
    }

    /// The old count of a variable may go into one new count, or into none.
    void set_effect(Transition& transition, const Updates& updates) const {
        std::set<StateId> used;
        for (const auto& [place, update] : updates) {
            for (const StateId source : update.variables) {
                if (!updates.contains(source) || !used.insert(source).second)
                    net_.refuse(transition, fmt::format("copies the tokens of {}, which no rule can do",
                                                        spell(net_.places()[source])));
                if (source != place) transition.transfers[source] = place;
            }
            (update.constant < 0 ? transition.takes : transition.gives)[place] = std::abs(update.constant);
        }
        for (const auto& [place, update] : updates) {
            if (!used.contains(place)) transition.transfers[place] = std::nullopt;
        }
    }

    language::Cursor cursor_;
    NetBuilder net_;
    bool exact_keywords_;  ///< As in mist, where `Rules` may be a variable.
};

}  // namespace

Net read_spec(const Source& source) {
    const language::Statement whole(source);
    return SpecReader(source, whole.tokens).read();
}

}  // namespace recount::formats
