"""The small inputs of tests/faults, each of which stands for a kind of fault, and others of their kinds."""

import re

from harness import DATA, FAULTS, MODELS, RECOUNT, THREE, CommandTest

CHECKER = RECOUNT + "-check"


class Verdicts(CommandTest):
    def verdicts(self, *arguments, **options):
        checks = self.checks(*arguments, **options)
        self.assertEqual({check["confirmation"] for check in checks}, {"proved"})
        return [check["verdict"] for check in checks]

    def test_the_right_verdicts(self):
        for name, verdicts in [("open-range", "fails fails"), ("digit-state", "holds holds"),
                               ("asymmetric-equals", "holds holds"), ("cube-target", "holds holds fails"),
                               ("size-in-guard", "fails")]:
            with self.subTest(name):
                self.assertEqual(self.verdicts(FAULTS / f"{name}.rbn"), verdicts.split())

    def test_sets_that_say_the_same(self):
        head = "values 1 2 3\nshared x: {9, n, 5, 7}, y: -1..3\nstates a 1 7 red c[{red, blue}]\nconst d = 2\n"
        for left, right in [("{reg: 2..}", "{reg: *} & reg != 1"), ("{x: 7..}", "{x: 7} | {x: 9}"),
                            ("{x: 5..9}", "{x: *} & x != n"), ("{y: 1..}", "{y: *} & y > 0"),
                            ("x = reg + 4", "reg + 4 = x"), ("x != y", "true"), ("y != x", "true"),
                            ("reg < 7", "true"), ("2 <= a + 1", "a >= 1"), ("2 <= 7", '"7" >= 2'),
                            ("2 <= a + 7 <= 3", 'a + "7" >= 2 & a + "7" <= 3'),
                            ("exists i in 1..2: i = red", "exists i in 1..2: red = i"),
                            ("exists k in {red, blue}: red = k & c[k] = 1", "c[red] = 1"),
                            ("exists k in {d, red}: k = d & a = k", "a = 2")]:
            with self.subTest(left):
                self.assertEqual(self.verdicts("-", "-q", f"{left} equals {right}", input=head), ["holds"])

    def test_a_negative_cutoff_passes_over_sizes_that_the_start_lacks(self):
        self.assertEqual([check["cutoff"]["value"] for check in self.checks(FAULTS / "cutoff-gap.rbn")], [2, 2])
        [check] = self.checks(FAULTS / "cutoff-gap.rbn", "-q", "cutoff {a: 1} | {a: 3} | {a: 5} | {a: 8..} to a = 3")
        self.assertEqual((check["cutoff"]["value"], check["confirmation"]), (5, "proved"))

    def test_no_doubt_about_the_fewest_agents_where_the_sets_need_so_many(self):
        for query, agents in [("{s[0]: *} reaches s[N] >= 1", 1), ("{s[0]: *} reaches s[N] > 2 & s[7] >= 2", 5),
                              ("{s[0]: 4..} reaches s[N] >= 1", 4), ("{s[0]: *} ensures always s[N] < 3", 3)]:
            with self.subTest(query):
                [check] = self.checks(FAULTS / "chain.rbn", "-q", query, "--engine", "native", "--require-proof")
                self.assertEqual(sum(check["witness"]["start"]["agents"].values()), agents)
                self.assertEqual((check["witness"]["minimal"], check["unproved"]), (True, []))

    def test_a_maximum_that_a_conserved_sum_bounds_needs_no_reachable_set(self):
        [check] = self.checks(FAULTS / "max-grid.rbn", "--only", "most", "--engine", "native", "--require-proof",
                              "--stats")
        self.assertEqual((check["max"], check["stats"]["method"], check["unproved"]), (150, "plain search", []))

    def test_a_run_shows_a_guard_as_it_was_written(self):
        self.assertIn("count = size", self.recount(FAULTS / "size-in-guard.rbn", status=1).stdout)
        text = "states a[1..2], b\nshared n[1..2]: 0..9\na[i] -> b if i > 1 & n[i] = b\ncheck {a: 1} reaches b = 1"
        self.assertRegex(self.recount("-", input=text).stdout, r"-> b +n\[2\] = b\b")
        text = "shared n: 0..9 = 1\na -> b : sees a if n = size\ncheck {a: 2} reaches b = 1"
        self.assertIn("a >= 1 & (n = size)", self.recount("-", input=text).stdout)


class Messages(CommandTest):
    def test_each_fault_gets_one_warning_for_each_cause(self):
        for name, expected in [("asymmetric-equals", ["2:8: d has two meanings"]),
                               ("names-in-braces", ["3:53: a and b are states"]),
                               ("cube-target", ["5:13: also asks for lock = free, idle = 0", "6:21: inside >= 2"]),
                               ("empty-range", ["4:26: the range N..2 is empty"]),
                               ("value-out-of-range", ["3:21: x = 12 is never true"]),
                               ("enum-typo", ["3:3: did you mean 'red'?"]),
                               ("size-in-guard", ["4:17: leaves out the mover"]), ("open-range", [])]:
            with self.subTest(name):
                result = self.recount(FAULTS / f"{name}.rbn", "--engine", "native", status=(0, 1))
                found = re.findall(r"(?m)\.rbn:(\d+:\d+): warning: (.*)", result.stderr)
                self.assertEqual([place for place, _ in found], [entry.split(": ")[0] for entry in expected])
                for (_, message), entry in zip(found, expected):
                    self.assertIn(entry.split(": ")[1], message)

    def test_sets_on_the_command_line_get_warnings_too(self):
        model = FAULTS / "open-range.rbn"
        for arguments in [(model, "-q", "{a: 1} avoids x = 4"), ("eval", model, "x = 4"),
                          ("simulate", model, "--from", "{a: 1}", "--to", "x = 4")]:
            self.assertIn("x = 4 is never true", self.recount(*arguments).stderr)

    def test_a_check_that_holds_of_less_than_it_seems_gets_a_warning(self):
        votes = "param N, T\nshared v: 0..\na -> b do v := v + 1\nb -> c if 2*v > N + T\n"
        arrival = "param N\n() -> a if N >= 1 & a = 0\ncheck {a: *} ensures eventually a >= 1"
        for text, options, warning in [
                (votes + "check {a: *} & size = N - T & T >= N ensures always false", [], "has no agents"),
                ("states a\nshared c: 0..\n() -> () do c := c + 1\ncheck post*({}) ensures always c = 0", [],
                 "has no agents"),
                (votes + "check {a: *} & size = N & T >= N ensures c >= 1 leads to false", [], "is never reached"),
                (arrival, ["-D", "N=0"], "skips the start without agents")]:
            with self.subTest(text):
                self.assertIn(warning, self.recount("-", *options, input=text).stderr)
        self.assertEqual(self.recount("-", "-D", "N=0", input=arrival.replace("*}", "*} & size >= 1")).stderr, "")

    def test_a_threshold_that_is_never_reached_gets_its_warning_for_all_parameters_too(self):
        for options in ([], ["-D", "N=4", "-D", "T=1"]):
            model = (FAULTS / "vacuous-threshold.rbn").read_text()
            self.assertIn("is never reached", self.recount("-", *options, input=model).stderr)
            self.assertEqual(self.recount("-", *options, input=model.replace("N + T ", "N - T - 1 ")).stderr, "")

    def test_a_bare_state_suggests_a_cube_only_as_a_start(self):
        self.assertNotIn("{inside", self.refused(FAULTS / "cube-target.rbn", "-q", "{idle: *} avoids inside"))
        self.assertIn("{idle: *}", self.refused(FAULTS / "cube-target.rbn", "-q", "idle avoids inside >= 2"))


class Certificates(CommandTest):
    def statement(self, text, query):
        self.recount("-", "-q", query, "--engine", "native", "--certificate", "out", input=text, status=(0, 1))
        return re.findall(r"(?m)^  (?:query:|where) .*", self.tool(CHECKER, "out/stdin.check1.cert").stdout)

    def test_different_queries_never_print_alike(self):
        text = 'states s[1..200], a, b, "a + b", "x\\u{1}", "x\\u{2}"\nshared open: 0..1\n'
        sets = ["{a: *}", "{a: *, shared: *}", "{a: *, open: 1}", "a + b = 1", '"a + b" = 1', '"x\\u{1}" = 1',
                '"x\\u{2}" = 1', "s[1..199] = 1", "s[1..200] = 1", "exists i in 1..199: s[i] = 1",
                "exists i in 1..200: s[i] = 1"]
        statements = [tuple(self.statement(text, f"empty {each}")) for each in sets]
        self.assertEqual(len(set(statements)), len(sets))
        self.assertIn("shared: *", statements[1][0])

    def test_a_set_that_is_used_many_times_is_written_once(self):
        text = "a -> b\nset S0 = a = 1\n" + "".join(f"set S{i + 1} = S{i} & (S{i} | b = {i})\n" for i in range(60))
        self.assertLess(len("".join(self.statement(text, "empty S60"))), 50000)

    def test_a_stored_certificate_stays_accepted_unless_its_claim_is_false(self):
        self.assertIn("the query holds", self.tool(CHECKER, DATA / "large-goal-format-1.cert").stdout)
        refusal = self.tool(CHECKER, DATA / "wrong-cutoff-format-1.cert", status=1)
        self.assertIn("the value of the cut-off", refusal.stdout)

    def test_false_certificates_that_were_written_by_hand_are_refused(self):
        for name, reason in [("empty-start-holds", "the bounds do not show that there can be none"),
                             ("empty-start-fails", "not shown to start in its source"),
                             ("empty-counter-range", "the range of a counter in the inputs is empty")]:
            with self.subTest(name):
                self.assertIn(reason, self.tool(CHECKER, FAULTS / f"{name}.cert", status=1).stdout)

    def test_no_other_part_of_a_model_can_empty_its_inputs_or_hide_an_arrival(self):
        text = (FAULTS / "empty-counter-range.cert").read_text().replace("[5 3]", "[0 0]")
        for old, new, reason in [("counters [0 0]", "counters [inf inf]", "the range of a counter"),
                                 ("counters [0 0]", "counters [-inf -1]", "the range of a counter"),
                                 ("[[0] [0] 1]", "[[0] [0] inf]", "the least size of an input"),
                                 ("[[0] [0] 1]", "[[1] [0] 1]", "an input state is out of range"),
                                 ("[[0 0 1] silent", "[[1 0 1] silent", "between a counter and another count")]:
            with self.subTest(new):
                self.assertIn(old, text)
                self.assertIn(reason, self.tool(CHECKER, "-", input=text.replace(old, new), status=1).stdout)

    def test_all_that_a_claim_depends_on_is_printed(self):
        protocol = "shared x: 0.. = 2\nshared v: {on, off} = off\ninput a\naccept b\nmin-size 3\na -> b do x := x + 1\n"
        for text, query, lines in [
                (protocol, "computes true", ["counters, which hold no agents: x", "accepting: b",
                                             "inputs: at least 3 agents, in a; x in 2; v = off"]),
                ("a -> b\n", "{a: *} ensures always a + b >= 1", ["a start without agents does not count"]),
                ("() -> a\n", "{a: *} ensures always a >= 1", ["a start without agents counts"]),
                ("shared x: 0..\na -> b\n() -> () do x := x + 1\n", "{a: *} ensures always a + b >= 1",
                 ["a start without agents does not count"])]:
            with self.subTest(text):
                self.recount("-", "-q", query, "--engine", "native", "--certificate", ".", input=text, status=(0, 1))
                printed = self.tool(CHECKER, "stdin.check1.cert").stdout.splitlines()
                self.assertLessEqual({"  " + line for line in lines}, set(printed))

    def test_a_count_of_a_goal_is_not_left_out_on_trust(self):
        text = (DATA / "large-goal-format-1.cert").read_text()
        for old, new in [("[0 2000 2000 3 1 1]", "[0 1999 1999 3 1 1]"), ("[0 2000 2000 2 1 1]", "[0 2000 2001 2 1 1]"),
                         ("[0 2000 2000 3 1 1]", "[0 2000 2000 2 1 1]"),
                         ("  [2 3 1] silent 0 0 []\n", "  [2 3 1] silent 0 0 []\n  [0 2 1] silent 0 0 []\n")]:
            with self.subTest(new):
                self.assertIn(old, text)
                changed = self.write("x.cert", text.replace(old, new))
                self.assertIn("refused", self.tool(CHECKER, changed, status=1).stdout)


class Exports(CommandTest):
    def test_a_sum_becomes_several_targets(self):
        result = self.recount("export", FAULTS / "spec-sum.rbn", "--to", "spec")
        self.assertEqual(result.stdout.split("target\n")[1], "  b >= 2\n  b >= 1, c >= 1\n  c >= 2\n")
        self.assertEqual(result.stderr, "")

    def test_mist_gets_the_set_that_a_sum_stands_for(self):
        for target in ["2*b + 3*c >= 7", "a + b + c > 2", "b + 2*c = 4", "b + c <= 1", "a + b != 2"]:
            with self.subTest(target):
                query = f"{{a: *}} avoids {target}"
                spec = self.recount("export", FAULTS / "spec-sum.rbn", "--to", "spec", "-q", query)
                self.recount("-", "-q", f"Target equals {target}", input=spec.stdout)
                self.assertEqual("not upward closed" in spec.stderr, ">" not in target)

    def test_what_mist_may_misread_is_written_with_a_warning(self):
        result = self.recount("export", FAULTS / "spec-not-upward.rbn", "--to", "spec")
        self.assertIn("not upward closed", result.stderr)
        result = self.recount("export", "-", "--to", "spec", input="a -> b\n")
        self.assertIn("mist needs a target", result.stderr)
        self.assertRegex(result.stdout, r"(?s)vars.*rules.*init\n  a = 0, b = 0\n$")


class Outputs(CommandTest):
    def test_no_option_writes_over_an_input_of_another_format(self):
        inputs = {"a.rbn": THREE.read_bytes(), "model": b"a -> b\ncheck {a: *} avoids\n",
                  "wide.txt": THREE.read_text().encode("utf-16"), "n.net": b"pl p (1)\n",
                  "p.xml": (DATA / "tower-properties.xml").read_bytes(), "n.xml": (DATA / "pipe.xml").read_bytes(),
                  "t.spec": (DATA / "tower.spec").read_bytes(), "p.json": b'{"states": [], "transitions": []}',
                  "u.pnml": b'<p:pnml xmlns:p="x"/>', "u.xml": b'<m:property-set xmlns:m="x"/>',
                  "c.rbn": b"/* my lock */\n", "slip": b"// my lock\na -> b\n", "p": b"input a\n  check computes a>1"}
        for name, content in inputs.items():
            path = self.write(name, content)
            for arguments in [("--report", path, THREE), ("graph", THREE, "--index", 0, "-o", path),
                              ("export", THREE, "--to", "promela", "--size", 2, "-o", path)]:
                with self.subTest(name=name, command=arguments[0]):
                    self.assertIn("is not written over", self.refused(*arguments))
                    self.assertEqual(path.read_bytes(), content)
        self.assertIn("properties", self.refused("export", THREE, "--to", "pnml", "-o", "p.xml"))

    def test_earlier_output_is_replaced(self):
        for _ in range(2):
            for form in ["recount", "dot", "pnml", "rbn", "spec", "chc", "asms"]:
                self.recount("export", THREE, "--to", form, "--only", "two_are_safe", "-o", "scratch")
            self.recount("export", MODELS / "ladder.rbn", "--to", "recount", "-o", "copy.rbn")
            self.recount("export", MODELS / "ladder.rbn", "--to", "recount", "-o", "scratch")
            self.recount("synth", "x >= 2", "-o", "copy.rbn")
            log = self.write("log.txt", self.recount(THREE, "-q", "{q1: *} reaches q3 >= 1").stdout)
            self.recount("graph", THREE, "--index", 0, "-o", log)
            self.recount("graph", THREE, "--index", 0, "--json", "-o", "graph.json")
            self.recount(THREE, "--only", "two_are_safe", "--report", "page")
        self.assertIn("Computes x >= 2", (self.directory / "copy.rbn").read_text())
