#include "language/advice/habits.hpp"

#include <array>

namespace recount::language {
namespace {

using enum Habit::Place;

constexpr std::string_view comment = "a comment starts with # and ends with its line";
constexpr std::string_view implication = "write 'implies' for an implication";
constexpr std::string_view no_probabilities =
    "recount asks whether the probability is 1: write 'START ensures eventually GOAL' or 'START ensures always SAFE'. "
    "'recount simulate' estimates other probabilities";
constexpr std::string_view no_rates =
    "a rule has no rate or probability, since the verdicts hold for all positive ones; leave it out, and write one "
    "rule for each outcome";
constexpr std::string_view no_expectations =
    "recount checks no expected values or rewards; 'recount simulate' estimates the time until a set is reached";
constexpr std::string_view one_direction = "a rule has one direction; write 'a -> b' and 'b -> a' on two lines";
constexpr std::string_view arrow = "the arrow of a rule is '->'";
constexpr std::string_view guard_comes_later =
    "a rule starts with the agent's state, and its guard comes later, as in 'idle -> busy if x = 0'";
constexpr std::string_view prism_command =
    "this is a command of PRISM; a rule names the agent's states first, as in 'idle -> busy if x = 0 do x := 1'";
constexpr std::string_view write_leads_to = "write 'leads to', as in 'START ensures P leads to Q'";
constexpr std::string_view no_equivalence = "there is no equivalence; write '(A implies B) & (B implies A)'";
constexpr std::string_view write_exists = "write a quantifier as in 'exists i in 1..N: a[i] >= 1'";
constexpr std::string_view write_forall = "write a quantifier as in 'forall i in 1..N: a[i] >= 1'";
constexpr std::string_view write_membership =
    "write 'in' after a variable of 'for', 'exists' or 'forall'; otherwise compare with '='";
constexpr std::string_view write_always = "write 'always', as in 'START ensures always inside <= 1'";
constexpr std::string_view write_eventually = "write 'eventually', as in 'START ensures eventually done >= 1'";

constexpr auto habit_table = std::to_array<Habit>({
    // Comments and punctuation.
    {anywhere, "/ /", comment},
    {anywhere, "/ *", comment},
    {anywhere, "\\ *", comment},
    {anywhere, "( *", comment},
    {anywhere, "START %", comment},
    {anywhere, "START - - - -", "this is a module of TLA+; a model is just a list of rules such as 'idle -> busy'"},
    {anywhere, "START - -", comment},
    {sides, "; NAME =", no_rates},
    {anywhere, ";", "a statement ends with its line, so leave out the ';'. Commas separate the parts of a list"},

    // Other tools' statements.
    {anywhere, "START dtmc|ctmc|mdp|pta|probabilistic|stochastic|nondeterministic END",
     "'{0}' starts a model of PRISM, which recount does not read; write one agent's steps as rules such as "
     "'idle -> busy', without probabilities"},
    {anywhere, "START module|extends NAME",
     "'{0}' is from another tool's language, which recount does not read; all agents run the same code, so write it "
     "once, as rules such as 'idle -> busy'"},
    {anywhere, "START endmodule|endrewards|endinit|od|fi END", "'{0}' is from another tool's language; leave it out"},
    {anywhere, "proctype NAME (",
     "this is Promela, which recount writes but does not read; write each step of the process as a rule such as "
     "'idle -> busy if x = 0 do x := 1'"},
    {anywhere, ": :", "write each alternative as a rule of its own, as in 'idle -> busy if x = 0'"},
    {anywhere, "atomic|d_step {", "every rule is atomic, so leave out '{0}'; write 'a -> b if x = 0 do x := 1'"},
    {anywhere, "START chan NAME",
     "there are no channels; broadcast with 'a -> b : !m', and receive with 'c -> d : ?m'"},
    {anywhere, "START mtype =|{|:", "write 'type Name = {{a, b}}'; the letters of messages need no declaration"},
    {anywhere, "START init|initial|start NAME|{|(|:",
     "each check names its own start, as in 'check {{idle: *}} avoids error >= 1'"},
    {anywhere, "START ltl|never|assert|invariant|property|spec|theorem NAME|{|(|!",
     "a question is written as 'check name: {{idle: *}} ensures always inside <= 1'"},
    {anywhere, "START formula|label|define NAME", "a condition gets a name by 'set Name = inside <= 1'"},
    {anywhere, "START rewards NAME|END", no_expectations},
    {anywhere, "START constant|constants NAME", "write 'const {1} = 3', or 'param {1}' for all values at once"},
    {anywhere, "START const int|double|bool NAME",
     "a constant is a whole number and has no type; write it as in 'const {2} = 3'"},
    {anywhere, "START bool|bit|byte|short|int|unsigned|global|var|variable|variables NAME",
     "declare a variable as in 'shared {1}: 0..3' or 'shared {1}: {{false, true}}'; what one agent knows goes into "
     "its state"},
    {anywhere, "START species|places|state NAME", "write 'states {1}', or nothing: the rules introduce their states"},
    {anywhere, "START NAME : [|bool|int",
     "declare a variable as in 'shared {0}: 0..3 = 0'; what one agent knows goes into its state"},
    {anywhere, "START [ ] NAME|(|!", prism_command},
    {anywhere, "START [ NAME ]", prism_command},

    // Types.
    {anywhere, "START shared bool|bit|byte|int NAME :|=|END", "the values follow the name, as in 'shared {2}: 0..3'"},
    {elsewhere, ":|in HERE bool|boolean",
     "there is no type '{1}'; write {{false, true}}, and test it as in 'b = false'"},
    {elsewhere, ":|in HERE bit", "there is no type '{1}'; write 0..1"},
    {elsewhere, ":|in HERE int|integer|nat|byte|short",
     "there is no type '{1}'; write a range such as 0..9, or 0.. for a counter without an upper bound"},
    {elsewhere, ": HERE [ NUMBER|NAME ..", "a range has no brackets; write it as in 'shared x: 0..3'"},
    {elsewhere, "HERE init NUMBER|NAME", "the initial value follows '='; write '= {1}' in place of '{0} {1}'"},
    {elsewhere, "HERE DECIMAL", "recount has only whole numbers; multiply out, as in '3*yes > 2*size'"},
    {elsewhere, ":=|=|!= HERE true|false",
     "'{1}' is a value only of a variable that lists it, as in 'shared b: {{false, true}}'; for 0..1, write 0 or 1"},

    // Counts.
    {elsewhere, "HERE count|card|cardinality ( NAME",
     "the name of a state stands for its count; write '{2}' in place of '{0}({2})'"},
    {elsewhere, "{ NAME HERE }|=|,", "a cube gives each state a count, as in '{{{1}: 2}}' or '{{{1}: *}}'"},

    // Rules.
    {sides, "< ->", one_direction},
    {sides, "<= >", one_direction},
    {sides, "⇌|↔|⇄|⟷", one_direction},
    {sides, "= >", arrow},
    {sides, "- ->", arrow},
    {sides, "⟶|⇒|↦", arrow},
    {sides, "HERE +", "commas separate the agents of a rule, as in 'a, b -> c, d'"},
    {sides, "NUMBER HERE NAME",
     "write '{0}*{1}' for {0} agents in {1}, and commas between states, as in 'a, b -> 2*c'"},
    {sides, "NAME HERE NAME ->", "commas separate the agents of a rule: write '{0}, {1} ->'"},
    {sides, "( NAME HERE ,", "the sides of a rule have no brackets; write it as in 'a, b -> c, d'"},
    {sides, "∅", "write () for a side without agents"},
    {sides, "HERE when|where|provided|guard NAME|NUMBER|(|!", "a guard follows 'if', as in 'a -> b if x = 0'"},
    {sides, "START NAME = NAME|NUMBER|( &|->|and", guard_comes_later},
    {sides, "START NAME = NAME|NUMBER|(|{|/|\\",
     "write 'set {0} = ...' for a condition, 'const {0} = 3' for a number, or a rule such as 'idle -> busy'"},
    {sides, "START if|when NAME|(|!", guard_comes_later},
    {sides, "-> NAME HERE ->", "a rule is one step, with one arrow; write 'a -> b' and 'b -> c' on two lines"},
    {sides, ", NAME HERE =", no_rates},
    {sides, "[|( DECIMAL", no_rates},
    {anywhere, ": HERE DECIMAL END", no_rates},
    {anywhere, "@", no_rates},
    {anywhere, "HERE rate|weight|prob NAME|NUMBER|=", no_rates},
    {anywhere, "HERE else", "there is no 'else'; write a second rule, with the opposite guard"},
    {anywhere, "HERE then", "a rule has no 'then'; write it as in 'a -> b if x = 0 do x := 1'"},
    {anywhere, "HERE unchanged", "a variable that a rule does not write keeps its value, so leave out '{0}'"},
    {elsewhere, "do|, PRIMED HERE =", "an assignment has no prime; write it as in 'do x := x + 1'"},
    {elsewhere, "do NAME HERE =", "an assignment is written '{1} := ...'"},
    {elsewhere, "do NAME HERE +|- = NUMBER|NAME END|,|for", "write it out, as '{1} := {1} {2} {4}'"},
    {elsewhere, "do NAME HERE +|- +|-|=", "write it out, as in '{1} := {1} {2} 1'"},
    {elsewhere, "HERE &|and NAME :=", "commas separate assignments, as in 'do x := 1, y := 0'"},
    {elsewhere, ":= HERE !", "to flip a variable, give it the values 0..1 and write 'b := 1 - b'"},
    {elsewhere, "HERE ?",
     "there is no conditional expression; write one rule for each case. '?a' stands after the ':'"},

    // Logic.
    {anywhere, "/ \\", "write '&' or 'and' for a conjunction"},
    {anywhere, "\\ /", "write '|' or 'or' for a disjunction"},
    {anywhere, "~ >", write_leads_to},
    {anywhere, "↝|⇝|⤳", write_leads_to},
    {anywhere, "~", "write '!' or 'not' for a negation, and '!=' for 'differs'"},
    {anywhere, "/ =", "write '!=' for 'differs'"},
    {elsewhere, "<= >", no_equivalence},
    {elsewhere, "< ->", no_equivalence},
    {elsewhere, "HERE ⇔|↔|iff", no_equivalence},
    {elsewhere, "= >", "write 'implies' for an implication, and '>=' for 'at least'"},
    {elsewhere, "= <", "write '<=' for 'at most'"},
    {elsewhere, "- ->", write_leads_to},
    {elsewhere, "HERE ->", implication},
    {elsewhere, "⇒|⟹", implication},
    {anywhere, "\\ e", write_exists},
    {anywhere, "∃", write_exists},
    {anywhere, "\\ a", write_forall},
    {anywhere, "∀", write_forall},
    {anywhere, "\\ in", write_membership},
    {anywhere, "∈", write_membership},
    {elsewhere, "exists|forall NAME :|,|(",
     "{1} needs a range, as in '{0} {1} in 1..N: ...'. Agents have no names; count them, as in 'inside <= 1'"},

    // Time and probability.
    {elsewhere, "p|pmin|pmax >=|>|<|<= NUMBER|NAME [", no_probabilities},
    {anywhere, "p|pmin|pmax|s = ?", no_probabilities},
    {anywhere, "r|rmin|rmax = ?", no_expectations},
    {elsewhere, "HERE expected|reward NAME|(", no_expectations},
    {elsewhere, "HERE probability|prob NAME|(", no_probabilities},
    {elsewhere, "HERE min NAME", "only 'max' exists; to show a lower bound, write 'START ensures always {1} >= 1'"},
    {elsewhere, "[ ]", write_always},
    {elsewhere, "□", write_always},
    {elsewhere, "HERE g|ag NAME|(|!", write_always},
    {elsewhere, "< >", "write 'eventually', as in 'START ensures eventually done >= 1'; 'differs' is '!='"},
    {elsewhere, "◇|◊|⋄", write_eventually},
    {elsewhere, "HERE f|af NAME|(|!", write_eventually},
    {elsewhere, "HERE ef NAME|(|!", "write 'START reaches GOAL'"},
    {elsewhere, "HERE never NAME|(|!", "write 'START avoids BAD'"},
    {elsewhere, "HERE u|until NAME|(|!",
     "there is no 'until' between sets; the properties are 'always', 'eventually' and 'leads to'"},
});

}  // namespace

std::span<const Habit> habits() { return habit_table; }

}  // namespace recount::language
