"""--explain, and Horn clauses for other solvers of invariants."""

import re

from harness import CASES, MODELS, CommandTest


class Explain(CommandTest):
    def invariant(self, name, check, *options):
        """The printed lines."""
        text = self.recount("check", MODELS / f"{name}.rbn", "--only", check, "--explain", *options).stdout
        return re.search(r"invariant:\n((?:    .*\n)+)", text)[1].splitlines()

    def test_the_spinlock_has_the_two_reasons_that_one_would_give(self):
        lines = {line.strip(" &()") for line in self.invariant("spinlock", "exclusive")}
        self.assertEqual(lines, {"inside <= 1", "lock = free implies inside = 0"})

    def test_it_is_short_and_pastes_back(self):
        for name, check, target in [
            ("semaphore", "alone", "writing >= 1 & reading + writing >= 2"),
            ("mesi", "coherent", "modified + exclusive >= 1 & invalid != size - 1"),
            ("mesi", "writers", "modified >= 2"),
            ("barrier", "in_step", "working[0] >= 1 & working[2] >= 1"),
            ("mutex", "exclusive", "reading >= 1 & writing >= 1"),
            ("flooding", "honest", "done >= 1 & informed = 0"),
            ("aspnes", "validity", "decided[1] >= 1"),
        ]:
            with self.subTest(check):
                lines = self.invariant(name, check)
                self.assertLessEqual(len(lines), 10)
                pasted = (MODELS / f"{name}.rbn").read_text() + "set Why =" + "\n".join(lines) + "\n"
                queries = ["-q", "Why avoids !Why", "-q", f"empty Why & ({target})", "-q", "Why reaches size >= 1"]
                self.recount("check", self.write("pasted.rbn", pasted), *queries, "--engine", "native")

    def test_like_lines_become_one(self):
        self.assertEqual([line.strip() for line in self.invariant("cascade", "peak")],
                         ["forall i in 1..2: kinase[i, _] = 2"])
        self.assertLessEqual(len(self.invariant("semaphore", "readers", "-D", "P=12")), 8)

    def test_a_conserved_sum_may_be_signed_or_a_remainder(self):
        for rule, start, target in [("a, b -> c, c", "a > b", "a = 0"), ("a, a -> b, b", "{a: 1000000}", "b % 2 = 1")]:
            path = self.write("pairs.rbn", rule)
            [result] = self.checks(path, "-q", f"{start} avoids {target}", "--explain", "--engine", "smt", status=0)
            self.recount("check", path, "-q", f"({result['invariant']}) avoids {target}", "--engine", "smt")

    def test_a_linear_start_is_explained_from_the_target(self):
        path = self.write("seen.rbn", "states a, b, c\na -> c if b >= 1\ncheck: a > b + c & b + c = 0 avoids c >= 1\n")
        self.assertEqual(self.checks(path, "--explain", status=0)[0]["invariant"].count("&"), 1)

    def test_the_users_own_size_is_not_taken_for_the_number_of_agents(self):
        for text in ("const size = 1\nc -> d\ncheck {a: size} avoids d > 1", "c -> size\ncheck {a: 1} avoids size > 1"):
            [result] = self.checks(self.write("size.rbn", "a -> b\nb -> c\n" + text), "--explain", status=0)
            self.assertIn("a + b + c + ", result["invariant"])

    def test_tied_counts_are_an_equation(self):
        [result] = self.checks(CASES / "acquire.rbn", "--only", "sum", "--explain", status=0)
        self.assertEqual(result["invariant"], "busy = held")
        self.assertRegex("".join(self.invariant("token-barrier", "apart")), r"sense = \w implies work.* = count")

    def test_a_descent_names_the_counts_that_go_down(self):
        [result] = self.checks(MODELS / "readers-writers.rbn", "--only", "tagged_writer", "--explain", status=0)
        self.assertEqual(result["descent"], ["reading"])
        text = self.recount(MODELS / "buffer.rbn", "--only", "consumed", "--explain").stdout
        self.assertIn("the goal is never more than a fixed number of steps away", text)
        text = self.recount(CASES / "pile.rbn", "--only", "late", "--explain").stdout
        self.assertIn("by descent, from the cut-off on: ", text)

    def test_cvc5_repeats_the_proof(self):
        self.invariant("mesi", "coherent", "--emit-smt", "proofs")
        [script] = (self.directory / "proofs").iterdir()
        self.assertIn("Claim: the invariant misses the target", script.read_text())
        self.assertEqual(set(self.tool("cvc5", "--incremental", script).stdout.split()), {"unsat"})

    def test_without_one_the_verdict_stands_and_the_reason_is_given(self):
        for options in (["--only", "progress"], ["--only", "exclusive", "--confirm-timeout", "0.000001"]):
            [result] = self.checks(MODELS / "spinlock.rbn", "--explain", *options, status=0)
            self.assertEqual(result["verdict"], "holds")
            self.assertNotIn("invariant", result)
            self.assertTrue(result["no_invariant"])


def terms_of(text):
    stack = [[]]
    for token in re.findall(r"[()]|[^\s()]+", re.sub(r";.*", "", text)):
        if token == "(":
            stack.append([])
        elif token == ")":
            stack[-2].append(stack.pop())
        else:
            stack[-1].append(token)
    return stack[0]


class HornClauses(CommandTest):
    def assert_in_competition_format(self, text):
        logic, (declare, name, sorts, result), *clauses, last = terms_of(text)
        self.assertEqual((logic, declare, result, last), (["set-logic", "HORN"], "declare-fun", "Bool", ["check-sat"]))
        for position, (command, (quantifier, declarations, (arrow, tail, head))) in enumerate(clauses, 1):
            self.assertEqual((command, quantifier, arrow), ("assert", "forall", "=>"))
            self.assertEqual(head == "false", position == len(clauses))
            atoms = ([] if head == "false" else [head]) + ([tail.pop(1)] if position > 1 else [])
            for predicate, *arguments in atoms:
                self.assertEqual(predicate, name)
                self.assertEqual(len(set(arguments) & {variable for variable, _ in declarations}), len(sorts))
            self.assertNotRegex(str(tail), f"'({name}|!|forall|exists)'")

    def test_every_kind_of_rule_keeps_the_format_and_the_verdict(self):
        for rules, safe, unsafe in [
            ("a, a -> b, c", "b > c", "b = 2 & a = 1"),
            ("a -> b if b + c <= 1\nb -> c", "b + c >= 3", "c = 2"),
            ("a -> b if b != 2", "b >= 3", "b = 2"),
            ("shared x: 0..2\na -> b if x < 2 do x := x + 1", "b >= 3", "b = 2 & x = 2"),
            ("a -> b : !!m\na -> c : ?m", "b >= 2 | a >= 1 & c >= 1", "c = 3"),
            ("a -> b : !m\na -> c : ?m", "c >= 1 & b = 0", "a >= 1 & c >= 1"),
        ]:
            for target, answer in ((safe, "sat"), (unsafe, "unsat")):
                with self.subTest(rules=rules, target=target):
                    path = self.write("model.rbn", f"states a, b, c\n{rules}\ncheck: {{a: *}} avoids {target}\n")
                    text = self.recount("export", path, "--to", "chc").stdout
                    self.assert_in_competition_format(text)
                    self.assertEqual(self.tool("z3", "-in", input=text).stdout.strip(), answer)
