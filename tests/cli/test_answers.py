"""Published and known answers, through the binary."""

import json
import math
import re

from harness import CASES, MODELS, THREE, CommandTest


def describe(check):
    words = "{sign} {value}".format(**check["cutoff"]) if "cutoff" in check else check["verdict"]
    if "max" in check:
        return f"max {'unbounded' if check['max'] is None else check['max']}"
    if "witness" in check:
        agents = sum(check["witness"]["start"]["agents"].values())
        words += f", {agents} agent" + "s" * (agents != 1)
    return words


class KnownAnswers(CommandTest):
    def expect(self, path, wanted, *options):
        """Returns the warnings."""
        self.assertTrue(wanted)
        result = self.recount("check", path, *options, "--json", status=(0, 1))
        checks = json.loads(result.stdout)["checks"]
        self.assertEqual([check["name"] for check in checks], list(wanted))
        for check in checks:
            with self.subTest(file=path.name, check=check["name"]):
                self.assertEqual(describe(check), wanted[check["name"]])
                self.assertEqual(check["confirmation"], "proved")
                self.assertTrue(check.get("witness", {"minimal": True})["minimal"])
        return result.stderr

    def expect_answers(self, path):
        return self.expect(path, dict(re.findall(r"^check (\w+):.*# expect (.*)$", path.read_text(), re.M)))

    def test_cases_are_proved(self):
        for path in sorted(CASES.glob("*.rbn")):
            self.expect_answers(path)

    def test_examples_are_proved_without_a_warning(self):
        for path in sorted(MODELS.glob("*.rbn")):
            self.assertEqual(self.expect_answers(path), "")

    def test_seeded_bugs_and_other_sizes(self):
        for line in (CASES / "variants.txt").read_text().splitlines()[1:]:
            model, check, *constants = line.split(" : ")[0].split()
            options = ["--only", check] + [f"-D{constant}" for constant in constants]
            self.assertEqual(self.expect(MODELS / f"{model}.rbn", {check: line.split(" : ")[1]}, *options), "")

    def test_families_are_proved(self):
        sizes = {"ladder": [2, 40], "tower": [2, 12], "filter": [1, 8], "counter": [1, 6], "late-failure": [1, 2, 3]}
        for name in sizes:
            for size in sizes[name]:
                self.expect_answers(self.family(name, size))

    def test_a_large_count_of_a_goal_is_left_out_only_if_the_others_fix_it(self):
        self.expect_answers(self.write("home.rbn", """a -> b
            b -> a
            c -> d
            check home: {a: 1000000} ensures always eventually {a: 1000000}  # expect holds
            check away: {a: 2000, c: 1} ensures always eventually {a: 1500, b: 500, d: 1}  # expect holds
            check one_off: {a: 2000} ensures always eventually {a: 1999}  # expect fails, 2000 agents
            check open: {a: 2000..2001} ensures always eventually {a: 2000}  # expect fails, 2001 agents
            check moved: {a: 2000, c: 1} ensures always eventually {a: 2001}  # expect fails, 2001 agents
            check gone: {c: 2000} ensures always eventually {c: 2000}  # expect fails, 2000 agents
            """.replace("    ", "")))

    def test_a_cutoff_from_a_huge_size_on(self):
        for start, value in [("size >= 4000000000", "1"), ("!(size >= 3 & size <= 4000000000)", "3, 1 agent")]:
            check, = self.checks(THREE, "-q", f"cutoff {{q1: *}} & {start} to q3 >= 1", "--require-proof")
            self.assertEqual(describe(check), f"positive {value}")

    def test_tokens_spread_over_a_grid_in_every_way(self):
        for side, tokens in [(2, 7), (3, 4), (12, 60)]:
            answer = self.json("eval", MODELS / "diffusion.rbn", "post*(Start)", f"-DN={side}", f"-DTOKENS={tokens}",
                               "--engine", "native")
            self.assertEqual(int(answer["count"]), math.comb(tokens + side * side - 1, tokens))

    def test_the_long_ladder_needs_no_z3(self):
        check, = self.checks(self.family("ladder", 100), "--only", "sure", "--engine", "native")
        self.assertEqual(check["cutoff"],
                         {"sign": "positive", "value": 100, "bad_sizes": [[1, 99]], "good_sizes": [[100, None]]})
        self.assertEqual((check["decided_by"], check["confirmation"]), (["native"], "none"))

    def test_the_hardness_construction_has_the_sign_of_its_instance(self):
        for size in (1, 2, 3):
            for sign in ("positive", "negative"):
                self.assertEqual(self.checks(self.family(f"hardness-{sign}", size))[0]["cutoff"]["sign"], sign)

    def test_a_tangled_network_is_proved(self):
        check, = self.checks(self.family("random", 40, seed=4))
        self.assertEqual((check["cutoff"]["bad_sizes"], check["confirmation"]), ([[1, None]], "proved"))


class Z3Alone(CommandTest):
    def test_each_method_decides_both_ways(self):
        questions = [
            (THREE, "{q1: 0..2} avoids q3 >= 1", "holds"),
            (THREE, "{q1: *} reaches q3 >= 2", "holds, 4 agents"),
            (CASES / "register.rbn", "{q0: *} reaches qf >= 1", "holds, 2 agents"),
            (CASES / "register.rbn", "{q0: 1} avoids qf >= 1", "holds"),
            (CASES / "undecided-protocol.rbn", "{yes: 1.., no: 1..} reaches {no: *}", "holds, 2 agents"),
            (CASES / "undecided-protocol.rbn", "{yes: 3} avoids no >= 1", "holds"),
        ]
        for method in ("auto", "bounded", "symbolic", "chc"):
            for path, query, answer in questions:
                with self.subTest(method=method, query=query):
                    check, = self.checks(path, "-q", query, "--engine", "smt", "--smt-method", method)
                    self.assertEqual((describe(check), check["decided_by"]), (answer, ["smt"]))
                    self.assertEqual(check["confirmation"], "proved")

    def test_bounded_does_not_claim_all_sizes(self):
        query = ["-q", "{q1: 1..} avoids {q3: *}", "--engine", "smt", "--smt-method"]
        check, = self.checks(THREE, *query, "bounded", "--max-size", 4, status=3)
        self.assertEqual(check["explored"], {"up_to": 4, "sizes": []})
        for method in ("symbolic", "chc"):
            self.assertEqual(self.checks(THREE, *query, method)[0]["verdict"], "holds")

    def test_cutoffs_and_protocols_are_explored_by_size(self):
        check, = self.checks(THREE, "--only", "large_groups", "--engine", "smt", "--max-size", 5, status=3)
        self.assertEqual((check["explored"], "cutoff" in check), ({"up_to": 5, "sizes": [[1, 2]]}, False))
        self.checks(MODELS / "at-least-three.rbn", "--engine", "smt", "--max-size", 4, status=3)
        check, = self.checks(MODELS / "at-least-three-buggy.rbn", "--only", "claimed", "--engine", "smt")
        self.assertEqual((describe(check), check["confirmation"]), ("fails, 2 agents", "bounded"))

    def test_bounds_in_binary(self):
        check, = self.checks(THREE, "-q", "{q1: 1..1000000000000} avoids {q3: *}")
        self.assertEqual((check["verdict"], check["confirmation"]), ("holds", "proved"))


class Obligations(CommandTest):
    def test_cvc5_answers_unsat_to_all(self):
        files = [CASES / f"{name}.rbn" for name in ("three", "register", "hear-once", "tower-10", "printed-protocol")]
        patient = ("--confirm-timeout", 600, "--emit-smt")
        written = sum(len(self.checks(path, *patient, "native")) for path in files)
        self.recount("eval", THREE, "pre*(post*({q1: 3}))", *patient, "native")
        for method in ("symbolic", "chc"):
            queries = ["-q", "{q1: 1..} avoids {q3: *}", "-q", "{q1: 2} avoids Bad", "-q", "{q1: *} reaches Bad"]
            self.checks(THREE, *queries, "--engine", "smt", "--smt-method", method, *patient, method)
        scripts = list(self.directory.glob("*/*.smt2"))
        self.assertEqual(len(scripts), written + 7)
        for script in scripts:
            text = script.read_text()
            self.assertEqual(text.count("\n; Claim: "), text.count("\n(check-sat)"))
            answers = self.tool("cvc5", "--incremental", script).stdout.split()
            self.assertEqual((set(answers), len(answers)), ({"unsat"}, text.count("\n(check-sat)")), script.name)

    def test_without_time_to_confirm_the_verdict_stands_unproved(self):
        check, = self.checks(THREE, "--only", "large_groups", "--confirm-timeout", 0)
        self.assertEqual((check["verdict"], check["confirmation"]), ("holds", "none"))
        check, = self.checks(THREE, "--only", "large_groups", "--confirm-timeout", 0, "--require-proof", status=3)
        self.assertIn("a proof is required", check["reason"])
