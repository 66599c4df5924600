"""Families of models at any size, each with its known answers."""

import random
from dataclasses import dataclass, field
from typing import Callable, Optional


@dataclass
class Check:
    name: str
    query: str
    expected: Optional[str] = None  # "holds", "fails", "positive 3" or "negative 6"
    agents: Optional[int] = None  # in the smallest witness


@dataclass
class Model:
    comment: str
    kind: str
    states: list[str]
    rules: list[str]
    checks: list[Check]
    declarations: list[str] = field(default_factory=list)

    def text(self, shuffle: Optional[int] = None) -> str:
        """The model file. With a seed for `shuffle`, states and rules come in a random order."""
        states, rules = list(self.states), list(self.rules)
        if shuffle is not None:
            mixer = random.Random(shuffle)
            mixer.shuffle(states)
            mixer.shuffle(rules)
        lines = [f"# {self.comment}", f"model {self.kind}", "states " + " ".join(states)]
        lines += self.declarations + rules + [""]
        for check in self.checks:
            agents = "" if check.agents is None else f", {check.agents} agent" + "s" * (check.agents != 1)
            expected = "" if check.expected is None else f"  # expect {check.expected}{agents}"
            lines.append(f"check {check.name}: {check.query}{expected}")
        return "\n".join(lines) + "\n"


def ladder(n: int) -> Model:
    rules = [rule for i in range(1, n) for rule in (f"s{i} -> s{i} : !m{i}", f"s{i} -> s{i + 1} : ?m{i}")]
    checks = [
        Check("short", f"{{s1: 0..{n - 1}}} avoids s{n} >= 1", "holds"),
        Check("top", f"{{s1: *}} reaches s{n} >= 1", "holds", n),
        Check("sure", f"cutoff {{s1: *}} to s{n} >= 1", f"positive {n}", 1 if n > 1 else None),
    ]
    states = [f"s{i}" for i in range(1, n + 1)]
    return Model(f"The sender stays behind on every rung, so the top needs {n} agents.", "rbn", states, rules, checks)


def tower(n: int) -> Model:
    rules = [f"s{i} -> s{i + 1} : sees s{i}" for i in range(1, n)]
    rules += [f"s{i} -> s{n} : sees s{n}" for i in range(1, n)]
    checks = [
        Check("right", f"computes s1 >= {n}", "holds"),
        Check("off_by_one", f"computes s1 >= {n + 1}", "fails", n),
    ]
    comment = f"The tower protocol for x >= {n} (Esparza, Raskin and Weil-Kennedy, Petri Nets 2019)."
    return Model(comment, "io", [f"s{i}" for i in range(1, n + 1)], rules, checks, ["input s1", f"accept s{n}"])


def counter(n: int) -> Model:
    states, rules = ["tok", "sent"], ["tok -> sent : !m1"]
    for i in range(1, n + 1):
        states += [f"a{i}", f"b{i}", f"c{i}"]
        rules += [f"a{i} -> b{i} : ?m{i}", f"b{i} -> c{i} : ?m{i}", f"c{i} -> a{i} : !m{i + 1}"]
    digits = ", ".join(f"a{i}: 1" for i in range(1, n + 1))
    checks = [
        Check("short", f"{{tok: 0..{2**n - 1}, {digits}}} avoids c{n} >= 1", "holds"),
        Check("enough", f"{{tok: *, {digits}}} reaches c{n} >= 1", "holds", 2**n + n),
    ]
    comment = f"A binary counter: level {n} needs 2^{n} tokens (Balasubramanian and Weil-Kennedy, GandALF 2021)."
    return Model(comment, "rbn", states, rules, checks)


def filter_rules(n: int, value: str, states: list[str]) -> list[str]:
    """From states[i] an agent goes on if it reads value i, or writes that and starts again."""
    rules = []
    for i in range(n):
        rules.append(f"{states[i]} -> {states[0]} : write {value}{i}")
        rules.append(f"{states[i]} -> {states[i + 1]} : read {value}{i}")
    return rules


def register_filter(n: int) -> Model:
    states = [f"s{i}" for i in range(n + 1)]
    check = Check("sure", f"cutoff {{s0: *}} to s{n} >= 1", f"positive {n}", 1 if n > 1 else None)
    comment = f"A filter that takes {n} agents to pass (Bouyer, Markey, Randour, Sangnier and Stan, ICALP 2016)."
    values = "values " + " ".join(f"v{i}" for i in range(n))
    return Model(comment, "asms", states, filter_rules(n, "v", states), [check], [values])


def late_failure(n: int) -> Model:
    counting = [f"v{i}" for i in range(n + 1)]
    filtering = [f"f{i}" for i in range(n + 1)]
    sieve = [f"s{i}" for i in range(n + 1)]
    states = ["init", "tok", "sent", "sink", "fin"] + sieve
    rules = ["init -> tok : read start", "tok -> sent : write v1", "sent -> sink : read halt"]
    rules += [f"sent -> fin : read {value}" for value in ["start"] + counting + filtering]
    for i in range(1, n + 1):
        a, b, c, d = level = [f"{letter}{i}" for letter in "abcd"]
        states += level
        rules += [f"init -> {a} : read start", f"{a} -> {b} : read v{i}", f"{b} -> {c} : write v0"]
        rules += [f"{c} -> {d} : read v{i}", f"{d} -> {a} : write v{i + 1}" if i < n else f"{d} -> s0 : write halt"]
        others = ["start"] + [f"v{j}" for j in range(1, n + 1) if j != i]
        rules += [f"{state} -> fin : read {value}" for state in (a, c) for value in others]
        rules += [f"{state} -> s0 : read {value}" for state in level for value in ["halt"] + filtering]
    rules += filter_rules(n + 1, "f", sieve + ["fin"])
    size = n + 2**n
    check = Check("sure", "cutoff {init: *} to fin >= 1", f"negative {size}", size)
    comment = f"Right below {size} agents, wrong from there on (Bouyer et al., ICALP 2016)."
    values = "values " + " ".join(["start"] + counting + filtering + ["halt"])
    return Model(comment, "asms", states, rules, [check], [values])


def random_network(n: int, seed: int = 0) -> Model:
    """Three rules a state. Early rules leave early states, so that much of the network can be reached."""
    dice = random.Random(seed)
    rules = []
    for k in range(3 * n):
        source, target = dice.randrange(min(n, k // 2 + 2)), dice.randrange(n)
        mark = dice.choices(["!", "?", ""], [3, 6, 1])[0]
        action = f" : {mark}m{dice.randrange(max(n // 2, 1))}" if mark else ""
        rules.append(f"q{source} -> q{target}{action}")
    check = Check("sure", f"cutoff {{q0: *}} to q{n - 1} >= 1")
    return Model(f"A random network, seed {seed}.", "rbn", [f"q{i}" for i in range(n)], rules, [check])


def random_cubes(n: int, seed: int = 0) -> Model:
    """A small model of any kind with up to n states, and a question from one cube to another."""
    dice = random.Random(seed)
    kind = dice.choice(["rbn", "asms", "io"])
    states = [f"q{i}" for i in range(dice.randint(min(2, n), n))]
    verbs = {"rbn": ["!", "?", "?"], "asms": ["read ", "write "], "io": ["sees "]}[kind]
    rules = []
    for _ in range(dice.randint(len(states), 3 * len(states))):
        action = f" : {dice.choice(verbs)}{dice.choice(states if kind == 'io' else ['a', 'b', 'c'])}"
        rules.append(f"{dice.choice(states)} -> {dice.choice(states)}{action if dice.random() < 0.9 else ''}")

    def cube() -> str:
        ranges = ["*", "*", "*", "1", "2", "3", "0..2", "1..4", "1..", "2.."]
        return "{" + ", ".join(f"{state}: {dice.choice(ranges)}" for state in states if dice.random() < 0.6) + "}"

    checks = [Check("cubes", f"{cube()} reaches {cube()}")]
    return Model(f"Random cubes, seed {seed}.", kind, states, rules, checks, ["values a b c"] * (kind == "asms"))


def hardness(network: list[tuple[str, str, str]], start: list[str], goal: str, sure: Optional[bool]) -> Model:
    """The three-stage reduction of Balasubramanian, Guillou and Weil-Kennedy (FoSSaCS 2022, appendix).

    The result has a positive cut-off exactly if, in `network`, the agents `start` almost surely cover `goal`.
    A rule of the network is its source, its target and its action.
    """
    n = len(start)
    originals = sorted({state for rule in network for state in rule[:2]} | set(start) | {goal})
    waiting = ["init"] + [f"wait{i}" for i in range(1, n + 1)]
    states, rules = waiting + ["fin"], []
    for i, first in enumerate(start, 1):
        states += [f"{state}.{i}" for state in originals]
        # One copy of the network for each agent.
        rules += [f"{source}.{i} -> {target}.{i} : {action}" for source, target, action in network]
        rules.append(f"{goal}.{i} -> fin : !won")
        # The agents choose their copies, and two in one copy win at once.
        rules.append(f"init -> {first}.{i} : !chosen")
        for state in originals:
            rules += [f"{state}.{i} -> {state}.{i} : !clash{i}", f"{state}.{i} -> fin : ?clash{i}"]
        # Spare agents can retire once they have heard from every copy.
        rules += [f"{first}.{i} -> {first}.{i} : !here{i}", f"{waiting[i - 1]} -> {waiting[i]} : ?here{i}"]
        if i < n:
            rules.append(f"{waiting[i]} -> init : !back")
    expected = None if sure is None else "holds" if sure else "fails"
    check = Check("sure", "cutoff {init: *} to fin >= 1", expected)
    return Model(f"The hardness construction for {n} agents.", "rbn", states, rules, [check])


def hardness_of_ladder(n: int, rungs: int) -> Model:
    network = [(f"r{i}", f"r{i}", f"!m{i}") for i in range(1, rungs)]
    network += [(f"r{i}", f"r{i + 1}", f"?m{i}") for i in range(1, rungs)]
    return hardness(network, ["r1"] * n, f"r{rungs}", n >= rungs)


FAMILIES: dict[str, Callable[[int, int], Model]] = {
    "ladder": lambda n, seed: ladder(n),
    "tower": lambda n, seed: tower(n),
    "counter": lambda n, seed: counter(n),
    "filter": lambda n, seed: register_filter(n),
    "late-failure": lambda n, seed: late_failure(n),
    "random": random_network,
    "random-cubes": random_cubes,
    "hardness-positive": lambda n, seed: hardness_of_ladder(n, n),
    "hardness-negative": lambda n, seed: hardness_of_ladder(n, n + 1),
}
