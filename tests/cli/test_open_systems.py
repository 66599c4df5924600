"""Agents that come and go, counters and parameters, as a user meets them."""

from pathlib import Path

from harness import CASES, DATA, MODELS, RECOUNT, CommandTest

CHECKER = Path(RECOUNT).with_name("recount-check")
BRACHA = MODELS / "bracha.rbn"
TASKS = "task -> task, task\ntask -> ()\n"
VOTES = "shared votes: 0..\nvoter -> voted do votes := votes + 1\n"
# No weighted sum bounds it, since an agent in b could multiply. From a, none gets there with `on` set.
LATENT = "shared on: 0..1\na -> b\nb -> b, b if on = 1\n"


class Growth(CommandTest):
    def test_what_depends_on_rates_is_unknown_in_every_engine(self):
        model = self.write("tasks.rbn", TASKS)
        for query in ["{task: 1} ensures eventually task = 0", "{task: *} ensures always eventually task = 0",
                      "{task: 1} ensures eventually always task = 0", "{task: 1} ensures task = 2 leads to task = 1",
                      "cutoff {task: *} to task = 0"]:
            for engine in ("native", "smt", "both"):
                with self.subTest(query=query, engine=engine):
                    [check] = self.checks(model, "-q", query, "--engine", engine, "--timeout", "1", status=3)
                    self.assertEqual(check["verdict"], "unknown")

    def test_a_run_is_not_called_smallest_if_fewer_agents_fail_in_another_way(self):
        """One agent goes round for ever, and so fails too. But its goal stays within reach."""
        model = self.write("m.rbn", "shared x: 0..\na -> b\nb -> a\na, a -> c, c\nc -> c do x := x + 1\n")
        for start, minimal in [("{a: 1..}", False), ("{a: 2..}", True)]:
            [check] = self.checks(model, "-q", f"{start} ensures eventually always a >= 1")
            self.assertEqual((check["confirmation"], check["witness"]["minimal"]), ("proved", minimal))
            self.assertFalse(check.get("unproved"))
        query = "{a: 1..} ensures eventually always a >= 1"
        self.recount(model, "-q", query, "--engine", "native", "--certificate", ".", status=1)
        text = (self.directory / "m.check1.cert").read_text()
        forged = self.write("forged.cert", text.replace("run [0 no", "run [0 yes"))
        self.assertIn("not proved: no witness has fewer agents", self.tool(CHECKER, forged).stdout)

    def test_agents_that_have_all_left_give_no_output(self):
        model = self.write("m.rbn", "states a b\ninput a\naccept b\na -> ()\na -> b if a >= 1\nb, a -> b\n")
        for query, verdict in [("computes true", "fails"), ("computes false", "fails"), ("well-specified", "fails"),
                               ("empty Accepted & Rejected & size <= 3", "holds")]:
            for engine in ("native", "smt"):
                with self.subTest(query=query, engine=engine):
                    [check] = self.checks(model, "-q", query, "--engine", engine, "--require-proof")
                    self.assertEqual(check["verdict"], verdict)

    def test_a_certificate_needs_its_reason_for_boundedness(self):
        for text, query, line in [(VOTES, "{voter: *} ensures eventually voter = 0", "bounding-sum"),
                                  (LATENT, "{a: 3} ensures eventually a = 0", "finite-reach")]:
            with self.subTest(line):
                self.recount(self.write("m.rbn", text), "-q", query, "--engine", "native", "--certificate", ".")
                whole = (self.directory / "m.check1.cert").read_text()
                self.assertIn("the query holds", self.tool(CHECKER, "m.check1.cert").stdout)
                without = self.write("without.cert", whole[:whole.index(line)])
                self.assertIn("may grow for ever", self.tool(CHECKER, without, status=1).stdout)

    def test_a_sum_that_does_not_bound_is_refused(self):
        text = (DATA / "counter-format-2.cert").read_text()
        self.assertIn("the query holds", self.tool(CHECKER, DATA / "counter-format-2.cert").stdout)
        for weights, fault in [("0 1 1 1 2 1", "may grow for ever"), ("0 2 1 1", "may grow for ever"),
                               ("0 1 1 1 2 0", "a weight is out of order or range")]:
            forged = self.write("forged.cert", f"{text[:text.index('bounding-sum')]}bounding-sum [{weights}]\n")
            self.assertIn(fault, self.tool(CHECKER, forged, status=1).stdout)


class Parameters(CommandTest):
    def test_a_counterexample_gives_them(self):
        [check] = self.checks(BRACHA, "-D", "SLACK=1", "--only", "totality")
        shared = check["witness"]["start"]["shared"]
        self.assertEqual([shared[name] for name in "NTF"], [3, 1, 1])

    def test_once_they_are_fixed_the_checker_proves_the_same_file(self):
        for constants, totality in [(("N=4", "SLACK=0"), "holds"), (("N=3", "SLACK=1"), "fails")]:
            checks = self.checks(BRACHA, *(f"-D{each}" for each in (*constants, "T=1", "F=1")), "--engine", "native",
                                 "--require-proof")
            self.assertEqual([check["proved_by"] for check in checks], [["checker"]] * 3)
            self.assertEqual(checks[2]["verdict"], totality)

    def test_a_start_that_no_values_fit_draws_a_warning(self):
        result = self.recount(BRACHA, "-DN=3", "-DT=1", "-DF=1", "--only", "agreement")
        self.assertIn("warning: the initial set is empty", result.stderr)


class Proofs(CommandTest):
    def whole(self, text, method):
        [check] = self.checks(self.write("m.rbn", text), "--engine", "native", "--with-only", method, "--require-proof")
        self.assertEqual((check["confirmation"], check.get("unproved", [])), ("proved", []))

    def test_a_linear_guard_that_its_other_conditions_bound(self):
        self.whole("shared c: 0..\na -> z : !!m\na -> z : ?m\na -> b if 2*b >= 2*a - 1 & a = size - 1 do c := c + 1\n"
                   "check cutoff {a: *, b: *} ensures z = 1 leads to {a: 1, b: *}\n", "backward")

    def test_the_fewest_agents_where_fewer_raise_a_counter_for_ever(self):
        self.whole("shared x: 0..\na -> a do x := x + 2\ncheck {a: *} reaches a >= 2\n", "plain-search")


class Display(CommandTest):
    def test_a_step_shows_the_side_of_its_guard_that_it_meets(self):
        model = self.write("m.rbn", "states a[0..1], b\nshared x: 0.. = 2\na[i] -> b if x + i = 7 | x + i = 3\n")
        output = self.recount(model, "-q", "{a[1]: 1} reaches b = 1").stdout
        self.assertRegex(output, r"-> b +x = 2\n")

    def test_simulate_follows_arrivals_and_departures(self):
        output = self.json("simulate", CASES / "come-and-go.rbn", "--from", "{seed: 3}", "--to", "size = 0")
        self.assertEqual((output["share"], output["steps"]["least"], output["steps"]["most"]), (1, 6, 6))


class Errors(CommandTest):
    def test_each_names_its_cause(self):
        for text, cause in [
            ("param N\na -> b do N := N + 1", "parameter"),
            ("shared x: 0..\nshared y: 0..\na -> b do x := y", "x := x + k"),
            ("shared x: 0..\na -> b do x := 2*x", "x := x + k"),
            ("shared x: 0..\nshared y: 0..3\na -> b do y := x", "counter"),
            ("param N\nconst Z = N + 1\na -> b", "give -D N=3"),
            ("param N\na -> b\nset S = {a: N}", "parameter"),
            ("a -> b, c : ?m\na -> a : !m", "p -> q or p -> ()"),
            ("model rbn\na -> ()", "model rbn"),
        ]:
            with self.subTest(text):
                error = self.refused(self.write("bad.rbn", text + "\ncheck {a: *} avoids a = 9\n"))
                self.assertRegex(error, r"^\S*bad.rbn:\d+:\d+: error: ")
                self.assertIn(cause, error)
