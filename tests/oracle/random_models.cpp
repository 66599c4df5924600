#include "oracle/random_models.hpp"

#include "formats/load.hpp"
#include "language/reader.hpp"
#include "model/analysis/classes.hpp"

namespace recount::testing {

std::string concatenated(std::initializer_list<std::string> parts) {
    std::string text;
    for (const std::string& part : parts) text += part;
    return text;
}

Document parse(const std::string& text) { return formats::read_document({"test", text}); }
SetPtr parse_set(const Document& document, const std::string& text) {
    return language::read_set(document, {"set", text});
}
Query parse_query(const Document& document, const std::string& text) {
    return language::read_check(document, {"query", text}, 1).query;
}

std::string RandomModels::action() {
    if (one_in(8)) return "";
    if (kind_ == ModelKind::io) return " : sees " + state();
    return concatenated(
        {kind_ == ModelKind::rbn ? pick({" : !", " : ?", " : ?"}) : pick({" : read ", " : write "}), symbol()});
}

std::string RandomModels::states(int most) {
    states_ = number(2, most);
    symbols_ = number(1, 3);
    std::string text = "states";
    for (int i = 0; i < states_; ++i) text += " q" + std::to_string(i);
    if (kind_ == ModelKind::asms) {
        text += "\nvalues" + std::string(" a b c").substr(0, 2 * static_cast<std::size_t>(symbols_));
    }
    return text;
}

std::string RandomModels::protocol() {
    return concatenated(
        {"\ninput q0 ", state(), "\naccept ", state(), " ", state(), one_in(4) ? "\nmin-size 2\n" : "\n"});
}

std::string RandomModels::model(ModelKind kind, int most_states) {
    kind_ = kind;
    features_ = {};
    std::string text = concatenated({"model ", std::string(name_of(kind)), "\n", states(most_states), protocol()});
    for (int rules = number(1, (kind == ModelKind::rbn ? 3 : 2) * states_); rules > 0; --rules) {
        text += concatenated({state(), " -> ", state(), action(), "\n"});
    }
    return text;
}

Features RandomModels::features() {
    const int alone = one_in(2) ? number(0, 5) : -1;
    const auto has = [&](int feature) { return alone < 0 ? one_in(2) : alone == feature; };
    return {has(0), has(1), has(2), has(3), has(4), has(5)};
}

std::string RandomModels::with_value(const std::string& between) {
    return one_in(2) ? "x" + between + pick({"1", "2", "3"}) : "y" + between + pick({"u", "v"});
}

std::string RandomModels::guard(int depth) {
    if (depth > 0) {
        return concatenated({features_.upper_bounds && one_in(6) ? "!(" : "(", guard(depth - 1), pick({" & ", " | "}),
                             guard(number(0, depth - 1)), ")"});
    }
    if (features_.linear_guards && one_in(2)) return linear_condition();
    if (features_.variables && (one_in(2) || !(features_.lower_bounds || features_.upper_bounds))) {
        return one_in(8) ? pick({"x < 3", "x >= 2"}) : with_value(pick({" = ", " = ", " != "}));
    }
    const std::string sum =
        pick({count(), count(), count(), "size", concatenated({count(), pick({" + ", " + 2*"}), count()})});
    if (!features_.upper_bounds || (features_.lower_bounds && one_in(2)))
        return sum + pick({" >= 1", " >= 1", " >= 2", " > 2"});
    return sum + pick({" = 0", " = 0", " <= 1", " < 3", " = 1", " != 1", " = 2"});
}

std::string RandomModels::writes() {
    return " do " +
           pick({with_value(" := "), with_value(" := "), with_value(" := "), "x := x % 3 + 1", "x := 2, y := v"});
}

std::string RandomModels::rule() {
    std::string text = concatenated({state(), " -> ", state()});
    const bool broadcasts = features_.lossy || features_.reliable;
    if (broadcasts && number(1, 5) <= 2) return text + " : ?" + symbol();
    if (features_.meetings && one_in(2)) {
        for (int more = one_in(5) ? 2 : 1; more > 0; --more) text = concatenated({state(), ", ", text, ", ", state()});
    } else if (broadcasts && !one_in(3)) {
        text += concatenated({features_.reliable && (!features_.lossy || one_in(2)) ? " : !!" : " : !", symbol()});
    } else if (kind_ == ModelKind::asms && one_in(2)) {
        text += action();
    } else if (features_.lower_bounds && one_in(5)) {
        text += " : sees " + state();
    }
    if ((features_.variables || features_.lower_bounds || features_.upper_bounds) && !one_in(3)) {
        text += " if " + guard(one_in(3) ? number(1, 2) : 0);
    }
    return features_.variables && one_in(2) ? text + writes() : text;
}

std::string RandomModels::model(Features features, int most_states) {
    features_ = features;
    kind_ = features.variables && one_in(8) ? ModelKind::asms : ModelKind::rbn;
    std::string text = concatenated({states(most_states), protocol()});
    if (features.variables) text += pick({"shared x: 1..3\n", "shared x: 1..3 = 2\n"}) + "shared y: {u, v}\n";
    for (int rules = number(2, (features.lossy || features.reliable ? 3 : 2) * states_); rules > 0; --rules)
        text += rule() + '\n';
    return text;
}

std::string RandomModels::any_model(int most_states) {
    return one_in(3) ? model(kind(), most_states) : model(features(), most_states);
}

std::string RandomModels::cube() {
    std::string text;
    for (int i = 0; i < states_; ++i) {
        if (!one_in(2)) continue;
        text += "q" + std::to_string(i) + ": " +
                pick({"*", "*", "*", "1", "1", "2", "3", "0..1", "0..2", "1..2", "1..", "2.."}) + ", ";
    }
    if (features_.counters && one_in(3))
        text += pick({"c: *, ", "c: 1, ", "c: 0..2, ", "c: 2.., ", "d: 2, ", "d: *, "});
    if (features_.parameter && one_in(2)) text += pick({"N: 1, ", "N: 2, ", "N: 0..2, ", "N: 1.., "});
    if (features_.variables && one_in(3))
        text += pick({with_value(": "), with_value(": "), "x: *", "shared: *"}) + ", ";
    if (kind_ == ModelKind::asms && one_in(2)) text += "reg: " + pick({"*", symbol()});
    return '{' + text + '}';
}

std::string RandomModels::open_cube() {
    std::string text;
    for (int i = 0; i < states_; ++i) {
        if (one_in(2)) text += "q" + std::to_string(i) + ": " + pick({"*", "*", "1..", "2.."}) + ", ";
    }
    return '{' + text + '}';
}

std::string RandomModels::finite_cube() {
    const std::string first = "{q0: " + pick({"1", "2", "3", "1..3", "2..4"});
    return one_in(2) ? first + '}'
                     : concatenated(
                           {first, ", q", std::to_string(number(1, states_ - 1)), pick({": 1}", ": 0..1}", ": 2}"})});
}

std::string RandomModels::linear_condition() {
    if (one_in(3)) {
        return concatenated(
            {pick({count(), "size", concatenated({"(", count(), pick({" + ", " - ", " + 2*"}), count(), ")"})}),
             pick({" % 2 = 0", " % 2 = 1", " % 3 = 1", " % 3 != 0"})});
    }
    return concatenated({pick({"", "", "2*"}), count(), pick({" > ", " >= ", " = ", " != ", " < "}),
                         pick({count(), count(), "2*" + count(), "size"}), pick({"", "", " + 1", " - 1"})});
}

std::string RandomModels::condition() {
    if (features_.variables && one_in(5)) return with_value(pick({" = ", " != "}));
    if (kind_ == ModelKind::asms && one_in(6)) return concatenated({pick({"reg = ", "reg != "}), symbol()});
    const std::string sum =
        pick({count(), count(), count(), "size", concatenated({count(), " + ", pick({"", "2*", "3*"}), count()})});
    return concatenated(
        {sum, pick({" >= ", " >= ", " > ", " = ", " != ", " < ", " <= "}), std::to_string(number(0, 3))});
}

std::string RandomModels::set(int depth) {
    if (depth == 0) {
        if (features_.linear_sets && one_in(3)) return linear_condition();
        return one_in(12)  ? pick({"deadlock", "deadlock", "Inputs", "Accepted", "Rejected", "true"})
               : one_in(2) ? cube()
                           : condition();
    }
    if (one_in(2)) return concatenated({pick({"post*(", "post*(", "pre*(", "pre*(", "!("}), set(depth - 1), ")"});
    return concatenated({"(", set(depth - 1), pick({" & (", " & !(", " | ("}), set(number(0, depth - 1)), "))"});
}

std::string RandomModels::cube_query() {
    const bool open = one_in(4);
    return concatenated({open ? open_cube() : cube(), pick({" reaches ", " avoids "}),
                         one_in(2) ? concatenated({state(), " >= ", pick({"1", "2"})})
                         : open    ? open_cube()
                                   : cube()});
}

std::string RandomModels::query() {
    switch (number(0, 9)) {
        case 0:
            return concatenated({set(number(0, 2)), pick({" reaches ", " avoids "}), set(number(0, 2))});
        case 1:
            return concatenated({pick({"empty ", "finite "}), set(3)});
        case 2:
            return concatenated({set(2), pick({" subset ", " equals "}), set(2)});
        case 3:
            return concatenated({"cutoff ", cube(), " until ", state()});
        case 4:
        case 5:
            return concatenated(
                {"cutoff ", set(number(0, 1)), " to ", one_in(2) ? state() + " >= 1" : set(number(0, 1))});
        case 6:
            return one_in(2) ? "well-specified" : "computes " + condition();
        default:
            return cube_query();
    }
}

std::string RandomModels::tail(const std::function<std::string()>& part, int depth) {
    if (depth == 0) return concatenated({pick({"always eventually ", "eventually always "}), part()});
    if (one_in(5)) return "!(" + tail(part, depth - 1) + ')';
    return concatenated(
        {"(", tail(part, depth - 1), pick({") & (", ") | (", ") implies ("}), tail(part, number(0, depth - 1)), ")"});
}

std::string RandomModels::property(const std::function<std::string()>& part) {
    switch (number(0, 5)) {
        case 0:
            return "always " + part();
        case 1:
        case 2:
            return one_in(2) ? "eventually " + part() : concatenated({part(), " leads to ", part()});
        default:
            return tail(part, one_in(2) ? 0 : number(1, 2));
    }
}

std::string RandomModels::property_query() {
    const std::string start = pick({cube(), cube(), open_cube(), "{q0: *}", finite_cube(), set(1)});
    if (one_in(5))
        return concatenated(
            {"max ", count(), one_in(3) ? concatenated({pick({" + ", " + 2*"}), count()}) : "", " from ", start});
    const auto part = [&] {
        return one_in(2) ? concatenated({count(), pick({" >= 1", " >= 1", " = 0", " = size"})})
                         : set(one_in(3) ? 1 : 0);
    };
    return concatenated({one_in(3) ? "cutoff " : "", start, " ensures ", property(part)});
}

std::string RandomModels::linear_query() {
    const auto linear = [&] {
        return one_in(3) ? concatenated({"(", linear_condition(), pick({" & ", " | "}),
                                         one_in(2) ? condition() : linear_condition(), ")"})
                         : linear_condition();
    };
    const auto start = [&] { return concatenated({pick({cube(), open_cube()}), " & ", linear()}); };
    switch (number(0, 6)) {
        case 0:
            return concatenated({start(), pick({" reaches ", " avoids "}), set(number(0, 1))});
        case 1:
            return concatenated(
                {one_in(4) ? start() : cube(), pick({" reaches ", " avoids ", " ensures always "}), linear()});
        case 2:
            return one_in(2) ? concatenated({"empty ", set(2), " & ", linear()})
                             : concatenated({set(2), pick({" subset ", " equals "}), linear()});
        case 3:
            return "computes " + linear();
        case 4:
            return one_in(3) ? concatenated({"max ", state(), " from ", start()})
                             : concatenated({start(), " ensures ", property([&] { return condition(); })});
        default:
            return concatenated({one_in(3) ? "cutoff " : "", finite_cube(), " ensures ", property(linear)});
    }
}

std::string RandomModels::any_query() {
    const int form = number(1, 7);
    return form <= 3 ? query() : form <= 6 ? property_query() : linear_query();
}

}  // namespace recount::testing
