"""Short files that stand for very much. Each is read cheaply, or refused by a limit of docs/limits.md."""

import os
import re
import subprocess

from harness import RECOUNT, ROOT, CommandTest

FAULTS = ROOT / "tests" / "faults"
MIB = 1 << 20
LONG_NAME = "n" * 160_000


class Expansion(CommandTest):
    def read(self, path, status, most_mib=500):
        """Reads the file, checks the exit status and the peak of memory, and returns the messages."""
        with subprocess.Popen([RECOUNT, "export", path, "--to", "recount"], encoding="utf-8",
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
            errors = process.stderr.read()
            _, result, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(result)
        self.assertEqual(process.returncode, status, errors[:500])
        self.assertLess(usage.ru_maxrss * 1024, most_mib * MIB)
        return errors

    def assert_refused(self, text, line, words, **options):
        error = self.read(self.write("large.rbn", text), 2, **options).splitlines()[0]
        self.assertRegex(error, rf"large.rbn:{line}:\d+: error: .*{re.escape(words)}")

    def test_instances_share_their_resets_and_their_named_guards(self):
        for name in ("reset-family", "named-guard-copies"):
            self.read(FAULTS / f"{name}.rbn", 0)
        text = (FAULTS / "named-guard-copies.rbn").read_text()
        self.read(self.write("lowered.rbn", text.replace("r[_] >= 2", "r[_] + x >= 2")), 0)

    def test_a_shared_guard_is_shifted_by_what_each_rule_takes(self):
        text = ("shared x: 0..\nstates a, b[1..3], c\nset Rich = x >= 4\nset Both = Rich & a = 0\n"
                "a -> b[k] if Both do x := x - k\na -> c if Both do x := x - 1")
        for start, count in ((3, "1"), (4, "5")):
            self.assertEqual(self.json("eval", "-", f"post*({{a: 1, x: {start}}})", input=text)["count"], count)

    def test_the_receptions_that_resets_stand_for_count_as_rules(self):
        text = (FAULTS / "reset-receptions.rbn").read_text()
        self.assert_refused(text, 4, "more than 12000000 rules, which is the limit; each different reset")
        self.assertEqual(self.checks("-", "-D", "K=20", input=text)[0]["verdict"], "holds")

    def test_deadlock_counts_its_copies_of_the_guards(self):
        text = "const K = 20000\nstates r[0..K]\nset Busy = r >= 2\nr[i] -> r[i-1] if Busy for i in 1..K\n"
        self.assert_refused(text + "check empty deadlock", 5, "terms, which is the limit; deadlock has a copy")
        self.read(self.write("free.rbn", text + "r[_] -> r[0]\ncheck empty deadlock"), 0)

    def test_the_length_of_a_statement_counts_for_each_instance(self):
        long_sum = " + ".join(["i * i"] * 1000)
        self.assert_refused(f"a -> b if {long_sum} < 0 for i in 1..10^7", 1, "rules have more than 2000000000 tokens")
        self.assert_refused(f"set S = exists i in 1..10^6: {long_sum} < 0", 1, "more than 2000000000 tokens")
        movers = ", ".join(["a", "b"] * 1000)
        self.assert_refused(f"{movers} -> a : !m[i] for i in 1..10^7", 1, "more than 2000000000 tokens")

    def test_the_length_of_a_name_counts_for_each_member(self):
        for text in (f"states {LONG_NAME}[1..100000]", f"shared {LONG_NAME}[1..100000]: 0..1",
                     f"states s[{{{LONG_NAME}}}, 1..100000]", f"param {LONG_NAME}[1..100000]"):
            self.assert_refused(text, 1, "more than 1000000000 bytes")

    def test_rules_beyond_the_limit_on_terms_do_not_fill_the_memory(self):
        text = f"states a, {LONG_NAME}[0..1]\na -> a if {LONG_NAME} >= i for i in 1..30000"
        self.assert_refused(text, 2, "more than 200000000 terms", most_mib=1500)

    def test_a_set_beyond_the_limit_on_terms_does_not_fill_the_memory(self):
        text = "shared x[1..50000]: 0..1\nstates a\nset S = exists i in 1..100000: {a: i}"
        self.assert_refused(text, 3, "more than 200000000 terms", most_mib=1500)

    def test_each_observed_state_counts_as_a_rule(self):
        text = "model io\nstates s[1..20000]\ns[_] -> s[1] : sees s"
        self.assert_refused(text, 3, "more than 12000000 rules")

    def test_rules_and_sets_near_the_limit_on_terms_are_all_kept(self):
        # Each cube counts all shared variables, so the file is read a second time.
        text = "shared x[1..100000]: 0..1\na -> b if {a: i, shared: *} for i in 1..260\nc -> d\nset S = c > d"
        flat = self.recount("export", "-", "--to", "recount", "--flat", input=text).stdout
        self.assertEqual((flat.count("->"), flat.count("{a: 260, shared: *}")), (261, 1))
        self.assertIn("set S = c - d >= 1\n", flat)

    def test_rules_that_are_switched_off_note_a_family_once(self):
        text = "const ON = 0\nstates a, s[1..100000]\n" + "a -> s[1] if ON = 1\n" * 5000
        self.read(self.write("off.rbn", text), 0)


class Overflow(CommandTest):
    def test_an_overflow_on_reading_is_an_error_at_its_place(self):
        self.assertRegex(self.refused(FAULTS / "overflow-on-reading.rbn"), r"rbn:2:1: error: .*does not fit in 63 bits")
        for text, place in [("shared x: 0..\nset G = 10*x > a\na -> b if G do x := x - 10^k for k in 1..18",
                             "3:1: error: .*63 bits, where k = 18"),
                            ("shared x: 0..\na -> b if 10*x % 11 = 1 do x := x - 10^18", "2:1: error: .*63 bits"),
                            ("(10^18)*a -> b if 10*a >= 1\nset S = !deadlock", "2:10: error: deadlock .*63 bits"),
                            ("(10^18)*a, b -> b", "1:14: error: .*10\\^18"),
                            ("a -> b if 10^18*(10*a) >= 1", "1:20: error: .*10\\^18")]:
            with self.subTest(text):
                self.assertRegex(self.refused("-", input=text), place)
        self.assertIn("<query>:1:7: error: deadlock",
                      self.refused("-", "-q", "empty deadlock", input="(10^18)*a -> b if 10*a >= 1"))
