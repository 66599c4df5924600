"""Whatever an error suggests is run. test_habits.py has the mistakes that draw the suggestions."""

import re
import shlex

from harness import ROOT, CommandTest
from test_habits import MODEL, TYPED

# What a message quotes without suggesting it as a text to run: single words and signs are told by their form.
PHRASES = {"leads to", "always eventually", "eventually always", "at least", "at most", "B follows every A",
           "recount simulate", "count(inside)", "init 2"}
PLACEHOLDERS = {"START": "Start", "GOAL": "A", "SAFE": "A", "BAD": "A", "P leads to Q": "A leads to B",
                ":= ...": ":= 1", "...": "x = 1"}
# A suggestion is a statement or a part of one, and may declare a name or use it.
FRAMES = ["{}", "check {}", "set Fresh = {}", "idle -> inside {}", "idle -> inside do {}", "{} idle", "{} -> idle",
          "shared fresh: 0..3 {}", "check Start ensures {}", "check Start {}", "idle -> inside : {}"]
MODELS = [MODEL + "idle -> done\nidle -> error\nyes -> idle\n", "", "shared b: 0..1\nshared c: 0..\nidle -> inside\n",
          "shared x, y: 0..\n", "const N = 3\nstates a[1..N]\n"]


def advice_in_the_table():
    """Each text of habits.cpp, as a pattern."""
    source = re.sub(r'"\s*\n\s*"', "", (ROOT / "src/language/advice/habits.cpp").read_text())
    texts = re.findall(r'string_view \w+ =\s*"(.*)";', source) + re.findall(r'\{\w+, "[^"]*",\s*"(.*)"\},', source)
    return [".+".join(re.escape(part.replace("{{", "{").replace("}}", "}")) for part in re.split(r"\{\d\}", text))
            for text in texts]


class Suggestions(CommandTest):
    def message(self, text):
        return self.refused("-", input=text).splitlines()[0].split(": error: ")[1]

    def runs(self, suggestion):
        for placeholder, text in PLACEHOLDERS.items():
            suggestion = suggestion.replace(placeholder, text)
        for model in MODELS:
            for frame in FRAMES:
                text = model + frame.format(suggestion) + "\ncheck last: empty false"
                if self.recount("-", "--engine", "native", input=text, status=(0, 1, 2)).returncode != 2:
                    return True
        return False

    def test_every_advice_is_drawn_and_what_it_quotes_runs(self):
        messages = {self.message(MODEL + typed.replace("‸", "")) for typed, _, _ in TYPED}
        patterns = advice_in_the_table()
        self.assertGreater(len(patterns), 60)
        self.assertEqual([each for each in patterns if not any(re.fullmatch(each, text) for text in messages)], [])
        quoted = {text for message in messages for text in re.findall(r"(?<!\w)'(.+?)'(?!\w)", message)}
        suggestions = sorted(text for text in quoted - PHRASES if " " in text or "*" in text or "{" in text)
        self.assertGreater(len(suggestions), 50)
        self.assertEqual([text for text in suggestions if not self.runs(text)], [])
        self.assertFalse(self.runs("idle -> inside when x = 0"))

    def test_a_cutoff_of_reaches_points_to_the_sizes_from_which_a_run_exists(self):
        self.write("FILE", "states a q' c\n3*a -> 3*q'\n")
        for start, sizes in [("{a: *}", [[3, None]]), ("{a: 1} | {a: 4} | {c: 5}", [[4, 4]]),
                             ("exists n in 2..5: {a: n}", [[3, 5]]), ("{c: *}", [])]:
            with self.subTest(start):
                error = self.refused("FILE", "-q", f"cutoff {start} reaches q' >= 1 | c = 9 & a = 1").splitlines()[0]
                program, *arguments = shlex.split(error.split("use: ")[1])
                self.assertEqual((program, self.json(*arguments)["sizes"]), ("recount", sizes))
                self.checks("FILE", "-q", re.search(r"as in '(.*)'; for", error)[1])

    def test_a_cutoff_of_avoids_points_to_the_same_question_for_each_size(self):
        model = "3*a -> 3*b\n"
        error = self.refused("-", "-q", "cutoff {a: *} avoids b = 3 | b = 6", input=model)
        [check] = self.checks("-", "-q", re.search(r"write '(.*)'", error)[1], input=model)
        self.assertEqual((check["verdict"], check["cutoff"]["value"]), ("fails", 3))

    def test_the_suggestions_for_a_name_of_the_wrong_kind(self):
        head = "states a b[1..3]\n"
        for typed, quote, mended in [
                ("param N = 3", "'& N >= 1'", "param N\ncheck {a: *} & N >= 1 avoids b >= 1"),
                ("param N\nset S = {a: N}", "'{a: *} & a = N'", "param N\nset S = {a: *} & a = N"),
                ("param N\nshared x: 0..N", "'const N = 3'", "const N = 3\nshared x: 0..N"),
                ("shared x: 1..3\na -> b[x]", "'if x = v'", "shared x: 1..3\na -> b[v] if x = v"),
                ("param N\na -> a do N := 1", "'shared N: 0..'", "shared N: 0..\na -> a do N := 1"),
                ("shared x: 1..", "'shared x: 0.. = 1'", "shared x: 0.. = 1"),
                ("check a reaches true", "{a: *}", "check {a: *} reaches true"),
                ("check true reaches b", "b >= 1", "check true reaches b >= 1"),
                ("a -> a : !m[k]", "'for k in 1..3'", "a -> a : !m[k] for k in 1..3")]:
            with self.subTest(typed):
                self.assertIn(quote, self.message(head + typed))
                self.assertIn(quote.strip("'"), mended)
                self.checks("-", input=head + mended + "\ncheck last: empty false")
        self.assertIn("-D N=3", self.message(head + "param N = 3"))
        self.assertNotIn("-D", self.message(head + "param N[1..2] = 3"))
