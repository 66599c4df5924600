"""Small files whose export, or whose rules, would fill the memory. Each is refused by a limit, or is read cheaply."""

import resource

from harness import CommandTest

TERMS = "more than 10000000 states, values, conditions and arcs, which is the limit"
CHECK = "\ncheck {s[0]: 1} avoids s[1] >= 1"


def places(count):
    return [f"p{i}" for i in range(count)]


class Case(CommandTest):
    def tearDown(self):
        """Sanitizers take a few times the memory of a plain build, and still stay below this."""
        gibibytes = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 2 ** 20
        self.assertLess(gibibytes, 2)


class Exports(Case):
    def assert_refused(self, text, formats, message):
        for to in formats:
            with self.subTest(to=to, text=text[:80]):
                self.assertRegex(self.refused("export", self.write("m.rbn", text), "--to", to), f"m.rbn:.*{message}")

    def test_each_rule_repeats_its_named_guard(self):
        self.assert_refused("states s[0..9], t[1..30000]\nshared x: 0..1\nset G = t >= 1\n"
                            "s[i] -> s[j], t[k] if G for i in 0..9, j in 0..9, k in 1..100" + CHECK,
                            ["promela", "chc"], TERMS)

    def test_each_broadcast_repeats_its_receptions(self):
        self.assert_refused("states s[0..69]\ns[i] -> s[j] : !m\ns[i] -> s[j] : ?m" + CHECK, ["promela", "chc"], TERMS)

    def test_each_value_is_a_place(self):
        self.assert_refused("states s[0..1]\nshared x[1..20000]: 0..99999" + CHECK, ["pnml", "spec", "promela"],
                            TERMS)

    def test_each_combination_of_values_is_a_target(self):
        self.assert_refused("shared x[1..40]: 0..2\na -> b\ncheck {a: 1} avoids forall i in 1..40: x[i] != 0", ["spec"],
                            TERMS)

    def test_each_transition_repeats_the_text_of_its_rule(self):
        self.assert_refused(f"shared x: 0..99999\na -> b : !{'m' * 100000} do x := 0\ncheck {{a: 1}} avoids b >= 1",
                            ["spec"], "larger than 512 MiB, which is the limit")

    def test_each_written_value_is_offered_to_each_value(self):
        self.assert_refused("shared x: 0..9999\na -> b do x := i for i in 0..9999", ["rbn"],
                            "more than 12000000 rules, which is the limit")

    def test_counts_that_overflow_are_bad_input_with_a_place(self):
        text = "states s[0..19]\ncheck {s: 0..1000000000000000000} avoids s[1] >= 1"
        for to in ("promela", "pnml"):
            self.assertRegex(self.refused("export", "-", "--to", to, "--size", 1, input=text), ":2:.*63 bits")

    def test_a_rule_that_a_net_cannot_carry_has_a_place(self):
        self.assert_refused("a -> b\nb -> a if a = 0", ["pnml", "spec"], "2:1: .*from above")


class Simulation(Case):
    def test_the_start_counts_towards_the_memory_limit(self):
        result = self.recount("simulate", "-", "--from", "{a: 1}", "--to", "b >= 1", "--memory", 100, status=3,
                              input="a -> b\nshared x[1..20000]: 0..99999")
        self.assertIn("memory limit", result.stderr)


class Nets(Case):
    def test_a_transition_without_tokens_is_a_rule_for_each_place(self):
        inhibited = "tr t " + " ".join(name + "?-1" for name in places(20000)) + " ->"
        self.assertRegex(self.refused(self.write("m.net", inhibited)),
                         "m.net:1:4: .*transition t becomes 20000 rules.*5000000 movers and conditions")
        idle = "".join(f"pl {name}\ntr t{name}\n" for name in places(20000))
        self.assertRegex(self.refused(self.write("m.net", idle)), "m.net:.*which is the limit")

    def test_tokens_taken_from_a_transfer_are_a_rule_for_each_choice(self):
        rule = "a >= 0 -> a' = a+b-16, b' = 0;\n"
        self.assertRegex(self.refused(self.write("m.spec", f"vars a b rules\n{rule * 1000}init a = 1")),
                         "m.spec:6:1: .*rule 5 becomes 65537 rules.*which is the limit")
        self.assertIn("more than 100000 ways", self.refused("-", input=f"vars a b rules {rule}".replace("16", "17")))

    def test_a_wide_transition_with_a_reset_is_one_rule(self):
        names = places(20000)
        updates = ", ".join(f"{name}' = {name}-1" for name in names)
        text = f"vars x {' '.join(names)} rules true -> {updates}, x' = 0; init x = 1"
        model = self.recount("export", "-", "--to", "recount", input=text).stdout
        self.assertIn(", ".join(names) + " -> () : !!transfer1\n", model)
