"""Large input, limits on time and memory, interruptions, and output that cannot be written."""

import json
import os
import resource
import signal
import subprocess

from harness import FAULTS, RECOUNT, THREE, CommandTest

ENDLESS = "finite post*({q1: 1000000000000})"


class LargeInput(CommandTest):
    def test_a_sum_of_many_terms_over_many_states(self):
        count = 100_000
        rules = "".join(f"s{i} -> s{i + 1}\n" for i in range(count - 1))
        terms = " + ".join(f"s{i}" for i in range(0, count, 2))
        path = self.write("wide.rbn", f"{rules}check: {{s0: 1}} subset {terms} >= 1\ncheck: finite post*({{s0: 1}})")
        self.assertEqual([check["verdict"] for check in self.checks(path, "--engine", "native")], ["holds"] * 2)
        self.assertEqual(self.checks(path, "--only", "check1")[0]["confirmation"], "proved")

    def test_a_long_ladder_is_covered_without_diagrams(self):
        path = self.family("ladder", 20_000)
        saved = self.recount(path, "--only", "top", "--engine", "native", "--json").stdout
        witness = json.loads(saved)["checks"][0]["witness"]
        self.assertEqual((witness["start"]["agents"], witness["minimal"]), ({"s[1]": 20_000}, False))
        self.recount("replay", path, "-", input=saved)
        self.assertIn("above the limit", self.refused("export", path, "--to", "chc"))

    def test_nesting_up_to_the_limit_and_past_it(self):
        self.recount(THREE, "-q", "empty " + "post*(" * 1000 + "false" + ")" * 1000)
        self.assertIn("1000 levels", self.refused(THREE, "-q", "empty " + "(" * 50_000 + "false" + ")" * 50_000))
        chain = [f"set S{i + 1} = S{i} & S{i}" for i in range(5000)]
        for lines in (chain, chain[::-1]):
            self.assertIn("1000 levels", self.refused("-", input="\n".join(["set S0 = true", *lines])))
        self.recount("-", input="\n".join(["a -> b", "set S0 = {a: 1}", *chain[:200], "check: S200 reaches b = 1"]))

    def test_a_guard_of_named_sets_is_never_unfolded(self):
        sets = "".join(f"set S{i + 1} = S{i} & a >= {i % 2} | S{i} & c <= {i}\n" for i in range(60))
        path = self.write("guard.rbn", f"states a, b, c\nset S0 = b >= 1\n{sets}b -> c if S60\n")
        self.recount("check", path, "-q", "{b: 9, a: 1} reaches deadlock & c = 8")

    def test_counts_never_wrap(self):
        cube = ", ".join(f"s{i}: 1000000000000000000" for i in range(10))
        text = "states " + " ".join(f"s{i}" for i in range(10)) + f"\ncheck: empty {{{cube}}}"
        self.assertIn("63 bits", self.checks("-", input=text, status=3)[0]["reason"])

    def test_a_huge_file_is_refused_unread(self):
        with self.write("huge.rbn", "").open("w") as file:
            file.truncate(1 << 30)
        self.assertIn("512 MiB", self.refused("huge.rbn"))


class Limits(CommandTest):
    def test_a_limit_gives_unknown_and_the_other_checks_still_run(self):
        for option, value, reason in (("--timeout", 1, "time limit of 1 s"), ("--memory", 150, "memory limit of 150")):
            first, second = self.checks(THREE, "-q", ENDLESS, "-q", "empty false", option, value, status=3)
            self.assertIn(reason, first["reason"])
            self.assertEqual(second["verdict"], "holds")

    def limited(self, path, *options):
        """The one check, with 1 s and 100 MiB. The system kills it at far more processor time, whatever the load."""
        def kill_if_late():
            resource.setrlimit(resource.RLIMIT_CPU, (12, 12))

        result = self.tool("/usr/bin/time", "--format=%M", RECOUNT, path, "--json", "--timeout", 1, "--memory", 100,
                           *options, status=(0, 1, 3), preexec_fn=kill_if_late)
        self.assertLess(int(result.stderr.split()[-1]) // 1024, 400)
        return json.loads(result.stdout)["checks"][0]

    def test_a_long_guard_that_many_rules_share_cannot_outlast_the_limits(self):
        text = (FAULTS / "wide-guard.rbn").read_text()
        for guard in ["r[_] >= 2", "r[_] <= 2", "r[_] > 3*r[0] + 1", "forall j in 0..K: r[j] <= 3"]:
            with self.subTest(guard):
                check = self.limited(self.write("wide.rbn", text.replace("r[_] >= 2", guard).replace(": 1}", ": *}")))
                # Some agent does get through, and a fast machine may find that run.
                self.assertRegex(check.get("reason", check["verdict"]), "the (time|memory) limit of|^fails$")
        self.assertNotEqual(self.limited(FAULTS / "wide-guard.rbn")["verdict"], "fails")

    def test_z3_cannot_outlast_them_on_a_long_chain(self):
        chain = ("const K = 1500\nshared x[1..K]: 0..\nstates a[0..K]\n"
                 "a[i-1] -> a[i] do x[i] := x[i] + 1 for i in 1..K\n"
                 "a[i] -> a[0] if x[i] >= 2 do x[i] := 0 for i in 1..K\n")
        for query in ("{a[0]: *} avoids x[K] > x[1]", "cutoff {a[0]: *} to a[K] >= 1"):
            with self.subTest(query):
                self.assertNotEqual(self.limited(self.write("m.rbn", chain), "-q", query, "--engine", "smt")["verdict"],
                                    "holds")

    def test_a_large_remainder_cannot_outlast_them(self):
        model = self.write("m.rbn", f"a -> b if (a + 3*b) % {10**12} != 5\ncheck {{a: {10**13}}} avoids a = 0\n")
        for engine in ("native", "smt"):
            self.assertIn(self.limited(model, "--engine", engine)["verdict"], ("holds", "unknown"))

    def test_the_search_for_a_bounding_sum_obeys_them_and_names_them(self):
        without_guess = {**os.environ, "RECOUNT_TUNE": "bounding_sum_work=0"}
        [check] = self.checks(FAULTS / "many-counters.rbn", "--timeout", 1, "--memory", 2000, status=3,
                              env=without_guess)
        self.assertIn("time limit of 1 s", check["reason"])
        self.assertNotIn("may grow for ever", check["reason"])
        check = self.limited(FAULTS / "many-counters.rbn")
        self.assertRegex(check["reason"], "the (time|memory) limit of")
        self.assertNotIn("may grow for ever", check["reason"])

    def test_z3_obeys_the_time_limit(self):
        for method in ("bounded", "symbolic", "chc"):
            options = ["--only", "short", "--engine", "smt", "--smt-method", method, "--timeout", 0.5]
            self.assertIn("time limit", self.checks(self.family("ladder", 60), *options, status=3)[0]["reason"])

    def test_ctrl_c_prints_what_is_known(self):
        command = [RECOUNT, THREE, "-q", "empty false", "-q", "false avoids true", "-q", "finite post*({q1: 99999})"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
            output = ""
            while output.count("proved") < 2:
                output += process.stdout.readline()
            with self.assertRaises(subprocess.TimeoutExpired):
                process.wait(0.3)
            process.send_signal(signal.SIGINT)
            output += process.stdout.read()
        self.assertEqual(process.returncode, 3)
        self.assertRegex(output, "interrupted\n(  the set has no member .*\n)?\n3 checks: 2 hold, 1 unknown")


class Output(CommandTest):
    def test_a_full_disk_or_closed_pipe_is_an_error(self):
        reader, writer = os.pipe()
        os.close(reader)
        with open("/dev/full", "w") as full, open(writer, "w") as closed:
            for stream in (full, closed):
                for command in ([THREE, "-q", "empty false"], ["export", THREE, "--to", "dot"], ["--version"]):
                    self.assertIn("cannot write to standard output", self.refused(*command, stdout=stream))

    def test_a_file_is_replaced_whole_or_not_at_all(self):
        def small_disk():
            resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

        old = self.write("old.dot", "kept")
        self.assertIn("cannot write", self.refused("export", THREE, "--to", "dot", "-o", old, preexec_fn=small_disk))
        self.assertEqual((old.read_text(), os.listdir(self.directory)), ("kept", ["old.dot"]))
        self.recount("export", THREE, "--to", "dot", "-o", old)
        self.assertTrue(old.read_text().startswith("digraph"))
        self.assertIn("No such file", self.refused(THREE, "--report", "missing/report.html"))

    def test_an_input_is_never_written_over(self):
        model = self.write("m.rbn", THREE.read_text())
        (self.directory / "link").symlink_to(model)
        for command in ([model, "--report", "link"], ["export", "link", "--to", "dot", "-o", model]):
            self.assertIn("is an input", self.refused(*command))
        self.assertEqual(model.read_text(), THREE.read_text())
