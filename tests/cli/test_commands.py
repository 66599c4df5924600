"""Each command, its output and its exit codes."""

import json
import os
import pty
import subprocess

from harness import CASES, DATA, MODELS, RECOUNT, ROOT, THREE, CommandTest


class Check(CommandTest):
    def test_exit_codes_and_their_order(self):
        holds, fails = ["-q", "empty false"], ["-q", "empty true"]
        slow = ["-q", "finite post*({q1: 1000000000000})", "--timeout", 0.3]
        self.recount(THREE, *holds)
        self.recount(THREE, *holds, *slow, status=3)
        self.recount(THREE, *slow, *fails, status=1)
        result = self.recount("missing.rbn", THREE, *fails, "--json", status=2)
        self.assertIn("missing.rbn: error: cannot read the file", result.stderr)
        self.assertEqual(json.loads(result.stdout)["file"], str(THREE))

    def test_json_has_the_documented_shape(self):
        result = self.json("-", "-q", "{q1: 2} reaches {q1: 1, q2: 1}", input=THREE.read_text())
        self.assertEqual(set(result["checks"][0].pop("seconds")), {"native", "smt"})
        self.assertIn("checker", result["checks"][0].pop("proved_by"))
        step = {"from": "q1", "to": "q1", "action": "!a", "times": 1}
        step["receivers"] = [{"from": "q1", "to": "q2", "count": 1}]
        witness = {"minimal": True, "start": {"agents": {"q1": 2}}, "steps": [step]}
        witness["end"] = {"agents": {"q1": 1, "q2": 1}}
        check = {"name": "check1", "query": "{q1: 2} reaches {q1: 1, q2: 1}", "verdict": "holds"}
        check.update(decided_by=["native"], confirmation="proved", unproved=[], witness=witness)
        self.assertEqual(result, {"format": 1, "file": "-", "checks": [check]})

    def test_an_error_shows_the_line_and_a_caret(self):
        self.write("typo.rbn", "states idle busy\n\tidle -> bsuy  # é\n")
        message = "typo.rbn:2:10: error: unknown state 'bsuy'; did you mean 'busy'?\n"
        self.assertEqual(self.refused("typo.rbn"), message + "   idle -> bsuy  # é\n           ^\n")

    def test_bad_usage(self):
        for arguments, message in [
            ([], "give a model file"),
            (["chek", THREE], "did you mean 'check'?"),
            ([THREE, "--jsno"], "did you mean '--json'?"),
            ([THREE, "--timeout", "soon"], "--timeout takes a number of seconds"),
            ([THREE, "--memory=-1"], "--memory takes a whole number"),
            ([THREE, "--engine", "fast"], "one of both, native, smt"),
            ([THREE, "--only", "large_group"], "did you mean 'large_groups'?"),
            (["eval", THREE], "eval takes FILE SET"),
            (["graph", THREE], "graph needs --index"),
            ([self.write("bare.rbn", "a -> b")], "nothing to check"),
            ([self.directory], "Is a directory"),
        ]:
            self.assertIn(message, self.refused(*arguments))

    def test_methods_can_be_switched_off(self):
        def statistics(*options):
            [check] = self.checks(THREE, "-q", "{q1: *} reaches q3 >= 1", "--stats", *options)
            self.assertEqual((check["verdict"], check["confirmation"]), ("holds", "proved"))
            return check["stats"]["method"], {entry["method"] for entry in check["stats"]["methods"]}

        for method in ["shortcut", "forward", "backward", "plain-search", "by size",
                       "flow", "chc", "symbolic", "bounded"]:
            name = method.replace("-", " ")
            self.assertEqual(statistics("--with-only", method), (name, {name}))
            self.assertNotIn(name, statistics("--without", method)[1])
        [check] = self.checks(THREE, "--only", "two_are_safe", "--with-only", "plain-search", status=3)
        self.assertEqual(check["reason"], "none of the chosen methods settles this question")
        self.assertIn("the methods are shortcut, forward", self.refused(THREE, "--without", "foward"))
        self.assertIn("spent: forward", self.recount(THREE, "--only", "two_are_safe", "--stats").stdout)

    def test_likely_slips_are_warned_about(self):
        for text, warning in [
            ("a -> b\na -> b : ?m\ncheck: empty false", "-:2:10: warning: the letter m is received but never sent"),
            ("model asms\nvalues d e\na -> b : read e\ncheck: empty false", "-:3:10: warning: the value e is read"),
            ("a -> b\ncheck: {a: *} & a + b < 0 avoids b = 1", "-:2:8: warning: the initial set is empty"),
            ("a -> b\ncheck: post*({b: 1}) & a = 1 avoids b = 1", "-:2:8: warning: the initial set is empty"),
            ("a -> b\ncheck: a >= 1 reaches b = 1", "-:2:8: warning: the initial condition leaves b free"),
        ]:
            self.assertIn(warning, self.recount("-", input=text).stderr)
        self.assertEqual(self.recount("-", input="a -> b\ncheck: a >= 1 & b = 0 reaches b = 1").stderr, "")

    def test_a_target_that_can_be_left_points_to_until(self):
        path = CASES / "passing-visit.rbn"
        self.assertIn("write 'cutoff ... until fin'", self.recount(path, "--only", "stays_possible", status=1).stdout)
        self.assertNotIn("note", self.recount(path, "--only", "visited").stdout)

    def test_the_inferred_predicate_is_computed(self):
        path = self.write("p.rbn", self.recount("synth", "x >= 2 & y = 1 | x + y > 4").stdout)
        predicate = self.checks(path, "-q", "well-specified")[0]["predicate"]
        self.recount(path, "-q", f"Inputs & ({predicate}) equals Inputs & (x >= 2 & y = 1 | x + y > 4)")

    def test_statistics(self):
        figures = self.checks(CASES / "filter-6.rbn", "--stats")[0]["stats"]
        self.assertTrue(0 < figures["nodes"] <= figures["peak_nodes"])
        self.assertTrue(0 < figures["cache_hits"] < figures["cache_lookups"])
        self.assertLessEqual({"fixed points", "witness", "proof"}, {each["phase"] for each in figures["phases"]})

    def on_terminal(self, *arguments, **environment):
        ours, theirs = pty.openpty()
        env = {**os.environ, "TERM": "xterm", "NO_COLOR": "", **environment}
        subprocess.run([RECOUNT, THREE, *arguments], stdout=theirs, stderr=theirs, env=env)
        output = os.read(ours, 65536).decode()
        os.close(ours)
        os.close(theirs)
        return output

    def test_colour_and_progress_only_on_a_terminal(self):
        self.assertIn("\033[1;32mholds", self.on_terminal())
        self.assertNotIn("\033", self.on_terminal(NO_COLOR="1") + self.recount(THREE, status=1).stdout)
        self.assertIn("check1: fixed points", self.on_terminal("-q", "finite post*({q1: 100000})", "--timeout", "2"))

    def test_help_and_version(self):
        self.assertRegex(self.recount("--version").stdout, r"^recount \d+\.\d+\.\d+\nZ3 .*\d+\.\d+")
        self.write("three.rbn", THREE.read_text())
        self.write("result.json", self.recount(THREE, "--json", status=1).stdout)
        for command in ("check", "eval", "replay", "graph", "synth", "simulate", "export"):
            self.assertIn(f"  {command} ", self.recount("--help").stdout)
            example = self.recount(command, "--help").stdout.split("Example:\n  recount ")[1]
            self.assertTrue(self.tool("sh", "-c", f'"$0" {example}', RECOUNT).stdout)


class Eval(CommandTest):
    def test_json(self):
        self.assertEqual(self.json("eval", THREE, "pre*(Bad) & {q1: *}", "--engine", "native", "--require-proof"), {
            "format": 1, "empty": False, "finite": False, "count": None, "sizes": [[3, None]],
            "cubes": [{"agents": {"q1": [3, None]}}], "cubes_truncated": False, "confirmation": "proved",
            "proved_by": ["checker"], "unproved": []})
        result = self.json("eval", CASES / "register.rbn", "{q0: 1..1000000000000000000, q1: 0..9, reg: *}")
        self.assertEqual((result["count"], result["cubes"][0]["reg"]), ("3" + "0" * 19, ["v0", "v1", "v2"]))

    def test_the_text_can_be_pasted_back(self):
        for path, text in [(THREE, "post*({q1: *})"), (THREE, "false"), (CASES / "register.rbn", "pre*(qf >= 1)")]:
            printed = self.recount("eval", path, text, "--max-cubes", 0).stdout
            self.recount(self.write("pasted.rbn", f"{path.read_text()}set Pasted = (\n{printed})\n"),
                         "-q", f"Pasted equals {text}")

    def test_truncation_is_said(self):
        self.assertTrue(self.json("eval", THREE, "size = 3", "--max-cubes", 2)["cubes_truncated"])
        self.assertEqual(len(self.json("eval", THREE, "size = 3", "--max-cubes", 0)["cubes"]), 10)


class Replay(CommandTest):
    def test_saved_results_replay(self):
        self.recount("replay", THREE, DATA / "witness-format-1.json")
        files = [CASES / f"random-{kind}.rbn" for kind in ("rbn", "asms", "io")]
        saved = self.write("all.json", self.recount(*files, "--json", status=1).stdout)
        for path in files:
            self.assertIn("a valid run", self.recount("replay", path, saved).stdout)

    def test_the_first_bad_step_is_named(self):
        for damage, status, message in [
            (lambda w: w["steps"][1]["receivers"][0].update(count=2), 1, "step 2 is impossible: it needs 3 agents"),
            (lambda w: w["steps"].pop(0), 1, "step 1 is impossible"),
            (lambda w: w["steps"][1].update(action="!c"), 1, "step 2 is impossible: the model has no letter c"),
            (lambda w: w["steps"][1].update(to="q3"), 1, "the model has no rule q2 -> q3 : !b"),
            (lambda w: w["end"]["agents"].update(q2=1), 1, "not to the stated end"),
            (lambda w: w["start"]["agents"].update(q1=-1), 2, "-:5:10: error: expected a natural number"),
            (lambda w: w["steps"][0].update(tims=2), 2, "did you mean 'times'?"),
            (lambda w: w.update(format=2), 2, "reads format 1 only"),
        ]:
            witness = json.loads((DATA / "witness-format-1.json").read_text())["checks"][0]["witness"]
            damage(witness)
            result = self.recount("replay", THREE, "-", input=json.dumps(witness, indent=1), status=status)
            self.assertIn(message, result.stdout + result.stderr)


class Tools(CommandTest):
    def test_graph(self):
        graph = self.json("graph", THREE, "--index", 0, "--from", "{q1: *}")
        supports = {" ".join(node["abstract"]) for node in graph["nodes"]}
        self.assertEqual(supports, {"", "q1", "q1 q2", "q1 q3", "q1 q2 q3"})
        self.assertEqual(len(self.json("graph", THREE, "--index", 1)["nodes"]), 4 * 8)
        self.tool("dot", "-Tsvg", input=self.recount("graph", CASES / "register.rbn", "--index", 0).stdout)
        self.assertIn("more than 100000 nodes", self.refused("graph", CASES / "ladder-20.rbn", "--index", 2))

    def test_synth(self):
        protocol = self.recount("synth", '"a b" >= 3 & !(y + 2*z < 2)').stdout
        self.assertIn('\ninput "a b" y z\n', protocol)
        self.assertEqual(self.checks("-", input=protocol, status=0)[0]["confirmation"], "proved")
        self.assertIn("not a counting set", self.refused("synth", "x >= y"))
        self.assertIn("which is the limit", self.refused("synth", "x >= 1000000000000"))

    def test_simulate(self):
        coin = self.write("coin.rbn", "start -> heads\nstart -> tails\nstart -> edge\nedge -> start")
        command = ["simulate", coin, "--from", "{start: 1}", "--to", "heads >= 1", "--runs", 4000]
        result = self.json(*command)
        self.assertAlmostEqual(result["share"], 1 / 2, delta=0.04)
        self.assertAlmostEqual(result["steps"]["mean"], 2, delta=0.2)
        self.assertEqual(result["reached"] + result["deadlocked"], 4000)
        self.assertEqual(result, self.json(*command))
        self.assertNotEqual(result["reached"], self.json(*command, "--seed", 2)["reached"])
        self.assertRegex(self.recount(*command).stdout, r"(?s)^estimate.*scheduler: .*step limit: 10000")
        shares = [self.json("simulate", THREE, "--from", f"{{q1: {n}}}", "--to", "Bad", "--runs", 20)["share"]
                  for n in (2, 3, 10**15)]
        self.assertEqual(shares, [0, 1, 1])
        self.assertIn("finite cube", self.refused("simulate", THREE, "--from", "{q1: *}", "--to", "Bad"))

    def test_simulate_takes_all_figures_from_one_scheduler(self):
        result = self.json("simulate", ROOT / "tests/faults/voter.rbn", "--from", "{a: 9, b: 1}", "--to", "b = 0")
        self.assertAlmostEqual(result["share"], 0.9, delta=0.03)
        self.assertEqual([result[key]["runs"] for key in ("interactions", "parallel_time")], [result["reached"]] * 2)
        self.assertIn("ordered pairs", result["scheduler"])
        other = self.json("simulate", THREE, "--from", "{q1: 3}", "--to", "Bad", "--runs", 1)
        self.assertIn("a rule and its movers", other["scheduler"])

    def test_simulate_counts_idle_meetings_without_making_them(self):
        model = self.write("leader.rbn", "leader, leader -> leader, follower")
        for start, agents, expected in [("{leader: 50}", 50, 49**2),
                                        (f"{{leader: 2, follower: {10**15 - 2}}}", 10**15, 10**30 / 2)]:
            result = self.json("simulate", model, "--from", start, "--to", "leader = 1")
            for key, value in [("interactions", expected), ("parallel_time", expected / agents)]:
                low, high = result[key]["confidence_95"]
                self.assertTrue(0.85 * value < low < value < high < 1.15 * value, result)
        self.assertIsNone(self.json("simulate", model, "--from", "{leader: 1}", "--to", "leader = 0")["interactions"])

    def test_reductions_carry_or_refuse_checks(self):
        refusal = self.refused("export", MODELS / "mutex.rbn", "--to", "rbn")
        self.assertIn("does not preserve the check progress", refusal)
        for name, status in (("mutex", 0), ("mutex-buggy", 1)):
            network = self.recount("export", MODELS / f"{name}.rbn", "--to", "rbn", "--only", "exclusive").stdout
            self.recount("-", input=network, status=status)

    def test_exports_for_other_tools(self):
        self.assertIn("Coverability of states is preserved", self.recount("export", THREE, "--to", "pnml").stdout)
        self.assertIn("q1 in [0, 2]", self.recount("export", THREE, "--to", "spec").stdout)
        self.assertIn("--size", self.refused("export", THREE, "--to", "promela", "--only", "all_are_safe"))
        for path in (DATA / "contest.pnml", DATA / "tower.spec"):
            for to in ("pnml", "spec", "recount"):
                target = ["-q", "Initial reaches size >= 1"] * (to == "spec")  # mist needs one.
                again = self.recount("export", path, "--to", to, *target).stdout.replace("place_2", "café")
                self.assertEqual(self.json("eval", "-", "post*(Initial)", input=again)["count"], "4")
