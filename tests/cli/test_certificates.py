"""--certificate, recount-check, and who is said to have proved a verdict."""

from pathlib import Path

from harness import DATA, MODELS, RECOUNT, THREE, WAITING_FOR_Z3, CommandTest

CHECKER = Path(RECOUNT).with_name("recount-check")
STORED = DATA / "cutoff-format-1.cert"
NATIVE = ("--engine", "native", "--require-proof")


class Certificates(CommandTest):
    def statement(self, *arguments):
        """What recount-check says of the one certificate that the command writes."""
        self.recount(*arguments, "--certificate", "out", status=(0, 1))
        [path] = (self.directory / "out").iterdir()
        output = self.tool(CHECKER, path).stdout
        path.unlink()
        return output

    def refusal(self, text):
        return self.tool(CHECKER, self.write("damaged.cert", text), status=1).stdout

    def test_each_kind_of_claim_is_stated(self):
        for arguments, claim in [
            (("-q", "{q1: *} avoids q3 >= 1"), "with 3 agents is a witness\n  proved: no witness has fewer agents"),
            (("-q", "max q2 + 2*q3 from {q1: 4}"), "proved: the maximum is 5"),
            (("-q", "max q3 from {q1: *}"), "proved: the sum is unbounded"),
            (("-q", "finite post*({q1: 1..3})"), "query: finite post*({q1: 1..3})\n  proved: the query holds"),
            (("-q", "{q1: 2} ensures q2 >= 1 leads to q2 = 0"), "proved: the query holds"),
            (("-q", "{q1: 6} avoids q3 > 4*q1 + q2"), "proved: the query holds"),
        ]:
            with self.subTest(arguments):
                self.assertIn(claim, self.statement("check", THREE, *arguments, "--engine", "native"))
        self.assertIn("configurations is 5\n", self.statement("eval", THREE, "post*({q1: 3})"))
        self.assertIn("the protocol computes", self.statement(MODELS / "at-least-three.rbn", "-q", "well-specified"))

    def test_any_name_survives(self):
        model = self.write("odd.rbn", '"a] \\"b" -> "é\\\\"\ncheck: {"a] \\"b": 1} reaches "é\\\\" >= 1\n')
        self.assertIn('{"a] \\"b": 1} reaches "é\\\\" in 1..', self.statement(model))

    def test_the_stored_format_is_still_accepted(self):
        self.assertIn("the cut-off is positive, at 3 agents", self.tool(CHECKER, STORED).stdout)

    def test_format_2_is_written_only_where_it_is_needed(self):
        for model, check, number in [(THREE, "two_are_safe", 1), (MODELS / "token-barrier.rbn", "apart", 2)]:
            self.recount(model, "--only", check, "--certificate", ".", *NATIVE)
            path = self.directory / f"{model.stem}.{check}.cert"
            self.assertTrue(path.read_text().startswith(f"recount-certificate {number}\n"))
            self.assertIn("proved: the query holds", self.tool(CHECKER, path).stdout)

    def test_the_stored_format_2_is_still_accepted(self):
        for name, claim in [("descent", "the query holds"), ("lasso", "the sum is unbounded")]:
            self.assertIn(claim, self.tool(CHECKER, DATA / f"{name}-format-2.cert").stdout)

    def test_the_stored_format_3_is_still_accepted(self):
        stored = sorted(DATA.glob("*-format-3.cert"))
        self.assertEqual(len(stored), 7)
        self.tool(CHECKER, *stored)

    def test_fault_tolerant_algorithms_have_certificates_for_all_parameters(self):
        for model, count in [("bracha", 3), ("ben-or", 2), ("echo-broadcast", 3), ("counter-barrier", 2),
                             ("remainder", 1)]:
            self.recount(MODELS / f"{model}.rbn", "--certificate", model, "--confirm-timeout", 600)
            paths = list((self.directory / model).glob("*.cert"))
            self.assertEqual(self.tool(CHECKER, *paths).stdout.count("proved: the query holds"), count, model)

    def test_a_run_from_the_middle_of_a_post_star_is_not_called_the_smallest(self):
        printed = self.tool(CHECKER, DATA / "late-start-format-2.cert").stdout
        self.assertIn("with 3 agents is a witness", printed)
        self.assertNotIn("proved: no witness has fewer agents", printed.replace("not proved: ", ""))

    def test_bad_files_are_refused_with_the_reason(self):
        text = STORED.read_text()
        for old, new, reason in [
            ("recount-certificate 1", "recount-certificate 4", "this is format 4"),
            ("letters", "leters", "line 4: expected 'letters', found 'leters'"),
            ("cutoff [yes 3", "cutoff [yes 4", "the value of the cut-off is not that of its sizes"),
            ("cutoff [yes 3", "cutoff [yes 99999999999999999999", "expected a number that fits in 63 bits"),
            ("[yes 3 [1 2] [3 inf]]", "[yes 4 [1 3] [4 inf]]", "other sizes than those claimed"),
            ("closures [\n  6", "closures [\n  5", "bounds for a set that is no post* or pre*"),
            ("holds yes", "holds no", "the verdict is the opposite"),
            ("[1 2 1] reception", "[1 7 1] reception", "a mover is out of range"),
            ("[1 2 1] reception", "[1 1 1] reception", "a set of a derivation holds more than its step gives"),
        ]:
            with self.subTest(new):
                self.assertIn(old, text)
                self.assertIn(reason, self.refusal(text.replace(old, new)))
        self.assertIn("found the end of the file", self.refusal(text[:len(text) // 2]))
        self.assertIn("expected the end of the file", self.refusal(text + "more"))
        self.assertIn("line 1: expected 'recount-certificate'", self.refusal(b"\xff\x00"))

    def test_usage_and_the_worst_exit_code(self):
        for arguments in [(), ("--nothing", STORED), ("--timeout", "x", STORED), (STORED, "missing.cert"), (".",)]:
            self.assertTrue(self.tool(CHECKER, *arguments, status=2).stderr)
        self.assertIn("accepted", self.tool(CHECKER, self.write("empty.cert", ""), STORED, status=1).stdout)
        self.assertIn("Usage", self.tool(CHECKER, "--help").stdout)

    def test_the_provers_are_named(self):
        safe, run = ("-q", "{q1: 2} avoids q3 >= 1"), ("-q", "{q1: *} reaches q3 >= 1")
        for arguments, provers in [((*safe, *NATIVE), ["checker"]), (safe, ["checker", "z3"]),
                                   ((*safe, "--engine", "smt", "--smt-method", "chc"), ["checker", "z3"]),
                                   ((*safe, "--engine", "smt", "--smt-method", "bounded"), ["z3"]),
                                   ((*safe, "--engine", "smt", "--confirm-timeout", 0), ["z3"]),
                                   ((*run, "--engine", "smt"), ["checker", "z3"])]:
            with self.subTest(arguments):
                [check] = self.checks(THREE, *arguments, env=WAITING_FOR_Z3)
                self.assertEqual((check["confirmation"], check["proved_by"]), ("proved", provers))
        self.assertEqual(self.checks(THREE, *safe, "--engine", "native")[0]["confirmation"], "none")

    def test_a_diagram_is_a_linear_invariant_where_the_query_needs_that(self):
        self.recount(THREE, "-q", "{q1: *} avoids q1 > q2 & q2 > q1", *NATIVE, "--certificate", ".")
        self.assertIn("linear-invariant", (self.directory / "three.check1.cert").read_text())
        self.tool(CHECKER, "three.check1.cert")

    def test_what_is_beyond_the_checker_goes_to_z3(self):
        result = self.recount(THREE, "-q", "empty post*({q1: *}) & q1 > q2 & q2 > q1", *NATIVE, "--certificate", "out")
        self.assertIn("proved by Z3", result.stdout)
        self.assertIn("no certificate", result.stderr)
        self.assertEqual(list((self.directory / "out").iterdir()), [])

    def test_a_run_with_huge_constants_needs_no_diagram(self):
        model = self.write("huge.rbn", f"a -> b if a + b >= 7\ncheck: {{a: {10**18}}} reaches b >= {10**18 - 5}\n")
        self.assertIn(f"with {10**18} agents", self.statement(model))

    def test_standard_input_and_a_byte_order_mark(self):
        text = (DATA / "large-goal-format-1.cert").read_text()
        for given in (text, "\ufeff" + text):
            self.assertIn("-: accepted", self.tool(CHECKER, "-", input=given).stdout)
            self.assertIn("accepted", self.tool(CHECKER, self.write("saved.cert", given)).stdout)
        self.assertIn("-: refused", self.tool(CHECKER, "-", input=text[:-40], status=1).stdout)

    def test_the_checker_links_no_solver(self):
        self.assertNotIn(b"libz3", CHECKER.read_bytes())
        self.assertIn(b"libz3", Path(RECOUNT).read_bytes())
