#include "reference/generator.hpp"

#include <fmt/format.h>

#include "reference/grammar.hpp"

namespace recount::reference {
namespace {

class FileMaker : Grammar {
public:
    explicit FileMaker(std::uint64_t seed) : Grammar(seed) {}

    File make() {
        const std::string kind = one_in(8) ? pick({"rbn", "asms", "io"}) : "";
        if (!kind.empty()) say("@model " + kind);
        choose_names();
        choose_ranges();
        declare_states();
        if (kind.empty()) declare_variables();
        if (kind.empty() && one_in(2)) declare_counters();
        if (kind.empty() && one_in(3)) declare_parameters();
        if (kind == "asms" || (kind.empty() && one_in(4))) declare_register();
        if (kind.empty() && one_in(8)) {
            say("@set Guard = $guard");
            add("guardleaf", "Guard;Guard");
        }
        for (std::size_t n = 1 + below(3); n > 0; --n) kind.empty() ? say_rule() : say_rule_of(kind);
        say_questions();
        if (one_in(12) && kind.empty()) say("$fault");
        if (one_in(12) && !grammar_["counter"].empty()) say("$counterfault");
        if (one_in(2)) file_.statements = shuffled(file_.statements);
        return file_;
    }

private:
    struct Values {
        std::string text;
        Words values;
        bool numeric = false;
        bool interval = false;
    };

    /// Adds a statement, with comments and broken lines.
    void say(const std::string& pattern) {
        std::string line;
        bool quoted = false;
        for (const char c : expand(pattern)) {
            quoted = quoted != (c == '"' && (!line.ends_with('\\') || line.ends_with("\\\\")));
            line += c == ' ' && one_in(200) ? "\u00a0" : std::string(1, c);
            if (!quoted && (c == '(' || c == '[' || c == '{') && one_in(40)) line += pick({"\n  ", " # ) \"\n", " "});
        }
        file_.statements.push_back(line + (one_in(8) ? pick({" # a -> (b\n", "\r\n", "\n\n", "\t\n"}) : "\n"));
    }

    void choose_names() {
        Words pool = {"a", "b", "idle"};
        if (one_in(3)) {
            pool = {"a",      "A",         "q'",        "p.1",         "_x",   "2nd",    "e\u0301tat",
                    "状態",   "\"a # (\"", R"("\"\\")", R"("\u{e9}")", "“b”",  "size",   "not",
                    "if",     "do",        "max",       "min",         "post", "true",   "deadlock",
                    "always", "shared",    "exists",    "to",          "set",  "check",  "reaches",
                    "empty",  "and",       "in",        "sees",        "for",  "states", "param"};
        } else if (one_in(4)) {
            pool = {"1", "2", pick({"0", "3", "a"})};
            add("state", "\"1\"");
        }
        plain_ = shuffled(pool);
        plain_.resize(2 + below(2));
        if (pool[0] == "1") plain_ = {"1", pool[1 + below(2)]};
        grammar_["plain"] = plain_;
        add("state", "$plain;$plain");
        twin_ = std::isdigit(static_cast<unsigned char>(plain_[0][0])) == 0 ? plain_[0] : "e";
        r_ = 2 + static_cast<int>(below(2));
        if (one_in(4)) file_.overrides["R"] = r_;
        const auto atoms = grammar_["atom"];
        std::erase(grammar_["atom"], "K");
        say(fmt::format("@const R = {}{}K = $expr", file_.overrides.empty() ? r_ : 9, pick({", ", "\n@const "})));
        grammar_["atom"] = atoms;
        if (one_in(8)) file_.overrides[one_in(20) ? "Absent" : "K"] = static_cast<Number>(below(7)) - 3;
    }
    void choose_ranges() {
        const std::string r = std::to_string(r_);
        const std::vector<Values> pool = {{"0..1", {"0", "1"}, true, true},
                                          {"1..R", {"1", "2", r}, true, true},
                                          {"-1 .. R-2", {"-1", "0", "R - 2"}, true, true},
                                          {"{1, 2, 3}", {"1", "2", "3"}, true, true},
                                          {"{5, 7, 9}", {"5", "7", "9"}, true},
                                          {"{2 * R, 1}", {"1", "R + R"}, true},
                                          {"{free, taken}", {"free", "taken"}},
                                          {"{d, 1}", {"d", "1"}},
                                          {"{2, free, 0}", {"0", "2", "free"}},
                                          {"{d, " + twin_ + "}", {"d", twin_}}};
        for (int k = 0; k < 2; ++k) {
            Values& range = ranges_.emplace_back(pool[below(pool.size())]);
            grammar_[fmt::format("v{}", k)] = range.values;
            if (range.interval) add(fmt::format("v{}", k), range.values[0] + " + ($expr) % 2");
            if (one_in(2) && range.values[1] != twin_) continue;
            say(fmt::format("@type T{} = {}", k, range.text));
            range.text = fmt::format("T{}", k);
        }
    }
    void declare_states() {
        if (one_in(6)) {
            for (const std::string& state : plain_) say(state + " -> $plain");
            if (one_in(4)) say("$plain $to $plain : @sees lone");
            return;
        }
        Words names = plain_;
        families_ = !one_in(4);
        if (families_) {
            names.push_back("f[" + ranges_[0].text + "]");
            add("state", "f[$v0];f[$v0]");
            add("pattern", "$state;f;f[_]");
            if (ranges_[0].interval) add("pattern", "f[$v0..$v0]");
            if (ranges_[0].numeric) add("state", "\"f[" + ranges_[0].values[0] + "]\"");
        }
        if (families_ && one_in(4)) {
            names.push_back(fmt::format("g[{}, {}]", ranges_[0].text, ranges_[1].text));
            add("state", "g[$v0,$v1]");
            add("pattern", "g;g[_, $v1];g[$v0, _]");
        }
        if (families_ && ranges_[0].interval && one_in(4)) {
            names.emplace_back("h[0..1]");
            say("f[i] -> h[i]");
        }
        say(fmt::format("@states {}", fmt::join(shuffled(names), pick({", ", " ", "\n@states "}))));
    }
    /// `use` names the variable, or any member of it, and its values are range `k`.
    void declare_variable(const std::string& declared, const std::string& use, const std::string& whole, int k) {
        const Values& range = ranges_[k];
        const auto form = [&](const char* text) {
            return fmt::format(fmt::runtime(text), use, fmt::format("$v{}", k), whole, range.values[0],
                               range.values[1]);
        };
        say("@shared " + declared + ": " + range.text + (one_in(2) ? form(" = {1}") : ""));
        add("test", form("{0} $equal {1};{1} $equal {0}"));
        if (range.numeric) add("test", form("{0} $compare $n;{0} < 7;$n <= {0} < 8;{0} % 2 = 1;$state >= {0} - 1"));
        add("held " + whole, form("{0}: {1};{0}: {1};{0}: *"));
        if (range.numeric) add("held " + whole, form("{0}: {1}..;{0}: {3}..{1}"));
        if (!range.numeric && std::isdigit(range.values[1][0]) != 0) add("held " + whole, form("{0}: {4}.."));
        add("write " + whole, form("{0} := {1};{2} := {1}"));
        if (range.interval) add("write " + whole, form("{0} := ~max({0} - 1, {3})"));
        if (range.interval && use == whole) add("special", form("$state $to $state @if {0} > {3} @do {0} := {0} - 1"));
        if (range.numeric) add("number", use);
        variables_.push_back(whole);
    }
    void declare_variables() {
        if (one_in(4)) return;
        declare_variable("x", "x", "x", 0);
        add("guardleaf", "$test;$test;$test");
        add("setleaf", "$test;$test");
        if (one_in(3)) {
            declare_variable("y", "y", "y", 0);
            add("test", ranges_[0].numeric ? "x $compare y;x + y $compare $n" : "x $equal y");
            add("special", "$state $to $state @do x := y, y := x");
        } else if (ranges_[0].values.size() + ranges_[1].values.size() < 6 && one_in(2)) {
            declare_variable("m[" + ranges_[0].text + "]", "m[$v0]", "m[_]", 1);
            add("special", "$state $to $state @if m[i] $equal $v1 @do x := i");
            if (ranges_[0].interval) {
                add("special", fmt::format("$state $to $state @if i > {0} $and m[i - 1] = $v1 @do m[i] := m[i - 1];"
                                           "$state $to $state @if i = {0} $or m[i - 1] = $v1 @do m[i] := $v1",
                                           ranges_[0].values[0]));
            }
        }
        if (families_) add("special", "$state $to f[t] @if x = t;f[i] $to f[_] @do x := i");
    }
    void declare_register() {
        const std::vector<Words> pool = {{"d", "e"}, {"1", "2", "3"}, {"d", "1"}, {"4", "2"}, {"R", "d"}, {"d", twin_}};
        const Words& values = grammar_["datum"] = pool[below(pool.size())];
        say(fmt::format("@values {}", fmt::join(values, " ")));
        add("setleaf", "reg $equal $datum;$datum $equal reg");
        add("held reg", values[0] == "1" ? "reg: 2..;reg: 1..2" : "reg: $datum;reg: *");
        add("special", "$state $to $state : @read $datum;$state $to $state : @write $datum @if $guard");
        variables_.emplace_back("reg");
    }

    /// `use` names the counter or the parameter, or any member of it, and `whole` all of it.
    void use_count(const std::string& use, const std::string& whole) {
        add("counter", use);
        add("sum", fmt::format("{0};{1};2*{0} + $sum", use, whole));
        add("count", use + " $compare $n");
        add("linear", fmt::format("{0} $compare $sum;~size $compare {1};({0} + $state) % 3 $compare 1", use, whole));
        if (grammar_.contains("number")) add("linear", use + " $compare $number + $state");
        add("held " + whole, fmt::format("{}: $bound;{}: $bound", use, whole));
        counts_.push_back(whole);
    }
    void declare_counters() {
        const auto declare = [&](const std::string& declared, const std::string& use, const std::string& whole) {
            say("@shared " + declared + pick({": 0..", ": 0..", ": 0.. = 1", ":0..=$n"}));
            use_count(use, whole);
            add("write " + whole, whole + " := $amount;" + use + " := 0");
        };
        const bool size_is_free = std::ranges::count(plain_, "size") == 0;
        const std::string name = one_in(6) ? pick({"\"a count\"", "c'", size_is_free ? "size" : "é1"}) : "c";
        if (grammar_.contains("number")) add("amount", "$number;$number;(2 - $number)");
        declare(name, name, name);
        add("write " + name, fmt::format("{0} := {0} + $amount;{0} := {0} - $amount;{0} := {0} - $amount", name));
        add("special",
            fmt::format("$movers $to $movers @if $guard @do {0} := {0} - 1;() $to () @do {0} := 1 + {0}", name));
        if (one_in(2)) return;
        declare("cs[" + ranges_[0].text + "]", "cs[$v0]", pick({"cs", "cs[_]"}));
        const std::string member = "cs[" + pick(ranges_[0].values) + "]";
        add("write " + counts_.back(), fmt::format("{0} := {0} + $amount;{0} := {0} - $amount", member));
        add("special",
            "$movers $to $movers @do cs[i] := cs[i] + 1;"
            "() $to $movers @if i != j @do cs[i] := cs[i] - $amount, cs[j] := $amount");
    }
    void declare_parameters() {
        Words names = {"N"};
        if (one_in(2)) names.push_back(one_in(2) ? "M" : "P[" + ranges_[1].text + "]");
        say(fmt::format("@param {}", fmt::join(names, pick({", ", "\n@param "}))));
        use_count("N", "N");
        if (names.size() > 1) names[1] == "M" ? use_count("M", "M") : use_count("P[$v1]", "P[_]");
        if (!one_in(3)) return;
        file_.overrides[one_in(20) ? pick({"P", "c"}) : "N"] = one_in(20) ? -1 : static_cast<Number>(below(4));
        // It is then a constant.
        if (!one_in(8)) std::erase(counts_, "N");
        add("amount", "N");
        add("bound", "N;N..");
        if (one_in(4)) say(pick({"@shared top: 0..N", "@shared stock: 0.. = N", "(N + 1)*$state $to ()"}));
    }

    std::string cube() override {
        Words entries;
        for (const std::string& state : plain_) {
            if (one_in(2)) entries.push_back(state + ": $bound");
        }
        if (families_ && one_in(2)) entries.push_back(pick({"f", "f[_]", "f[$v0]", "f[$v0]"}) + ": $bound");
        for (const std::string& variable : variables_) {
            if (one_in(2)) entries.push_back(pick(grammar_["held " + variable]));
        }
        for (const std::string& count : counts_) {
            if (one_in(3)) entries.push_back(pick(grammar_["held " + count]));
        }
        if (one_in(5)) entries.emplace_back("~shared: *");
        return fmt::format("{{{}}}", fmt::join(shuffled(entries), ", "));
    }
    /// Lets what follows use a variable that ranges over range `k`.
    void use_variable(const std::string& name, std::size_t k) {
        const std::string value = fmt::format("$v{}", k);
        add(value.substr(1), name + ";" + name + ";" + name);
        add("indexleaf", fmt::format("{0} $equal {1};{1} $equal {0}", name, value));
        if (!ranges_[k].numeric) return;
        add("indexleaf", fmt::format("{0} $compare $n;{0} = {1} + 1;2 * {0} $compare {1} + $n", name, value));
        add("count", "$state $compare " + name);
        add("amount", name);
    }
    std::string bindings() {
        Words parts;
        for (const std::size_t count = one_in(4) ? 2 : 1; parts.size() < count;) {
            const std::size_t k = below(2);
            const std::string name = one_in(10) ? pick({"K", "d", twin_, "y"}) : fmt::format("u{}", bound_.size() + 1);
            // The name that is hidden is still used as if it were not, so it must keep its kind of value.
            if (name[0] != 'u' && (name == "y" ? k != 0 : !ranges_[k].numeric)) continue;
            if (!bound_.insert(name).second) continue;
            parts.push_back(name + " @in " + ranges_[k].text);
            use_variable(name, k);
        }
        return fmt::format("{}", fmt::join(parts, ", "));
    }
    std::string quantified(const std::string& kind, int depth) override {
        const auto outer = grammar_;
        const std::string head = pick({"~exists ", "~forall "});
        const std::string text = expand(head + bindings() + ": $" + kind, depth + 1);
        grammar_ = outer;
        return one_in(2) ? text : "(" + text + ")";
    }

    void say_rule() {
        if (families_ && ranges_[0].interval && one_in(8)) {
            return say(
                pick({"f[i] $to f[i + 1] @if i < " + ranges_[0].values.back(), "f[i] $to f[j] @if j = i + 1",
                      "f[i] $to f[j] @for i @in " + ranges_[0].text + ", j @in " + ranges_[0].values[0] + "..i"}));
        }
        if (grammar_.contains("special") && one_in(3)) return say("$special");
        const auto outer = grammar_;
        const std::string tail = one_in(3) ? " @for " + bindings() : "";
        std::string source = "$state";
        if (families_ && one_in(2)) source = pick({"f[i]", "f[i]", "f[_]"});
        if (source == "f[i]") use_variable("i", 0);
        std::string rule =
            source + pick({" $to $state", " $to $state : $signal", " $to $state : @sees $state", " $to $state: $signal",
                           ", $state $to $state, $state", ", 2*$state $to (1 + 1) * $state, $state",
                           ", R*$state $to $state, R*$state"});
        if (one_in(3))
            rule = (source == "f[i]" || one_in(2) ? source : "$movers") + " $to $movers" + pick(grammar_["action"]);
        // Among states named by digits, a test of indices would be one of counts.
        const std::string test = twin_ == plain_[0] && one_in(3) ? " @if $index" : "";
        if (rule.ends_with("$signal"))
            say(source + (one_in(4) ? " $to ()" : " $to $state") + " : ?$letter" + test + tail);
        if (one_in(2)) rule += " @if $guard";
        Words writes;
        for (const std::string& variable : shuffled(variables_)) {
            if (variable != "reg" && one_in(2)) writes.push_back(pick(grammar_["write " + variable]));
        }
        for (const std::string& count : counts_) {
            if (grammar_.contains("write " + count) && !one_in(3)) writes.push_back(pick(grammar_["write " + count]));
        }
        writes = shuffled(writes);
        say(rule + (writes.empty() ? "" : fmt::format(" @do {}", fmt::join(writes, ", "))) + tail);
        grammar_ = outer;
    }
    void say_rule_of(const std::string& kind) {
        const std::string fitting = kind == "rbn"  ? pick({"!$letter", "?$letter"})
                                    : kind == "io" ? "@sees $state"
                                                   : pick({"@read $datum", "@write $datum"});
        say((one_in(20) ? "$movers $to $movers : " : "$state $to $state : ") +
            (one_in(20) ? pick({"!go", "!!go"}) : fitting));
    }
    void say_questions() {
        if (one_in(6)) add("setleaf", "~post*($set);~pre*($set)");
        if (one_in(5)) {
            say(pick({"@input $pattern", "@input " + plain_[0] + " " + plain_[1]}));
            say("@accept $pattern");
            if (one_in(2)) say("@min-@size " + pick({"2", "R"}));
            add("rare", "~Inputs;~Accepted;~Rejected;~Accepted");
            add("query", "@well-@specified;~computes $count;~computes $linear;$rare @subset $rare");
        }
        Words names = shuffled({"S", "Safe", "\"my set\"", "go"});
        names.resize(below(3));
        for (const std::string& name : names) {
            say("@set " + name + " = $set");
            add("setleaf", name);
        }
        for (std::size_t n = 1 + below(2); n > 0; --n) {
            say(pick({"@check ", "@check: ", n == 1 ? "@check safe: " : "@check " + twin_ + ": "}) + "$query");
        }
    }

    File file_;
    std::vector<Values> ranges_;
    Words plain_, variables_, counts_;
    std::string twin_;  ///< A state's name, for other things to take as well.
    bool families_ = false;
    int r_ = 0;
    std::set<std::string> bound_;
};

}  // namespace

std::string File::text() const {
    std::string all = fmt::format("{}", fmt::join(statements, ""));
    for (const auto& [name, value] : overrides) all += fmt::format("# -D {}={}\n", name, value);
    return all;
}

File random_file(std::uint64_t seed) { return FileMaker(seed).make(); }

}  // namespace recount::reference
