"""What is printed beside a verdict says no more than was shown, and what it advises can be followed."""

import os
import re

from harness import FAULTS, THREE, WAITING_FOR_Z3, CommandTest


class Assurances(CommandTest):
    def test_only_a_property_that_rests_on_chance_says_so(self):
        for query, by_chance in [("{q1: 3} ensures eventually q3 >= 1", True),
                                 ("{q1: 3} ensures q2 >= 1 leads to q3 >= 1", True),
                                 ("{q1: 3} ensures always eventually q3 >= 1", True),
                                 ("{q1: 3} ensures eventually always q3 >= 1", True),
                                 ("{q1: 2} ensures always q3 = 0", False), ("{q1: 2} avoids q3 >= 1", False),
                                 ("{q1: 2} ensures eventually q3 >= 1", False)]:
            with self.subTest(query):
                text = self.recount(THREE, "-q", query, status=(0, 1)).stdout
                self.assertEqual("with probability 1" in text, by_chance)

    def test_a_theorem_that_nothing_checks_is_listed_as_unproved(self):
        for query, unproved in [("{q1: 2} avoids q3 >= 1", ["theorem"]), ("{q1: 3} reaches q3 >= 1", [])]:
            [check] = self.checks(THREE, "-q", query, "--engine", "smt", "--smt-method", "symbolic", env=WAITING_FOR_Z3)
            self.assertEqual((check["confirmation"], check["unproved"]), ("proved", unproved))
            self.assertEqual("theorem" in check.get("confirmation_detail", ""), bool(unproved))

    def test_z3_is_not_said_to_agree_on_sizes_that_the_start_lacks(self):
        only_small_sizes = {**os.environ, "RECOUNT_TUNE": "z3_edges=0,brief_look_seconds=60"}
        model = self.write("m.rbn", "param N\na -> b\n")
        for query, agrees in [("{a: *} & N = 0 ensures eventually a = 0", True),
                              ("{a: 2..} & N = 0 ensures eventually a = 0", False),
                              ("{a: 2..} & N = 0 ensures a >= 0 leads to a = 0", False),
                              ("{a: *} & size = N & N = 2 ensures eventually a = 0", False)]:
            with self.subTest(query):
                text = self.recount(model, "-q", query, "--max-size", 1, "--without", "flow",
                                    env=only_small_sizes).stdout
                self.assertIn("proved by the checker", text)
                self.assertEqual("Z3 agrees up to 1 agent" in text, agrees, text)


class Advice(CommandTest):
    def suggestion(self, model, query):
        [check] = self.checks(model, "-q", query, status=3)
        self.assertIn("may depend on the rates", check["reason"])
        return re.search("check '(.*)'", check["reason"])[1]

    def test_a_question_without_rates_holds_where_the_goal_is_never_lost(self):
        for query in ["{task: *} ensures eventually done >= 1", "{task: *} ensures late >= 1 leads to done >= 7",
                      "{task: *} ensures always eventually done >= 1",
                      "{task: 1..} ensures eventually always done >= 1",
                      "{task: *} ensures (always eventually done >= 1) | (eventually always late = 0)",
                      "{task: 1} | {task: 2} ensures late >= 1 | late >= 2 leads to done >= 7",
                      "{task: *} ensures eventually task >= 1", "cutoff {task: *} to done >= 1"]:
            with self.subTest(query):
                [check] = self.checks(FAULTS / "advice.rbn", "-q", self.suggestion(FAULTS / "advice.rbn", query))
                self.assertEqual((check["verdict"], check["confirmation"]), ("holds", "proved"))

    def test_it_keeps_the_left_side_of_leads_to(self):
        query = "{task: *} ensures late >= 1 leads to done >= 7"
        self.assertEqual(self.suggestion(FAULTS / "advice.rbn", query),
                         "post*(({task: *}) & size >= 1) & (late >= 1) subset pre*(done >= 7)")

    def test_a_bound_on_the_start_is_one_that_was_settled(self):
        few_sizes = {**os.environ, "RECOUNT_TUNE": "largest_single_size=3,last_cap=2"}
        model = self.write("m.rbn", "states size, b\nsize, size -> b, b\n")
        text = self.recount(model, "-q", "cutoff {size: *} to size = 0", "--with-only", "capped",
                            "--with-only", "by-size", status=3, env=few_sizes).stdout
        self.assertIn("with up to 3 agents", text)
        start = re.search("as in '(.*?)'", text)[1]
        self.assertEqual(start, "({size: *}) & Size <= 3")
        [check] = self.checks(model, "-q", f"cutoff {start} to size = 0")
        self.assertEqual(check["cutoff"]["bad_sizes"], [[1, 1], [3, 3]])
