"""The expansion of families against a plain one written here, names that look like keywords, and the warnings."""

import itertools
import random
import re

from harness import MODELS, ROOT, CommandTest

INDICES = range(-1, 3)
VALUES = range(3)
WORLDS = [dict(x=x, y=y, c=c) for x in VALUES for y in VALUES for c in range(3)]


def in_python(text):
    """Python's // and % are the language's for the positive divisors used here."""
    text = re.sub(r"(?<![<>!])=", "==", text).replace("/", "//").replace("&", " and ").replace("|", " or ")
    return compile(re.sub(r"!(?!=)", " not ", text).strip(), "", "eval")


class RandomRule:
    """`a[i] -> a[TARGET] if GUARD do x := VALUE for j in ...`, where c counts agents, and x and y are shared."""

    def __init__(self, seed):
        self.dice = random.Random(seed)
        self.target = f"({self.number('ij', 2)}) % 4 - 1" if self.dice.random() < 0.8 else self.number("ij", 1)
        self.guard = self.condition(2)
        self.value = f"({self.number('ijxy', 2)}) % 3" if self.dice.random() < 0.7 else self.number("xy", 1)
        self.low = self.dice.choice(["-2", "i", "1 - i"])

    def number(self, names, depth):
        if depth == 0 or self.dice.random() < 0.3:
            return self.dice.choice([*names, *names, "0", "1", "2", "-1"])
        left, right = self.number(names, depth - 1), self.number(names, depth - 1)
        return self.dice.choice([f"{left} + {right}", f"{left} - ({right})", f"({left}) * ({right})", f"-({left})",
                                 f"({left}) / 2", f"({left}) % 3", f"min({left}, {right})", f"-3 * ({left})"])

    def condition(self, depth):
        if depth == 0 or self.dice.random() < 0.3:
            names = self.dice.choice(["ij", "ij", "ijx", "xy"])
            left = self.dice.choice(["c", "2 * c - i"]) if self.dice.random() < 0.2 else self.number(names, 2)
            return f"{left} {self.dice.choice(['<', '<=', '=', '!=', '>=', '>'])} {self.number(names, 1)}"
        left, right = self.condition(depth - 1), self.condition(depth - 1)
        return self.dice.choice([f"({left}) & ({right})", f"({left}) | ({right})", f"!({left})"])

    def text(self):
        return ("states a[-1..2], c\nshared x, y: 0..2\n"
                f"a[i] -> a[{self.target}] : !m[j] if {self.guard} do x := {self.value} for j in {self.low}..3\n")

    def steps(self):
        guard, target, value = in_python(self.guard), in_python(self.target), in_python(self.value)
        for i in INDICES:
            for j, world in itertools.product(range(eval(self.low), 4), WORLDS):
                names = dict(world, i=i, j=j)
                if eval(guard, names):
                    yield i, eval(target, names), j, eval(value, names), *world.values()


def steps_of_flat(text):
    pattern = r'"a\[(.+)\]" -> "a\[(.+)\]" : !"m\[(.+)\]"(?: if (.*))? do x := (\d)'
    for line in text.splitlines():
        if "->" in line:
            source, target, letter, guard, value = re.fullmatch(pattern, line).groups()
            test = in_python(guard or "True")
            for world in WORLDS:
                if eval(test, dict(world)):
                    yield int(source), int(target), int(letter), int(value), *world.values()


class Expansion(CommandTest):
    def test_random_rules_take_the_same_steps(self):
        outcomes = []
        for seed in range(150):
            rule = RandomRule(seed)
            wanted = set(rule.steps())
            result = self.recount("export", "-", "--to", "recount", "--flat", input=rule.text(), status=(0, 2))
            if any(step[1] not in INDICES or step[3] not in VALUES for step in wanted):
                self.assertRegex(result.stderr, "is outside .*, where .*i = ", rule.text())
                outcomes.append("refused")
            elif result.returncode == 0:
                self.assertEqual(set(steps_of_flat(result.stdout)), wanted, rule.text())
                outcomes.append("same" if wanted else "empty")
            else:  # A guard that cannot be met may still pass for one that can, if it counts agents or reads twice.
                self.assertRegex(rule.guard, r"\bc\b|[xy].*[&|].*[xy]", result.stderr)
        self.assertGreater(outcomes.count("same"), 70)
        self.assertGreater(outcomes.count("refused"), 5)

    def test_the_flat_export_of_each_example_reads_back_as_itself(self):
        for path in MODELS.glob("*.rbn"):
            flat = self.recount("export", path, "--to", "recount", "--flat").stdout
            self.assertNotRegex(flat, r'(?m)^(const|type) |\b(for|exists|forall) ')
            for text in (flat, self.recount("export", path, "--to", "recount").stdout):
                self.assertEqual(self.recount("export", "-", "--to", "recount", "--flat", input=text).stdout, flat)

    def test_every_command_that_reads_a_model_takes_constants(self):
        ladder = MODELS / "ladder.rbn"
        result = self.write("result.json", self.recount("check", ladder, "-D", "N=7", "--json").stdout)
        for command, *rest in (["check", "-q", "{s[1]: N} reaches s[7] = 1"], ["eval", "{s[7]: N}"], ["replay", result],
                               ["graph", "--index", 0, "--from", "{s[7]: *}"],
                               ["export", "--to", "dot", "-q", "empty s[7] = 1"],
                               ["simulate", "--from", "{s[1]: N}", "--to", "s[7] = 1", "--runs", 1]):
            self.recount(command, ladder, "-DN=7", *rest)
            self.recount(command, ladder, *rest, status=(1, 2))
        for given, error in (("M=1", "unknown constant 'M'"), ("N", "NAME=VALUE"), ("N=x", "NAME=VALUE")):
            self.assertIn(error, self.refused(ladder, "-D", given))
        self.assertIn("twice", self.refused(ladder, "-DN=1", "-DN=2"))
        self.assertIn("only the model language", self.refused("-", "-DN=1", input="pl p (1)\n"))
        self.assertIn("--flat is for recount", self.refused("export", ladder, "--to", "dot", "--flat"))

    def test_a_set_that_is_no_counting_set_is_listed_only_if_finite(self):
        self.assertEqual(self.json("eval", "-", "{a: 0..3, b: 0..3} & a > b", input="a -> b")["count"], "6")
        self.assertIn("is not a counting set", self.recount("eval", "-", "a > b", input="a -> b", status=3).stdout)
        for predicate in ("x > y", "(x + y) % 2 = 0", "x - 2 * y >= 1"):
            self.assertIn("not a counting set", self.refused("synth", predicate))

    def test_a_letter_with_a_value_of_its_own_rule_can_be_pasted_back(self):
        text = "a -> b : !m[c] for c in {red}\na -> d : ?m[c] for c in {red}\n"
        query = "{a: 2} reaches d = 1"
        letter = re.search(r"!(\S+)", self.recount("-", "-q", query, input=text).stdout)[1]
        self.recount("-", "-q", query, input=f"a -> b : !{letter}\n" + text.splitlines()[1])
        self.assertEqual(self.checks("-", "-q", query, input=text)[0]["witness"]["steps"][0]["action"], "!m[red]")
        self.assertEqual(self.recount("export", "-", "--to", "recount", input=text).stdout, text)

    def test_the_empty_set_is_not_printed_as_a_set_of_the_user(self):
        text = "states a b\nset false = a >= 1\nset true = a = 0\n"
        for given in ("a < 0", "a >= 0"):
            printed = self.recount("eval", "-", given, input=text).stdout
            self.assertEqual(self.checks("-", "-q", f"{given} equals {printed}", input=text)[0]["verdict"], "holds")


class Keywords(CommandTest):
    WORDS = ("if do for in shared const type max min exists forall implies always eventually leads ensures from _ "
             "0 1 7 states values set check model sees read write input accept").split()
    TEMPLATE = """model {kind}
{values}
S0 -> S1 : {first}
S1 -> S2 : {second}
S2 -> S3
input S0 S1
accept S3
set T0 = {{S0: 2.., S3: *{register}}}
set T1 = S1 + 2*S2 >= 1 and not T0 | {test}
check C0: T0 reaches T1 or post*(T1)
check C1: cutoff T1 until S3
check: empty T1 and S3 > 0
check: T1 subset T0
"""

    def test_any_name_may_be_a_new_keyword_or_a_number(self):
        kinds = [dict(kind="rbn", values="", first="!V0", second="?V1", register="", test="S0 = 1"),
                 dict(kind="io", values="", first="sees S3", second="sees S0", register="", test="S3 != 7"),
                 dict(kind="asms", values="values V0 V1", first="write V1", second="read V0", register=", reg: V1",
                      test="reg = V1")]

        def written(text):
            return self.recount("export", "-", "--to", "recount", input=text).stdout

        for kind in kinds:
            text = self.TEMPLATE.format(**kind)
            plain = written(text)
            for seed in range(30):
                dice = random.Random(seed)
                names = {f"{sort}{i}": word for sort in "STVC" for i, word in enumerate(dice.sample(self.WORDS, 4))}

                def renamed(text):
                    return re.sub(r"\b[STVC]\d\b", lambda name: names[name[0]], text)

                self.assertEqual(written(renamed(text)).replace('"', ""), renamed(plain))


class Warnings(CommandTest):
    def warnings(self, text, *options):
        result = self.recount("-", "--engine", "native", *options, input=text, status=(0, 1))
        return re.findall(r"(?m)^-:(\d+):\d+: warning: (.*)", result.stderr)

    def test_a_check_that_holds_for_no_reason_is_reported_with_its_cause(self):
        for text, line, words in [
            ("idle -> try\ntry -> crit : sees idel\ncrit -> idle\ncheck {idle: *} avoids crit >= 1", 2,
             "idel can never be occupied: no rule leads to it, and no check starts with it; did you mean 'idle'?"),
            ("idle -> crit\ncrti -> idle\ncheck {idle: *} avoids crti >= 1", 3, "crti can never be occupied"),
            ("a -> b\nc -> d\nd -> a\ncheck {a: *} reaches b >= 1", 2, "this rule can never fire"),
            ("a -> b\nb -> a : sees b\ncheck {a: 1} reaches b >= 1", 2, "this rule can never fire"),
            ("shared x: 0..2\na -> b do x := 1\nb -> a if x = 2\ncheck {a: *} reaches b >= 1", 3,
             "x = 2 is never true"),
            ("states a[1..3]\na[i] -> a[i] if i > 3\ncheck empty false", 2, "no instance"),
            ("a -> b\nc -> d\ncheck {a: *} avoids d >= 2\ncheck {c: *} reaches d >= 1", 3,
             "from its start, d can never"),
            ("a -> b\ncheck {a: 0..3} ensures b >= 4 leads to a >= 1", 2, "'leads to' is never reached"),
            ("a -> b\ncheck {a: 1} ensures a >= 1 & b >= 1 leads to false", 2, "'leads to' is never reached"),
            ("a -> b\ncheck max b from {a: 1} & a = 2\ncheck {a: 1} reaches true", 2, "the initial set is empty"),
            ("a -> b\ncheck {a: *} & b > a avoids true", 2, "the initial set is empty"),
            ("a -> b\ncheck {a: 0} ensures always false\ncheck {a: 1} reaches true", 2, "has no agents"),
            ("values x0 x1\nvalues y0 y1\na -> b : write x1\ncheck empty false", 2, "'shared"),
            ("states a[1..2], b\na[i] -> b\ncheck empty false", 2, "i is used once"),
        ]:
            with self.subTest(text=text):
                (found, message), = self.warnings(text)
                self.assertEqual(int(found), line)
                self.assertIn(words, message)

    def test_an_increment_that_counts_once_is_reported_and_its_advice_works(self):
        counters = (ROOT / "tests" / "faults" / "double-increment.rbn").read_text()
        bounded = counters.replace("0..", "0..2").replace(" do ", " if tally[c] < 2 & tally[d] < 2 do ")
        for text in (counters, bounded):
            with self.subTest(text):
                self.assertEqual(self.checks("-", input=text)[0]["verdict"], "holds")
                (line, message), = self.warnings(text)
                self.assertEqual(line, "4")
                self.assertIn("tally[red] is assigned 2 times in one step, where c = red, d = red", message)
                assignment, guard = re.findall(r"'(.*?)'", message)
                mended = text.replace(" do ", f" {'&' if ' if ' in text else 'if'} {guard} do ")
                mended += f"2*voter[red] -> 2*done if tally[red] = 0 do {assignment}\n"
                self.assertEqual(self.checks("-", input=mended)[0]["verdict"], "fails")
                self.assertNotIn("assigned", str(self.warnings(mended)))

    def test_only_assignments_that_would_add_up_are_reported(self):
        head = "shared n[0..1]: 0.., x[0..1]: 0..3\ncheck empty false\na -> b do "
        for assignments, advice in [("n[0] := n[0] - 2, n[0] := n[0] - 2", "write 'n[0] := n[0] - 4' in their place"),
                                    ("n[i] := n[i] + 1, n[1 - j] := n[1 - j] + 1 for i in 0..1, j in 0..1",
                                     "'n[0] := n[0] + 2', and leave it out here by the guard"),
                                    ("n[i] := 0, n[j] := 0 for i in 0..1, j in 0..1", None),
                                    ("n[i] := n[i], n[j] := n[j]", None), ("x[i] := x[j], x[j] := x[i]", None),
                                    ("x[i] := max(x[i], 1), x[j] := max(x[j], 1)", None)]:
            with self.subTest(assignments):
                found = [message for _, message in self.warnings(head + assignments)]
                self.assertEqual([message.endswith(advice) for message in found] if advice else found,
                                 [True] if advice else [])

    def test_a_cause_is_reported_once(self):
        for text in ["a -> b\nset S = {a: 1} & a = 2\ncheck S avoids b = 1\ncheck max b from S\n"
                     "check {a: 1} reaches true",
                     "a -> b\nb -> c\nset S = a = 1\ncheck S avoids b = 1\ncheck max b from S",
                     "a -> b\nb -> c\nset T = {c: 1}\ncheck {a: 2..} avoids T\ncheck {a: 3} ensures always !T",
                     "a -> b\na -> c : ?m\nb -> c : ?m\ncheck {a: *} reaches b >= 1"]:
            self.assertEqual(len(self.warnings(text)), 1, text)

    def test_a_cube_that_says_all_it_means_is_left_alone(self):
        for query in ["{a: 2} avoids {c: 2}", "{a: *} avoids {a: 0, b: 0, c: 2}", "{a: *} reaches {c: 1..}",
                      "{a: *} avoids {b: 1}"]:
            self.assertEqual(self.warnings("a -> b\nb -> c : sees b\ncheck " + query), [], query)

    def test_nothing_is_said_of_what_the_check_asks(self):
        guarded = "shared x: 0..1\na -> b\nb -> c if x = 1\nc -> error\nerror -> a\ncheck {a: *} "
        for text in [guarded + "avoids error >= 1", guarded + "ensures always error = 0",
                     "const BUG = 0\na -> error if BUG = 1\nerror -> a\ncheck {a: *} avoids error >= 1",
                     "a -> b\ncheck a = size ensures eventually b = size",
                     "a -> b\nb -> error : sees b\ncheck {a: 1} avoids error >= 1"]:
            self.assertEqual(self.warnings(text), [], text)

    def test_the_starts_of_checks_that_are_not_chosen_count(self):
        text = "a -> b\nc -> d\ncheck one: {a: *} reaches b >= 1\ncheck two: {c: *} reaches d >= 1"
        self.assertEqual(self.warnings(text, "--only", "one"), [])
