#include "checker/statement.hpp"

#include <cctype>
#include <iomanip>
#include <map>
#include <set>
#include <sstream>

#include "certificate/layout.hpp"
#include "checker/rules/subqueries.hpp"

namespace recount::checker {
namespace {

using std::to_string;

/// A part of a set with more characters gets a line of its own, so that a set that is used often is written once.
constexpr std::size_t longest_part = 400;

std::string counted(std::size_t count, const std::string& noun) {
    return to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string range_text(Interval range) {
    if (range.low == range.high) return to_string(range.low);
    return (range.low == -unbounded ? "" : to_string(range.low)) + ".." +
           (range.high == unbounded ? "" : to_string(range.high));
}

std::string joined(const auto& items, const std::string& separator, const auto& spell) {
    std::string text;
    for (const auto& item : items) text += (text.empty() ? "" : separator) + spell(item);
    return text;
}

std::string sizes_text(const Sizes& sizes) { return sizes.empty() ? "none" : joined(sizes, ", ", range_text); }

std::string word_of(auto choice) {
    return std::string(certificate::words_for(choice).at(static_cast<std::size_t>(choice)));
}

/// A letter and then letters or digits, with perhaps such indices, as in `look[1,0]`.
bool is_plain(std::string_view name) {
    const std::size_t bracket = name.ends_with(']') ? name.find('[') : name.size();
    if (bracket > name.size() || name.empty() || std::isalpha(static_cast<unsigned char>(name[0])) == 0) return false;
    const auto in_word = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
    const auto in_indices = [&](char c) { return in_word(c) || c == ',' || c == '-'; };
    return std::ranges::all_of(name.substr(0, bracket), in_word) &&
           (bracket == name.size() || std::all_of(name.begin() + bracket + 1, name.end() - 1, in_indices));
}

/// Each name in quotes unless it is plain, and with its position if an earlier one is the same.
std::vector<std::string> spelled(const std::vector<std::string>& names) {
    std::vector<std::string> result;
    std::set<std::string_view> seen;
    for (const std::string& name : names) {
        const std::string text = is_plain(name) ? name : (std::ostringstream() << std::quoted(name)).str();
        result.push_back(text + (seen.insert(name).second ? "" : "#" + to_string(result.size())));
    }
    return result;
}

/// Different sets never get the same text.
class Speller {
public:
    explicit Speller(const Certificate& certificate) : model_(certificate.model), sets_(certificate.sets) {
        for (const Variable& variable : model_.variables) variables_.push_back(variable.name);
        variables_ = spelled(variables_);
    }

    [[nodiscard]] std::string states(const std::vector<StateId>& ids) const {
        return ids.empty() ? "none" : joined(ids, ", ", [&](Id state) { return states_[state]; });
    }

    /// The values that the counters and the shared variables have in the inputs of a protocol.
    [[nodiscard]] std::vector<std::string> initial_values() {
        std::vector<std::string> values;
        for (std::size_t id = agent_states(model_); const Interval range : model_.counters)
            values.push_back(states_[id++] + " in " + range_text(range));
        for (Id id = 0; id < variables_.size(); ++id)
            values.push_back(variables_[id] + " = " + value(id, model_.variables[id].initial));
        return values;
    }

    [[nodiscard]] std::string terms(Id sum) const {
        if (sets_[sum].terms.empty()) return "0";
        return joined(sets_[sum].terms, " + ", [&](Term term) {
            return (term.coefficient == 1 ? "" : to_string(term.coefficient) + "*") + states_[term.state];
        });
    }

    std::string operator()(Id id) {
        if (known_.contains(id)) return known_[id];
        std::string text = whole(id);
        if (text.size() <= longest_part) return known_[id] = text;
        definitions.push_back("where $" + to_string(id) + " is " + text);
        return known_[id] = "$" + to_string(id);
    }

    std::vector<std::string> definitions;

private:
    std::string value(Id variable, Id position) {
        const Variable& of = model_.variables[variable];
        if (of.names.empty()) return to_string(as_count(Wide{of.least} + position));
        if (!values_.contains(variable)) values_[variable] = spelled(of.names);
        return values_[variable][position];
    }

    std::string whole(Id id) {
        const Set& set = sets_[id];
        const auto operands = [&](const char* separator) { return joined(set.operands, separator, std::ref(*this)); };
        switch (set.form) {
            case Form::all:
            case Form::any:
                if (set.operands.empty()) return set.form == Form::all ? "true" : "false";
                return "(" + operands(set.form == Form::all ? " & " : " | ") + ")";
            case Form::cube: {
                const auto bound = [&](Bound b) { return states_[b.state] + ": " + range_text(b.range); };
                std::set<Id> fixed;
                for (const Id test : set.operands) fixed.insert(sets_[test].variable);
                return "{" + joined(set.bounds, ", ", bound) + (fixed.empty() ? "" : "; " + operands(", ")) +
                       (fixed.size() < variables_.size() ? "; shared: *}" : "}");
            }
            case Form::sum:
                return (set.modulus == 0 ? terms(id) : "(" + terms(id) + ") % " + to_string(set.modulus)) + " in " +
                       range_text(set.range);
            case Form::values:
                if (set.values.empty()) return variables_[set.variable] + " has no value";
                return variables_[set.variable] + " = " +
                       joined(set.values, " or ", [&](Id each) { return value(set.variable, each); });
            default:
                if (set.operands.empty()) return word_of(set.form);
                const bool all = (set.form == Form::post || set.form == Form::pre) && whole(set.operands[1]) == "true";
                return word_of(set.form) + "(" + (all ? (*this)(set.operands[0]) : operands(", ")) + ")";
        }
    }

    const Model& model_;
    const std::vector<Set>& sets_;
    std::vector<std::string> states_ = spelled(model_.states);
    std::vector<std::string> variables_;
    std::map<Id, std::vector<std::string>> values_;
    std::map<Id, std::string> known_;
};

std::string query_text(certificate::Query query, Speller& spell) {
    const auto [asks, left, right] = query;
    if (asks == Asks::well_specified) return word_of(asks);
    const std::string first = spell(left);
    if (asks == Asks::maximum) return "max " + spell.terms(right) + " from " + first;
    if (asks == Asks::cutoff) return "cutoff " + first + " ensures " + spell(right);
    const bool one = asks == Asks::empty || asks == Asks::finite || asks == Asks::computes || asks == Asks::description;
    return one ? word_of(asks) + " " + first : first + " " + word_of(asks) + " " + spell(right);
}

/// All that the claims depend on, but for the rules.
std::vector<std::string> question_lines(const Certificate& certificate, Speller& spell) {
    const Model& model = certificate.model;
    std::vector<std::string> lines{"model: " + counted(agent_states(model), "state") + ", " +
                                   (model.counters.empty() ? "" : counted(model.counters.size(), "counter") + ", ") +
                                   counted(model.variables.size(), "shared variable") + ", " +
                                   counted(model.rules.size(), "rule")};
    if (!model.counters.empty()) {
        std::vector<StateId> counters;
        for (std::size_t id = agent_states(model); id < model.states.size(); ++id)
            counters.push_back(static_cast<StateId>(id));
        lines.push_back("counters, which hold no agents: " + spell.states(counters));
    }
    if (const auto& protocol = model.protocol) {
        std::string inputs =
            "inputs: at least " + counted(protocol->least_size, "agent") + ", in " + spell.states(protocol->inputs);
        for (const std::string& value : spell.initial_values()) inputs += "; " + value;
        lines.push_back(inputs);
        lines.push_back("accepting: " + spell.states(protocol->accepting));
    }
    lines.push_back("query: " + query_text(certificate.query, spell));
    const Asks asks = certificate.query.asks;
    if (asks == Asks::ensures || asks == Asks::cutoff) {
        lines.emplace_back(counts_start_without_agents(model, asks) ? "a start without agents counts"
                                                                    : "a start without agents does not count");
    }
    return lines;
}

}  // namespace

std::vector<std::string> statement_of(const Certificate& certificate, bool fewest_shown) {
    const Model& model = certificate.model;
    const auto& [holds, cutoff, maximum, predicate, description, run] = certificate.claims;
    Speller spell(certificate);
    std::vector<std::string> lines = question_lines(certificate, spell);
    const auto say = [&](const std::string& claim) { lines.push_back("proved: " + claim); };
    if (!description) say(holds ? "the query holds" : "the query fails");
    if (cutoff) {
        say(std::string("the cut-off is ") + (cutoff->positive ? "positive" : "negative") + ", at " +
            counted(cutoff->value, "agent"));
        say("the bad sizes are " + sizes_text(cutoff->bad) + "; the good sizes are " + sizes_text(cutoff->good));
    }
    if (maximum) say(*maximum == unbounded ? "the sum is unbounded" : "the maximum is " + to_string(*maximum));
    if (predicate) say("the protocol computes " + spell(*predicate));
    if (description) {
        say("the sizes of the set are " + sizes_text(description->sizes));
        say("the number of its configurations is " + description->count.value_or("infinite"));
        say((description->truncated ? "it holds " : "it is the union of ") +
            counted(description->cubes.size(), "cube") + (description->cubes.empty() ? "" : ": ") +
            joined(description->cubes, " | ", std::ref(spell)));
    }
    lines.insert(lines.end(), spell.definitions.begin(), spell.definitions.end());
    if (!run) return lines;
    say("a run of " + counted(run->steps.size(), "step") + " with " + counted(size_of(model, run->start), "agent") +
        " is a witness");
    if (certificate.query.asks == Asks::computes) say("its input should give the output " + to_string(run->subquery));
    const std::string status = fewest_shown ? "proved" : "not proved";
    if (run->fewest) lines.push_back(status + ": no witness has fewer agents");
    return lines;
}

}  // namespace recount::checker
