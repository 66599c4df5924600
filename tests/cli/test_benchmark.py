"""The benchmark's machinery, and with it the exports for Z3 and Spin. Nothing here depends on speed."""

import csv
import sys

from harness import CASES, MODELS, RECOUNT, ROOT, CommandTest

from contenders import CONTENDERS, Limits, run_series
from instances import of_protocol


class Benchmark(CommandTest):
    def benchmark(self, *arguments, **options):
        program = [sys.executable, ROOT / "benchmarks" / "benchmark.py"]
        return self.tool(*program, "--recount", RECOUNT, "--out", "out", "--seconds", 60, *arguments, **options)

    def rows(self):
        with (self.directory / "out" / "results.csv").open() as file:
            return list(csv.DictReader(file))

    def test_jobs_run_under_gnu_parallel_and_all_contenders_agree(self):
        jobs = self.benchmark("--suite", "smoke", "--list", "--contenders", *CONTENDERS).stdout
        self.assertIn("has not run", self.benchmark("--collect", status=1).stderr)
        self.tool("parallel", "--will-cite", "-j2", input=jobs)
        self.benchmark("--collect")
        rows = self.rows()
        self.assertEqual(len({row["contender"] for row in rows}), 10)
        self.assertNotIn("unknown", {row["answer"] for row in rows})
        for words in ("| **Solved** |", "| z3 / native | spin / native |", "| Spacer | native+proof | 2 | 0 | 0 | 2 |"):
            self.assertIn(words, (self.directory / "out" / "results.md").read_text())
        self.assertTrue((self.directory / "out" / "cactus.png").read_bytes().startswith(b"\x89PNG"))

    def test_spin_and_z3_agree_on_every_kind_of_model(self):
        files = [MODELS / "mutex-buggy.rbn", CASES / "hear-once.rbn", CASES / "not-oneself.rbn"]
        self.benchmark("--suite", "none", *files, "--contenders", "spin", "z3")
        for contender in ("spin", "z3"):
            answers = {row["answer"] for row in self.rows() if row["contender"] == contender}
            self.assertLessEqual({"holds", "fails"}, answers)

    def test_counts_that_outgrow_the_export_are_no_answer_from_spin(self):
        path = self.write("m.rbn", "a -> a, a\ncheck alive: {a: 1} avoids a = 0  # expect holds\n")
        self.benchmark("--suite", "none", path, "--contenders", "spin")
        self.assertEqual([row["answer"] for row in self.rows()], ["unknown"])

    def test_spin_gets_the_room_that_a_large_state_needs(self):
        path = self.write("m.rbn", "states a[0..1200]\na[0] -> a[1]\ncheck moves: {a[0]: 40000} reaches a[1] = 1\n")
        self.benchmark("--suite", "none", path, "--contenders", "spin")
        self.assertEqual([row["answer"] for row in self.rows()], ["holds"])

    def test_the_public_suite_is_read_with_its_answers_from_the_data(self):
        options = ["--suite", "public", "--data", ".", "--contenders", "native"]
        self.assertIn("none of the public files", self.benchmark(*options, status=1).stderr)
        for folder, name, text, answer in (
            ("nets", "n.net", "pl a (1)\ntr t a -> b*2", "2 deadlock"),
            ("coverability", "c.spec", "vars a rules a >= 1 -> a' = a+1; init a = 0 target a >= 1", "safe"),
        ):
            (self.directory / "real" / folder).mkdir(parents=True)
            self.write(f"real/{folder}/{name}", text)
            self.write(f"real/{folder}/answers.txt", f"{name} {answer}\n")
        self.benchmark(*options)
        self.assertEqual([(row["instance"], row["expected"], row["answer"]) for row in self.rows()],
                         [("n-count", "2", "2"), ("n-deadlock", "fails", "fails"), ("c", "holds", "holds")])

    def test_larger_sizes_are_skipped_after_one_without_an_answer(self):
        series = list(of_protocol(("barrier", "in_step", ["S=3", "S=4", "S=5"], "holds")))
        for seconds, answers in ((60, ["holds"] * 3), (0, ["unknown", "skipped", "skipped"])):
            results = run_series(RECOUNT, "native", series, Limits(seconds, 2048))
            self.assertEqual([result.answer for result in results], answers)

    def test_the_generator_shuffles_a_family_and_gives_its_answers(self):
        command = [sys.executable, ROOT / "benchmarks" / "generate.py", "counter", 4, "--recount", RECOUNT]
        plain, shuffled = self.tool(*command).stdout, self.tool(*command, "--shuffle").stdout
        self.assertNotEqual(plain, shuffled)
        self.assertEqual(set(plain.split()), set(shuffled.split()))
        self.assertIn("# expect holds, 20 agents", shuffled)

    def test_a_wrong_answer_fails_the_run_and_a_name_is_no_formula(self):
        path = self.write("=cmd.rbn", "a -> b\ncheck lie: {a: 1} avoids b = 1  # expect holds\n")
        result = self.benchmark("--suite", "none", path, "--contenders", "native", status=1)
        self.assertIn("known holds, got {'native': 'fails'}", result.stderr)
        self.assertEqual(self.rows()[0]["instance"], "'=cmd-lie")
