"""What people bring from PRISM, Promela, TLA+ and chemistry gets a message that says what to write."""

import re

from harness import CommandTest

MODEL = ("const N = 3\nshared x: 0..3, b: {false, true}\nidle -> inside\ninside -> idle\n"
         "set Start = {idle: *}\nset A = inside >= 1\nset B = idle >= 1\n")

# What is typed, with ‸ where the message points; a part of the message; and the line that follows its advice.
TYPED = [
    ("check Start ensures always (A ‸-> B)", "'implies'", "check Start ensures always (A implies B)"),
    ("check Start ensures always A ‸=> B", "'implies'", "check Start ensures always A implies B"),
    ("set C = A ‸-> B", "'implies'", "set C = A implies B"),
    ("idle -> inside if x = 0 ‸-> b = true", "'implies'", "idle -> inside if x = 0 implies b = true"),
    ("set C = A ‸⇒ B", "'implies'", None),
    ("set C = A ‸/\\ B", "'&'", "set C = A & B"),
    ("set C = A ‸\\/ B", "'|'", "set C = A | B"),
    ("set C = ‸~A", "'!'", "set C = !A"),
    ("set C = A ‸<=> B", "(A implies B) & (B implies A)", "set C = (A implies B) & (B implies A)"),
    ("set C = x ‸/= 1", "'!='", "set C = x != 1"),
    ("set C = x ‸=< 1", "'<='", "set C = x <= 1"),
    ("set C = ‸\\E i \\in 1..N: x = i", "exists i in 1..N", "set C = exists i in 1..N: x = i"),
    ("set C = ‸∀ i: x != i", "forall i in 1..N", None),
    ("set C = ‸forall i: x != i", "forall i in 1..N", "set C = forall i in 1..N: x != i"),
    ("idle -> inside if ‸exists i: x = i", "exists i in 1..N", None),
    ("check Start ensures A ‸~> B", "'leads to'", "check Start ensures A leads to B"),
    ("check Start ensures ‸[] A", "'always'", None),
    ("check Start ensures always ‸<> A", "'eventually'", None),
    ("check Start ensures ‸G A", "'always'", None),
    ("check Start ensures ‸F (inside >= 1)", "'eventually'", None),
    ("check Start ensures A ‸U B", "no 'until'", None),
    ("check Start ensures always A implies ‸eventually B", "'A leads to B'", None),
    ("check Start ensures ‸!always (A implies eventually B)", "a check of its own", None),
    ("check Start ensures always (forall i in 1..2: x = i implies ‸eventually B)", "inside a set", None),
    ("check ‸always inside <= 1", "'{idle: *} ensures always inside <= 1'",
     "check {idle: *} ensures always inside <= 1"),
    ("check safe: ‸inside <= 1", "'{idle: *} ensures always inside <= 1'", None),
    ("check ‸A leads to B", "'{idle: *} ensures A leads to B'", "check {idle: *} ensures A leads to B"),
    ("check ‸min inside from Start", "only 'max'", "check Start ensures always inside >= 1"),
    ("check ‸expected steps to A", "recount simulate", None),
    ("check ‸P>=1 [ F inside = 1 ]", "ensures eventually", None),
    ("‸Pmax=? [ F inside = 1 ]", "ensures eventually", None),
    ("check ‸never A", "avoids", None),
    ("a ‸+ c -> c + d", "commas", "a, c -> c, d"),
    ("a, c -> c ‸+ d", "commas", None),
    ("X, Y -> 2 ‸Z", "'2*Z'", "X, Y -> 2*Z"),
    ("2 ‸X + Y -> Z", "'2*X'", None),
    ("X ‸Y -> Z", "'X, Y ->'", "X, Y -> Z"),
    ("(p‸, q) -> (q, q)", "no brackets", None),
    ("X -> ‸∅", "()", "X -> ()"),
    ("states idle inside\nidle -> ‸0", "write ()", "states idle inside\nidle -> ()"),
    ("X ‸<-> Y", "two lines", None),
    ("X ‸⇌ Y", "two lines", None),
    ("X ‸=> Y", "'->'", None),
    ("X ‸--> Y", "'->'", None),
    ("X -> Y ‸@ 0.5", "no rate", None),
    ("X -> Y ‸rate 2", "no rate", None),
    ("X -> Y, k‸=0.5", "no rate", None),
    ("X -> Y ‸[0.5]", "no rate", None),
    ("X -> Y : ‸0.5", "no rate", None),
    ("X -> Y ‸-> Z", "one arrow", None),
    ("‸if x = 0 then X -> Y", "its guard comes later", None),
    ("const p = ‸0.5", "whole numbers", None),
    ("X -> Y do x := ‸true", "write 0 or 1", None),
    ("X -> Y do b := ‸!b", "'b := 1 - b'", "shared c: 0..1\nX -> Y do c := 1 - c"),
    ("X -> Y do x := 1 ‸& b := true", "commas", "X -> Y do x := 1, b := true"),
    ("set C = ‸count(inside) <= 1", "'inside' in place of 'count(inside)'", "set C = inside <= 1"),
    ("set C = {idle‸}", "'{idle: *}'", None),
    ("shared c: ‸bool", "{false, true}", "shared c: {false, true}\nX -> Y if c = false"),
    ("shared c: ‸BOOLEAN", "{false, true}", None),
    ("shared c: ‸int", "0..", "shared c: 0.."),
    ("‸shared int c = 0", "'shared c: 0..3'", None),
    ("shared c: ‸[0..3] init 0", "no brackets", None),
    ("shared c: 0..3 ‸init 2", "'= 2' in place of 'init 2'", "shared c: 0..3 = 2"),
    ("idle -> inside if !‸b", "b = false or b = true", "idle -> inside if b = false"),
    ("idle -> inside if ‸x", "x = 0 or x = 1", None),
    ("states idle inside c[‸N]", "1..N", "states idle inside c[1..N]"),
    ("states idle inside c[‸4]", "1..4", None),
    ("#define K 3\nstates idle inside c[1..‸K]", "'const K = 3'", None),
    ("idle -> inside if ‸y = 0", "'shared y: 0..1'", "shared y: 0..1\nidle -> inside if y = 0"),
    ("idle -> inside do ‸lock := 1", "'shared lock: 0..1'", None),
    ("idle -> inside : !m[‸y]", "; as a variable it needs a range", "idle -> inside : !m[y] for y in 1..3"),
    ("idle -> inside do x ‸= 1", "'x := ...'", None),
    ("idle -> inside do x‸++", "'x := x + 1'", "idle -> inside if x < 3 do x := x + 1"),
    ("idle -> inside do x' ‸= x + 1", "no prime", None),
    ("idle -> inside ‸when x = 0", "'if'", None),
    ("idle -> inside if x = 0 ‸else idle", "second rule", None),
    ("‸// the lock's rules (see above", "#", None),
    ("idle -> inside ‸/* enter */", "#", None),
    ("‸\\* a comment", "#", None),
    ("idle -> inside‸;", "leave out the ';'", None),
    ("‸module M", "another tool's language", None),
    ("‸dtmc", "PRISM", None),
    ("‸const int K = 3;", "'const K = 3'", None),
    ("‸s : [0..2] init 0;", "'shared s: 0..3 = 0'", None),
    ("‸[] s=0 -> 0.5 : (s'=1) + 0.5 : (s'=0);", "command of PRISM", None),
    ("‸[go] s=0 -> (s'=1);", "command of PRISM", None),
    ('‸label "done" = s=2;', "'set Name", None),
    ("active [3] ‸proctype P() {\n  do\n  :: x == 0 -> x++\n  od\n}", "Promela", None),
    ("‸byte count = 0;", "'shared count: 0..3'", None),
    ("‸mtype = {req, ack}", "'type Name = {a, b}'", None),
    ("‸chan c = [0] of {byte}", "broadcast", None),
    ("‸ltl safe { [] (inside <= 1) }", "'check name:", None),
    ("‸---- MODULE Lock ----", "TLA+", None),
    ("‸VARIABLES pc, turn", "'shared pc:", None),
    ("‸CONSTANT K", "'param K'", None),
    ("‸Init == x = 0", "'set Init = ...'", "set Init = x = 0"),
    ("‸endmodule", "leave it out", None),
    ("‸:: x = 0", "a rule of its own", None),
    ("‸atomic { x = 1 }", "every rule is atomic", None),
    ("‸init { run P() }", "its own start", None),
    ("‸species X Y", "'states X'", "states X idle inside"),
    ("shared c: ‸bit", "0..1", "shared c: 0..1"),
    ("X -> Y if x = 0 ‸then x := 1", "no 'then'", "X -> Y if x = 0 do x := 1"),
    ("X -> Y do x := 1 ‸unchanged b", "keeps its value", "X -> Y do x := 1"),
    ("X -> Y do x := x ‸? 1 : 0", "one rule for each case", None),
    ("shared c: 0..\nX -> Y do c ‸-= 2", "'c := c - 2'", "shared c: 0..\nX -> Y do c := c - 2"),
    ("X -> Y do ‸m[1] := 1", "'shared m[1..3]: 0..1'", "shared m[1..3]: 0..1\nX -> Y do m[1] := 1"),
    ("shared m[1..2]: 0..1\nX -> Y if ‸m", "m[1] = 0 or m[1] = 1", "shared m[1..2]: 0..1\nX -> Y if m[1] = 0"),
    ("set C = x ‸∈ 1..2", "compare with '='", "set C = exists i in 1..2: x = i"),
    ("check Start ensures ‸◇ A", "'eventually'", "check Start ensures eventually A"),
    ("check ‸EF A", "reaches", "check Start reaches A"),
    ("check cutoff Start ‸reaches A", "recount eval FILE 'Start & pre*(A)'", None),
    ("check cutoff Start ‸avoids A", "'cutoff Start ensures always !(A)'", None),
]


class Habits(CommandTest):
    def test_each_gets_advice_at_its_place_and_the_advice_works(self):
        for typed, advice, mended in TYPED:
            with self.subTest(typed):
                before = (MODEL + typed).split("‸")[0].split("\n")
                error = self.refused("export", "-", "--to", "recount", input=MODEL + typed.replace("‸", ""))
                self.assertIn(advice, error.splitlines()[0])
                self.assertIn(f":{len(before)}:{len(before[-1]) + 1}: error: ", error)
                if mended:
                    self.recount("export", "-", "--to", "recount", input=MODEL + mended)

    def test_text_on_the_command_line_gets_advice_too(self):
        self.assertIn("'implies'", self.refused("-", "-q", "Start ensures always (A -> B)", input=MODEL))
        self.assertIn("'ensures' are missing", self.refused("-", "-q", "always A", input=MODEL))
        self.assertIn("'&'", self.refused("eval", "-", "A /\\ B", input=MODEL))

    def test_another_error_keeps_its_message_where_the_words_are_the_users_own(self):
        for typed, message in [("check cutoff Start until insde", "did you mean 'inside'"),
                               ("check F reaches A", "unknown set 'F'"),
                               ("type bool = 0..1\nshared c: bool = 2", "the initial value 2"),
                               ("states idle inside c[1..N]\nc[i + 1] -> nowhere", "unknown state 'nowhere'"),
                               ("check -> module if nothing", "unknown set 'nothing'"),
                               ("chek Start avoids A", "did you mean 'check'")]:
            with self.subTest(typed):
                self.assertIn(message, self.refused("-", input=MODEL + typed))

    def test_a_coefficient_that_became_a_state_gets_a_warning(self):
        for rules, warnings in [("X -> 0\nX -> 0, 0", ["1:6: write ()"]), ("Z -> X\nX, X -> 2Z", ["2:9: write 2*Z"]),
                                ('X -> "0"', []), ("0 -> 1\nX -> 0", []), ("states X 0\nX -> 0", []),
                                ("X -> 2nd", []), ('X, 0*X -> "0"', [])]:
            with self.subTest(rules):
                errors = self.recount("export", "-", "--to", "recount", input=rules).stderr
                found = re.findall(r"(\d+:\d+): warning: .*; (write \S+)", errors)
                self.assertEqual([": ".join(each) for each in found], warnings)

    def test_always_implies_eventually_is_leads_to(self):
        model = "a -> b\nb -> c\nb -> d\nc -> e\n"
        for written, meant, verdict in [
                ("c = 1 implies eventually e = 1", "c = 1 leads to e = 1", "holds"),
                ("b = 1 implies (eventually e = 1)", "b = 1 leads to e = 1", "fails"),
                ("b = 1 implies eventually e = 1 | d = 1", "b = 1 leads to e + d = 1", "holds"),
                ("c + d = 1 implies d = 0 implies eventually e = 1", "c = 1 leads to e = 1", "holds"),
                ("(c + d = 1 implies d = 0) implies eventually e = 1", "d = 0 leads to e = 1", "fails")]:
            with self.subTest(written):
                first, second = self.checks("-", "-q", f"{{a: 1}} ensures always ({written})",
                                            "-q", f"{{a: 1}} ensures {meant}", input=model)
                self.assertEqual((first["verdict"], second["verdict"]), (verdict, verdict))
                self.assertEqual(first.get("witness"), second.get("witness"))
