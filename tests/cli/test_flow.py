"""The flow method, and the race between the engines, through the binary."""

import json

from harness import MODELS, THREE, CommandTest
from test_answers import describe

FLOW = ["--engine", "smt", "--smt-method", "flow"]


class Flows(CommandTest):
    def proved(self, *arguments):
        check, = self.checks(*arguments)
        self.assertEqual((check["confirmation"], check["decided_by"]), ("proved", ["smt"]), check)
        self.assertIn("z3", check["proved_by"])
        return describe(check)

    def test_counters_and_ladders(self):
        self.assertEqual(self.proved(self.family("counter", 30), "--only", "short", *FLOW), "holds")
        self.assertEqual(self.proved(self.family("counter", 5), "--only", "enough", *FLOW), "holds, 37 agents")
        self.assertEqual(self.proved(self.family("ladder", 30), "--only", "short", *FLOW), "holds")
        self.assertEqual(self.proved(self.family("ladder", 30), "--only", "top", *FLOW), "holds, 30 agents")

    def test_millions_of_agents(self):
        for name, answer in [("response", "holds, 5000006 agents"), ("conserved", "holds"), ("peak", "max 5000000")]:
            options = ["--only", name, "-DD=5", "-DM=1000000", *FLOW]
            self.assertEqual(self.proved(MODELS / "cascade.rbn", *options), answer)

    def test_a_maximum_from_a_linear_start(self):
        # Each of 333 NO leaves a no and a yes. The last of them first turns the 332 other yes.
        query = "max no from {YES: 0..1000, NO: *} & YES > 3 * NO"
        self.assertEqual(self.proved(MODELS / "exact-majority.rbn", "-q", query, *FLOW), "max 665")

    def test_an_unbounded_maximum_is_unknown(self):
        check, = self.checks(MODELS / "spinlock.rbn", "--only", "waiting", *FLOW, status=3)
        self.assertIn("ever larger values", check["reason"])

    def test_protocols_whose_agents_meet(self):
        for model, *options in [("exact-majority", "--only=majority"), ("flock", "--only=threshold", "-DC=10"),
                                ("remainder", "-DM=10"), ("remainder", "-q", "well-specified", "-DM=10"),
                                ("approximate-majority", "--only=consensus")]:
            with self.subTest(model=model):
                self.assertEqual(self.proved(MODELS / f"{model}.rbn", *options, *FLOW), "holds")

    def test_the_default_engine_leaves_a_remainder_to_z3(self):
        rules = [([f"s{a}", f"s{b}"], [f"s{(a + b) % 5}", "no"]) for a in range(5) for b in range(a + 1)]
        rules += [(["s0", "no"], ["s0", "yes"])] + [([f"s{a}", "yes"], [f"s{a}", "no"]) for a in range(1, 5)]
        protocol = {"states": [f"s{a}" for a in range(5)] + ["no", "yes"],
                    "transitions": [{"pre": pre, "post": post} for pre, post in rules],
                    "initialStates": ["s1", "s2"], "trueStates": ["s0", "yes"],
                    "predicate": "C[s1] + 2*C[s2] %=_5 0"}
        self.assertEqual(self.proved(self.write("remainder.json", json.dumps(protocol))), "holds")

    def test_a_protocol_that_is_wrong_only_for_a_large_input(self):
        query = "computes sum[1] % 3 = 0 & sum[1] != 60"
        result = self.json("check", MODELS / "remainder.rbn", "-q", query, "--patience", 60, *FLOW, status=1)
        check, = result["checks"]
        self.assertEqual((describe(check), check["witness"]["minimal"]), ("fails, 60 agents", True))
        self.assertEqual(check["witness"]["end"]["agents"], {"sum[0]": 1, "told[yes]": 59})
        self.recount("replay", MODELS / "remainder.rbn", self.write("result.json", json.dumps(result)))

    def test_without_patience_a_witness_is_not_called_the_smallest(self):
        check, = self.checks(THREE, "--only", "all_are_safe", "--patience", 0, *FLOW)
        self.assertFalse(check["witness"]["minimal"])

    def test_a_protocol_that_never_falls_silent(self):
        text = "states a b c\ninput a\naccept a b\na -> b\nb -> a\ncheck: computes true\n"
        self.assertEqual(self.proved(self.write("restless.rbn", text), *FLOW), "holds")
        check, = self.checks(self.write("doubting.rbn", text.replace("accept a b", "accept a")), *FLOW, status=3)
        self.assertIn("may fire for ever", check["reason"])

    def test_an_unknown_verdict_says_what_grows_and_leaves_out_methods_that_were_not_chosen(self):
        path = self.write("chatty.rbn", (MODELS / "remainder.rbn").read_text() + "told[no] -> told[no] : !hello\n")

        def given_time(is_far_enough, *options):
            """The check never ends, and a busy machine needs a longer limit to get as far."""
            for seconds in (1, 4, 16, 64):
                check, = self.checks(path, "--timeout", seconds, *options, status=3)
                if is_far_enough(check):
                    break
            return check

        check = given_time(lambda check: "told[no]" in check.get("growing", []))
        self.assertRegex(check["reason"], r"^the time limit of \d+ s was reached$")
        self.assertEqual(check["explored"]["sizes"], [])
        self.assertIn("told[no]", check["growing"])
        check = given_time(lambda check: "Z3" in check["reason"], "--smt-method", "flow")
        self.assertRegex(check["reason"], "time limit.*Z3: .*without broadcasts")

    def test_a_cutoff_that_z3_cannot_settle_has_a_run_for_a_bad_size(self):
        check, = self.checks(THREE, "--only", "large_groups", "--engine", "smt", "--max-size", 3, status=3)
        self.assertEqual(describe(check), "unknown, 1 agent")

    def test_cvc5_agrees(self):
        for path, *options in [(self.family("counter", 4),), (MODELS / "exact-majority.rbn",), (MODELS / "flock.rbn",),
                               (MODELS / "remainder.rbn", "-DM=5"), (MODELS / "spinlock.rbn", "--only=exclusive"),
                               (MODELS / "semaphore.rbn", "--only=readers")]:
            self.checks(path, *options, *FLOW, "--emit-smt", "proofs")
        scripts = sorted((self.directory / "proofs").iterdir())
        self.assertEqual(len(scripts), 9)
        for script in scripts:
            with self.subTest(script=script.name):
                self.assertEqual(set(self.tool("cvc5", "--incremental", script).stdout.split()), {"unsat"})
