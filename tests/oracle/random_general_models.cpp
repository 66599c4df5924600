// Random models in which agents come and go, with counters, a parameter and linear guards.

#include "oracle/random_models.hpp"

namespace recount::testing {

std::string RandomModels::count() {
    if (features_.counters && one_in(3)) return pick({"c", "c", "d"});
    return features_.parameter && one_in(4) ? "N" : state();
}

Features RandomModels::general_features() {
    Features drawn = one_in(3) ? Features{} : features();
    const int alone = one_in(2) ? number(0, 7) : -1;
    const auto has = [&](int feature, int rarity) { return alone < 0 ? one_in(rarity) : alone == feature; };
    drawn.departures = has(0, 2);
    drawn.arrivals = has(1, 2);
    drawn.resets = has(2, 3);
    drawn.counters = has(3, 2) || drawn.resets;
    drawn.parameter = has(4, 3);
    drawn.linear_guards = has(5, 4);
    drawn.linear_sets = has(6, 5);
    if (alone == 7) {
        drawn.meetings = true;
        (one_in(2) ? drawn.lossy : drawn.reliable) = true;
    }
    drawn.acyclic = one_in(2);
    return drawn;
}

std::string RandomModels::general_sides() {
    const int paired = features_.meetings && one_in(2) ? number(2, one_in(4) ? 3 : 2) : 1;
    int sources = paired;
    int targets = paired;
    if (features_.departures && one_in(3)) {
        targets = number(0, paired - 1);
    } else if (features_.arrivals && one_in(3)) {
        sources = one_in(features_.acyclic ? 12 : 4) ? 0 : paired;
        targets = sources + (one_in(4) ? 2 : 1);
    } else if ((features_.counters || features_.variables || features_.lossy || features_.reliable) && one_in(10)) {
        sources = targets = 0;
    }
    const bool goes_on = features_.acyclic && !one_in(8);
    const int border = number(1, std::min(occupied_ + 1, states_ - 1));
    const auto side = [&](int agents, int first, int last) {
        std::string text = agents == 0 ? "()" : "";
        for (int left = agents; left > 0;) {
            const int twins = left > 1 && one_in(4) ? 2 : 1;
            left -= twins;
            const int chosen = number(first, last);
            occupied_ = std::max(occupied_, std::min(chosen, occupied_ + 1));
            text += concatenated({twins == 2 ? "2*q" : "q", std::to_string(chosen), left > 0 ? ", " : ""});
        }
        return text;
    };
    return concatenated(
        {side(sources, 0, goes_on ? border - 1 : occupied_), " -> ", side(targets, goes_on ? border : 0, states_ - 1)});
}

std::string RandomModels::update(const std::string& counter) {
    const std::string amount = features_.variables && one_in(8) ? "x" : pick({"1", "1", "1", "2"});
    if (features_.resets && one_in(3)) return counter + " := " + (one_in(2) ? "0" : amount);
    return counter + " := " + counter + pick({" + ", " + ", " - "}) + amount;
}

std::string RandomModels::general_rule() {
    const bool broadcasts = features_.lossy || features_.reliable;
    if (broadcasts && one_in(3))
        return concatenated({state(), " -> ", features_.departures && one_in(3) ? "()" : state(), " : ?", symbol()});
    std::string text = general_sides();
    if (broadcasts && !one_in(3))
        text += concatenated({features_.reliable && (!features_.lossy || one_in(2)) ? " : !!" : " : !", symbol()});
    const bool has_guards = features_.variables || features_.lower_bounds || features_.upper_bounds ||
                            features_.linear_guards || features_.parameter;
    if (has_guards && one_in(2)) text += " if " + guard(one_in(4) ? number(1, 2) : 0);
    std::string assignments = features_.variables && one_in(2) ? writes() : "";
    for (const char* counter : {"c", "d"}) {
        if (features_.counters && one_in(*counter == 'c' ? 2 : 5))
            assignments += (assignments.empty() ? " do " : ", ") + update(counter);
    }
    return text + assignments;
}

std::string RandomModels::general_model(Features features, int most_states) {
    features_ = features;
    kind_ = ModelKind::rbn;
    std::string text = concatenated({states(most_states), protocol()});
    occupied_ = number(0, 1);
    symbols_ = std::min(symbols_, 2);
    if (features.variables) text += pick({"shared x: 1..3\n", "shared x: 1..3 = 2\n"}) + "shared y: {u, v}\n";
    if (features.counters) text += pick({"shared c: 0..\n", "shared c: 0.. = 1\n"}) + "shared d: 0..\n";
    if (features.parameter) text += "param N\n";
    for (int rules = number(2, 2 * states_ + (features.lossy || features.reliable ? 2 : 0)); rules > 0; --rules)
        text += general_rule() + '\n';
    return text;
}

std::string RandomModels::general_start() {
    std::string start = pick({"{q0: *}", "{q0: 1..}", "{q0: *, q1: *}", finite_cube(), finite_cube(), cube()});
    if (features_.parameter)
        start += pick({" & size = N", " & size = N", " & N <= 2", " & N = 1", " & 2*N <= size", " & N > q0", ""});
    return features_.linear_sets && one_in(3) ? start + " & " + linear_condition() : start;
}

std::string RandomModels::general_query() {
    if (one_in(4)) return any_query();
    const std::string start = general_start();
    const auto part = [&] {
        return one_in(2) ? concatenated({count(), pick({" >= 1", " >= 2", " = 0", " = size"})})
                         : set(one_in(4) ? 1 : 0);
    };
    switch (number(0, 9)) {
        case 0:
        case 1:
            return concatenated({start, pick({" reaches ", " avoids "}), part(), one_in(2) ? " & " + part() : ""});
        case 2:
            return concatenated({"max ", pick({count(), count(), "size", count() + " + 2*q1"}), " from ", start});
        case 3:
            return concatenated({"finite post*(", start, ")", one_in(2) ? " & " + part() : ""});
        case 4:
            return concatenated({"post*(", start, ") subset ", one_in(2) ? "pre*(" : "(", part(), ")"});
        default:
            return concatenated({one_in(4) ? "cutoff " : "", start, " ensures ", property(part)});
    }
}

std::string RandomModels::general_case(int most_states) {
    return concatenated({general_model(general_features(), most_states), "check: ", general_query(), "\n"});
}

}  // namespace recount::testing
