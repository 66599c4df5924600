"""Quotients of counts in comparisons, against plain enumeration."""

import itertools
import random
import re

from harness import ROOT, CommandTest
from test_language import in_python

COMPARATORS = ["<", "<=", "=", "!=", ">=", ">"]
POINTS = [dict(a=a, b=b) for a in range(13) for b in range(13)]


def members(condition):
    """Python's // rounds down for any signs, as the language's / does."""
    test = in_python(condition)
    return [point for point in POINTS if eval(test, dict(point, true=True, false=False))]


def random_term(dice, depth):
    if depth == 0:
        return dice.choice(["a", "b", "a", "b", "-a", "2*b", "a - b", "b - 7", "3", "-2"])
    left, right = random_term(dice, depth - 1), random_term(dice, dice.randrange(depth))
    divisor, factor = dice.choice([1, 2, 3, 4, -1, -2, -3]), dice.choice([0, 2, 3, -2])
    return dice.choice([f"({left}) / {divisor}", f"({left}) / {divisor}", f"{factor} * (({left}) / {divisor})",
                        f"{left} + {right}", f"{left} - ({right})"])


class Quotients(CommandTest):
    def expanded(self, conditions):
        text = "states a b\n" + "".join(f"set S{i} = {condition}\n" for i, condition in enumerate(conditions))
        flat = self.recount("export", "-", "--to", "recount", "--flat", input=text).stdout
        self.assertNotIn("/", flat)
        return re.findall(r"(?m)^set S\d+ = (.*)", flat)

    def assert_same_members(self, conditions):
        for condition, expansion in zip(conditions, self.expanded(conditions), strict=True):
            self.assertEqual(members(expansion), members(condition), f"{condition} became {expansion}")

    def test_one_quotient_on_either_side_of_every_comparison(self):
        quotients = [f"{dividend} / {divisor}" for dividend in ("a", "-a", "(a - 5)", "(a - b)", "(2*b + a + 1)")
                     for divisor in (1, 2, 3, -1, -2, -3)]
        sides = list(itertools.product(quotients, ["b", "2", "-1", "3 - b"]))
        self.assert_same_members([f"{left} {sign} {right}" for one, other in sides
                                  for left, right in ((one, other), (other, one)) for sign in COMPARATORS])

    def test_sums_multiples_quotients_and_remainders_of_quotients(self):
        dice = random.Random(1)
        conditions = [f"{random_term(dice, 3)} {dice.choice(COMPARATORS)} {random_term(dice, 2)}" for _ in range(500)]
        conditions += [f"({random_term(dice, 2)}) % {dice.choice([2, 3, 5])} {dice.choice(COMPARATORS)} "
                       f"{dice.randrange(-1, 4)}" for _ in range(300)]
        self.assertGreater(sum(0 < len(members(condition)) < len(POINTS) for condition in conditions), 400)
        self.assert_same_members(conditions)

    def test_one_quotient_is_one_comparison(self):
        self.assertEqual(self.expanded(["a / 2 >= 3", "a > b / 2", "4 * (a / 1000000) < 8*b + 1", "a / 2 / 3 = 1"]),
                         ["a >= 6", "2*a - b >= 1", "a - 2000000*b <= 999999", "a >= 6 & a <= 11"])

    def test_a_guard_with_a_quotient_sees_a_counter_before_it_is_lowered(self):
        text = "shared x: 0..\na -> b if x / 2 + x / 3 = 3 do x := x - 4"
        for start in range(8):
            [check] = self.checks("-", "-q", f"{{a: 1, x: {start}}} reaches b = 1", input=text)
            self.assertEqual(check["verdict"] == "holds", start // 2 + start // 3 == 3, start)

    def test_a_majority_of_parameters(self):
        path = ROOT / "tests" / "faults" / "half.rbn"
        self.assertIn("b -> c if 2*votes > N + T\n", self.recount("export", path, "--to", "recount").stdout)
        self.assertEqual(self.checks(path, "--timeout", 600)[0]["verdict"], "holds")

    def test_what_is_refused_says_why(self):
        for line, words in [("set S = a / b = 1", "3:13: error: a quotient is taken by a constant, not by a count"),
                            ("set S = 6 / a = 1", "a quotient is taken by a constant"),
                            ("set S = a / (1 - 1) = 1", "division by zero"),
                            ("set S = a * (b / 2) = 1", "not linear"),
                            ("set S = a % 4 / 2 = 1", "a remainder of counts must be a whole side"),
                            ("set S = 2 * (a / 10^9) = b", "more than 10000 cases"),
                            ("set S = a / 10^10 >= 10^10", "above the limit of 10^18"),
                            ("check max a / 2 from true", "'max' takes a sum of counts"),
                            ("a -> b do x := x / 1", "a counter is written as"),
                            ("a -> b do x := x + a / 2", "a counter is written as")]:
            with self.subTest(line):
                self.assertIn(words, self.refused("-", input="states a b\nshared x: 0..\n" + line))
