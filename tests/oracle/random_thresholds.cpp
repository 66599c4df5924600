#include "oracle/random_thresholds.hpp"

namespace recount::testing {
namespace {

class ThresholdWriter {
public:
    explicit ThresholdWriter(RandomModels& random) : random_(random), states_(random.number(3, 5)) {}

    std::string file() {
        std::string text = "param N, T, F\nshared c: 0..\nshared d: 0..\nshared loud: 0..1 = 1\nstates";
        for (int i = 0; i < states_; ++i) text += ' ' + state(i);
        text += '\n' + rule(random_.number(0, 1), 2, false);
        for (int to = 2; to < states_; ++to) text += rule(random_.number(to == 2 ? 0 : to - 2, to - 1), to, true);
        for (int more = random_.number(0, 3); more > 0; --more) {
            const int from = random_.number(0, states_ - 2);
            const int to = random_.number(from + 1, states_ - 1);
            text += random_.one_in(6) ? rule(to, from, !random_.one_in(3)) : rule(from, to, !random_.one_in(4));
        }
        if (!random_.one_in(3)) text += environment();
        return concatenated({text, "set Start = ", start(), "\ncheck: ", query(), "\n"});
    }

private:
    std::string pick(std::initializer_list<std::string> options) {
        return options.begin()[random_.number(0, static_cast<int>(options.size()) - 1)];
    }
    static std::string state(int index) { return "q" + std::to_string(index); }
    std::string late_state() { return state(random_.number(2, states_ - 1)); }

    /// Most can only become true, some can only become false, and a few can change back.
    std::string threshold() {
        if (random_.one_in(10)) {
            return pick({"T >= 1", "F = 0", "c > d", "c = T", "c % 2 = 0", "q0 = 0", "q0 + q1 <= T", "c != N",
                         late_state() + " > T", "size >= N - T"});
        }
        return concatenated({pick({"c", "c", "c", "d", "c + d", "2*c", "c + F", "d + F"}),
                             pick({" >= ", " >= ", " > ", " > ", " >= ", " < ", " <= "}),
                             pick({"T", "T + 1", "2*T + 1", "N - T", "N - T", "N - F", "N", "N + T", "1", "2"})});
    }

    std::string guard() {
        switch (random_.number(0, 6)) {
            case 0:
                return concatenated({threshold(), " | loud = 1 & ", threshold()});
            case 1:
                return concatenated({threshold(), pick({" & ", " | "}), threshold()});
            case 2:
                return concatenated({pick({"!(", "("}), threshold(), " | ", threshold(), ") & ", threshold()});
            default:
                return threshold();
        }
    }

    std::string update() {
        if (random_.one_in(15)) return pick({" do c := 0", " do c := c - 1", " do d := 1", " do loud := 1"});
        return pick({" do c := c + 1", " do c := c + 1", " do d := d + 1", " do c := c + 1, d := d + 1",
                     " do c := c + 2", "", ""});
    }

    std::string rule(int from, int to, bool guarded) {
        const std::string target = random_.one_in(15) ? "()" : state(to);
        return concatenated({state(from), " -> ", target, guarded ? " if " + guard() : "",
                             to > from || random_.one_in(4) ? update() : "", "\n"});
    }

    std::string environment() {
        return pick({"() -> () if loud = 1 do loud := 0\n", "() -> () if loud = 1 do loud := 0\n",
                     "() -> () if d < F do d := d + 1\n", "() -> () if d < F do c := c + 1, d := d + 1\n",
                     "q0 -> () if d < T do d := d + 1\n"});
    }

    std::string start() {
        return concatenated({pick({"{q0: *, q1: *}", "{q0: *, q1: *}", "{q0: *}", "{q1: *}", "{q0: *, q1: 1}"}),
                             pick({" & size = N - F", " & size = N - F", " & size = N"}),
                             pick({" & N > 3*T", " & N > 3*T", " & N > 2*T", " & N >= 3*T", " & N > T"}),
                             pick({" & T >= F", " & T >= F", " & T = F", " & T + 1 >= F"})});
    }

    std::string condition() {
        if (random_.one_in(4)) return threshold();
        return concatenated({late_state(), pick({" >= 1", " >= 1", " = size", " > T", " = 0"})});
    }

    std::string goal() {
        return pick({state(states_ - 1) + " = size", "q0 + q1 = 0", "q0 = 0", condition(), condition()});
    }

    std::string query() {
        const std::string from = pick({"Start", "Start", "Start & q0 = 0", "Start & q1 = 0", "Start & q1 > T"});
        switch (random_.number(0, 9)) {
            case 0:
            case 1:
                return concatenated({from, " avoids ", condition(), random_.one_in(2) ? " & " + condition() : ""});
            case 2:
            case 3:
                return concatenated({from, " ensures eventually ", goal()});
            case 4:
                return concatenated(
                    {from, pick({" ensures always eventually ", " ensures eventually always "}), goal()});
            case 5:
                return random_.one_in(2) ? concatenated({"max ", pick({"c", "d", late_state()}), " from ", from})
                                         : concatenated({"cutoff ", from, " ensures eventually ", goal()});
            default:
                return concatenated({from, " ensures ", condition(), " leads to ", goal()});
        }
    }

    RandomModels& random_;
    int states_;
};

}  // namespace

std::string random_threshold_protocol(RandomModels& random) { return ThresholdWriter(random).file(); }

Constants random_threshold_parameters(RandomModels& random) {
    const int tolerated = random.number(0, 1);
    Constants values{{"N", 3 * tolerated + random.number(1 - tolerated, 2)}, {"T", tolerated}};
    if (!random.one_in(4)) values["F"] = random.number(0, tolerated);
    if (random.one_in(4)) values.erase("N");
    return values;
}

}  // namespace recount::testing
