#include "reference/comparer.hpp"

#include <fmt/ranges.h>

#include <random>

#include "model/printing.hpp"
#include "reference/model_meaning.hpp"

namespace recount::reference {
namespace {

template <class Thing>
void agree(const char* subject, const Thing& product, const Thing& reference, const std::string& where = "") {
    if (product == reference) return;
    throw Disagreement{subject, fmt::format("{} in the product and {} in the reference {}", product, reference, where)};
}

class Comparer {
public:
    Comparer(const Document& document, Reading& reading)
        : document_(document), model_(document.model), ours_(reading) {}

    void run() {
        compare_declarations();
        compare_rules();
        agree("number of sets", document_.sets.size(), ours_.sets.size());
        for (const auto& [name, set] : ours_.sets) compare_set(document_.find_set(name), set, name);
        agree("number of checks", document_.checks.size(), ours_.checks.size());
        for (std::size_t i = 0; i < ours_.checks.size(); ++i) compare_check(document_.checks[i], ours_.checks[i]);
    }

private:
    using Names = std::set<std::string>;

    void compare_counts() {
        Names their_states;
        std::map<std::string, std::string> theirs, ours;
        for (const StateId state : model_.states.ids()) {
            const std::string& name = model_.states[state];
            if (!model_.is_counter(state)) {
                their_states.insert(name);
            } else {
                theirs[name] =
                    model_.counter(state).is_parameter ? "any" : std::to_string(model_.counter(state).initial);
            }
        }
        Names our_states;
        for (std::size_t i = 0; i < ours_.states.size(); ++i) {
            if (i < ours_.agent_states) {
                our_states.insert(ours_.states[i]);
            } else {
                ours[ours_.states[i]] = ours_.counters.contains(i) ? std::to_string(ours_.counters.at(i)) : "any";
            }
        }
        agree("states", their_states, our_states);
        agree("counters", theirs, ours);
    }
    void compare_declarations() {
        compare_counts();
        std::map<std::string, std::pair<Names, std::string>> theirs, ours;
        for (const VariableId x : model_.variable_names.ids()) {
            auto& [values, initial] = theirs[model_.variable_names[x]];
            for (std::uint32_t v = 0; v < model_.domain(x).size; ++v) values.insert(model_.domain(x).text(ValueId{v}));
            initial = model_.domain(x).text(model_.variables[x].initial);
        }
        for (const Reading::Variable& variable : ours_.variables) {
            for (const Value& value : variable.values) ours[variable.name].first.insert(value.text());
            ours[variable.name].second = variable.initial.text();
        }
        // So that witnesses show a fixed parameter, the product keeps it as a variable with one value.
        for (const auto& [name, value] : ours_.fixed) ours[name] = {{std::to_string(value)}, std::to_string(value)};
        agree("variables", theirs, ours);
        const char* const classes[] = {"rbn", "asms", "io"};
        const std::string declared = model_.declared_kind ? classes[static_cast<int>(*model_.declared_kind)] : "";
        agree("class", declared, ours_.model_class);
        const Protocol protocol = model_.protocol.value_or(Protocol{});
        const auto positions = [&](const std::vector<StateId>& listed) {
            std::set<std::size_t> found;
            for (const StateId state : listed) found.insert(position(state));
            return found;
        };
        agree("protocol", std::tuple(positions(protocol.inputs), positions(protocol.accepting), protocol.min_size),
              std::tuple(ours_.inputs, ours_.accepting, ours_.min_size));
    }

    [[nodiscard]] std::size_t position(StateId state) const {
        return std::ranges::find(ours_.states, model_.states[state]) - ours_.states.begin();
    }
    [[nodiscard]] Point point(const Configuration& at) const {
        Point result{std::vector<Number>(ours_.states.size())};
        for (const StateId state : model_.states.ids()) result.agents[position(state)] = at.agents[state];
        for (std::size_t x = 0; x < ours_.variables.size(); ++x) {
            const VariableId id = *model_.variable_names.find(ours_.variables[x].name);
            const std::string held = model_.domain(id).text(at.shared[id]);
            result.shared[x] = *std::ranges::find(ours_.variables[x].values, held, &Value::text);
        }
        return result;
    }
    [[nodiscard]] Configuration configuration(const Point& at) const {
        Configuration result = model_.empty_configuration();
        for (std::size_t i = 0; i < at.agents.size(); ++i)
            result.agents[*model_.states.find(ours_.states[i])] = at.agents[i];
        for (const auto& [x, value] : at.shared) {
            const VariableId id = *model_.variable_names.find(ours_.variables[x].name);
            for (std::uint32_t v = 0; v < model_.domain(id).size; ++v) {
                if (model_.domain(id).text(ValueId{v}) == value.text()) result.shared[id] = ValueId{v};
            }
        }
        return result;
    }
    [[nodiscard]] std::string shown(const Point& at) const {
        std::string text = "at {";
        for (std::size_t i = 0; i < at.agents.size(); ++i) {
            if (at.agents[i] > 0) text += fmt::format(" {}: {}", ours_.states[i], at.agents[i]);
        }
        for (const auto& [x, value] : at.shared) text += fmt::format(" {}: {}", ours_.variables[x].name, value.text());
        return text + " }";
    }
    Configuration sample(std::size_t most) {
        Configuration at{std::vector<Count>(model_.states.size())};
        for (std::size_t n = random_() % (most + 1); n > 0; --n) ++at.agents[random_() % model_.agent_states()];
        for (const StateId counter : model_.counter_ids()) at.agents[counter] = Count(random_() % (most + 1));
        for (const SharedVariable& x : model_.variables) at.shared.push_back(ValueId(random_() % x.domain->size));
        return at;
    }
    /// Chance alone would seldom hit a cube, so this samples at the edges of those that the product has made.
    void sample_near_cubes(const SetExpr& set, std::vector<Configuration>& samples) {
        for (const SetPtr& part : operands(set)) sample_near_cubes(*part, samples);
        for (int i = 0; i < 20 && set.as<Cube>() != nullptr && samples.size() < 100; ++i) {
            Configuration& at = samples.emplace_back(sample(i % 4 == 1 ? 2 : 0));
            for (const auto& [state, range] : set.as<Cube>()->bounds) {
                at.agents[state] += random_() % 2 == 0 ? range.low : std::min(range.high, range.low + 3);
            }
            for (const ValueIn& test : set.as<Cube>()->shared) {
                if (random_() % 4 != 0) at.shared[test.variable] = test.values[random_() % test.values.size()];
            }
            if (Count& count = at.agents[random_() % at.agents.size()]; i % 4 == 2 && count > 0) --count;
        }
    }

    [[nodiscard]] Label label(const Rule& rule) const {
        const char* const signs[] = {"", "!", "!!", "?"};
        Label result{{}, signs[static_cast<int>(rule.signal)]};
        if (rule.signal != Signal::none) result.second += model_.letters[rule.letter];
        const auto name = [&](std::optional<StateId> state) { return state ? model_.states[*state] : ""; };
        for (const auto& [from, to, count] : rule.movers()) {
            for (Count n = 0; n < count; ++n) result.first.emplace(name(from), name(to));
        }
        return result;
    }
    void compare_steps(const Configuration& from) {
        Steps theirs;
        for (const Rule& rule : model_.rules) {
            const std::set<Configuration> ends = lowered_outcomes(model_, rule, from);
            if (ends != written_outcomes(model_, rule, from)) {
                throw Disagreement{"the written view", spell(model_, rule) + ' ' + shown(point(from))};
            }
            for (const Configuration& to : ends) theirs.emplace(label(rule.as_written()), point(to));
        }
        const Steps ours = ours_.steps(point(from));
        if (theirs == ours) return;
        std::vector<Steps::value_type> odd;
        std::ranges::set_symmetric_difference(theirs, ours, std::back_inserter(odd));
        agree("steps", theirs.contains(odd[0]), ours.contains(odd[0]),
              fmt::format("{}: {} ends {}", shown(point(from)), odd[0].first, shown(odd[0].second)));
    }
    void compare_rules() {
        std::set<Label> receptions;
        for (const Rule& rule : model_.rules) {
            if (rule.is_reception() && !rule.is_implied()) receptions.insert(label(rule));
        }
        agree("receptions", receptions, ours_.receptions);
        for (std::size_t i = 0; i < 24; ++i) {
            Configuration from = sample(5);
            // A meeting needs more agents in one state than chance would put there, and a cube needs even more luck.
            if (i % 2 == 0 && !model_.rules.empty()) {
                const Rule& rule = model_.rules[random_() % model_.rules.size()];
                std::vector<Configuration> others{sample(3)};
                if (rule.as_written().guard) sample_near_cubes(*rule.as_written().guard, others);
                from = others[random_() % others.size()];
                for (const auto [state, count] : rule.as_written().sources()) from.agents[state] += count;
            }
            compare_steps(from);
        }
    }

    void compare_set(const SetPtr& theirs, const Node& ours, const std::string& name) {
        agree("a set is there", theirs != nullptr, true, name);
        const auto compare_at = [&](const Configuration& at, bool inside) {
            if (inside == ours_.contains(ours, point(at))) return;
            agree("members", inside, !inside, shown(point(at)) + " of " + name);
        };
        if (theirs->has_closure || ours_.has_closure(ours)) {
            if (!small_) {
                std::vector<Configuration> all;
                for (const Point& at : ours_.small_points()) all.push_back(configuration(at));
                small_.emplace(model_, all);
            }
            for (const Configuration& at : small_->configurations()) compare_at(at, small_->contains(*theirs, at));
            return;
        }
        std::vector<Configuration> samples;
        for (std::size_t i = 0; i < 20; ++i) samples.push_back(sample(1 + i / 2));
        sample_near_cubes(*theirs, samples);
        Region nowhere(model_, {});
        for (const Configuration& at : samples) compare_at(at, nowhere.contains(*theirs, at));
    }

    /// The product may regroup `&` and `|`, so properties are compared by their leaves and their truth tables.
    static bool evaluate(const Property& property, unsigned row, std::vector<const Property*>& leaves) {
        if (property.kind < Property::Kind::negation) {
            leaves.push_back(&property);
            return (row >> (leaves.size() - 1) % 8) % 2 == 1;
        }
        std::size_t held = 0;
        for (const Property& part : property.operands) held += evaluate(part, row, leaves) ? 1 : 0;
        if (property.kind == Property::Kind::negation) return held == 0;
        return property.kind == Property::Kind::all ? held == property.operands.size() : held > 0;
    }
    static bool evaluate(const Node& property, unsigned row, std::vector<const Node*>& leaves) {
        if (property.is("!")) return !evaluate(property[0], row, leaves);
        if (!property.is("&") && !property.is("|")) {
            leaves.push_back(&property);
            return (row >> (leaves.size() - 1) % 8) % 2 == 1;
        }
        const bool first = evaluate(property[0], row, leaves);
        const bool second = evaluate(property[1], row, leaves);
        return property.is("&") ? first && second : first || second;
    }
    void compare_property(const Property& theirs, const Node& ours, const std::string& name) {
        std::vector<const Property*> their_leaves;
        std::vector<const Node*> our_leaves;
        for (unsigned row = 0; row < 256; ++row) {
            their_leaves.clear();
            our_leaves.clear();
            agree("property", evaluate(theirs, row, their_leaves), evaluate(ours, row, our_leaves), name);
        }
        agree("property", their_leaves.size(), our_leaves.size(), name);
        const std::string kinds[] = {"always", "eventually", "leads to", "always eventually", "eventually always"};
        for (std::size_t i = 0; i < our_leaves.size(); ++i) {
            const Node& leaf = *our_leaves[i];
            agree("property", kinds[static_cast<int>(their_leaves[i]->kind)], leaf.op, name);
            compare_set(their_leaves[i]->set, leaf[0], name);
            if (leaf.is("leads to")) compare_set(their_leaves[i]->consequence, leaf[1], name);
        }
    }

    void compare_check(const Check& check, const Node& ours) {
        const Query& query = check.query;
        const char* const kinds[] = {"reaches", "avoids",         "empty",    "finite",  "subset", "equals",
                                     "cutoff",  "well-specified", "computes", "ensures", "max"};
        std::string kind = kinds[static_cast<int>(query.kind)];
        if (kind == "cutoff") kind += query.property ? " ensures" : query.until ? " until" : " to";
        agree("check", std::pair(check.name, kind), std::pair(ours.text, ours.op));
        if (ours.parts.empty()) return;
        compare_set(query.left, ours[ours.is("max") ? 1 : 0], check.name);
        if (ours.is("max")) {
            std::map<std::size_t, Number> weights;
            for (const auto& [state, coefficient] : query.objective) weights[position(state)] = coefficient;
            agree("sum", weights, ours_.weights(ours[0]), check.name);
        } else if (query.property) {
            compare_property(*query.property, ours[1], check.name);
        } else if (ours.parts.size() == 2) {
            compare_set(query.right, ours[1], check.name);
        }
    }

    const Document& document_;
    const Model& model_;
    Reading& ours_;
    std::minstd_rand random_;
    std::optional<Region> small_;
};

}  // namespace

void compare_readings(const Document& document, Reading& reading) { Comparer(document, reading).run(); }

}  // namespace recount::reference
