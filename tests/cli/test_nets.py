"""Nets beyond immediate observation, the dialects of their files, the contest's properties, and exports."""

import json
import re

from harness import DATA, MODELS, ROOT, CommandTest
from test_formats import REAL

FAULTS = ROOT / "tests" / "faults"
PROPERTIES = DATA / "tower-properties.xml"


def pnml(body, beside=""):
    return f'<pnml>{beside}<net id="n">{body}</net></pnml>'


MOVE = '<transition id="t"/><arc id="x" source="a" target="t"/><arc id="y" source="t" target="b"/>'
THREE_IN_A = '<place id="a" initialMarking="3"/>'


class Dialects(CommandTest):
    def count(self, text):
        result = self.recount("eval", "-", "post*(Initial)", "--json", "--engine", "native", input=text)
        self.assertEqual(result.stderr, "")
        return int(json.loads(result.stdout)["count"])

    def test_what_editors_add_does_no_harm(self):
        for name, count in (("tapaal-plain.tapn", 3), ("module.pnml", 2), ("pipe-tagged-place.xml", 1),
                            ("prom-names.pnml", 2), ("tina-wrapped.net", 3)):
            self.assertEqual(self.count((DATA / name).read_text()), count, name)
        plain = (DATA / "tapaal-plain.tapn").read_text()
        dots = plain.replace('"normal" weight="1"/>', '"normal" weight="1"><hlinscription/></arc>')
        self.assertEqual(self.count(dots), 3)
        for text in (dots.replace('isColored="false"', 'isColored="True"'),
                     plain.replace('usersort declaration="dot"', 'usersort declaration="Id"'),
                     plain.replace("<dot/>", "<cyclicenumeration/>").replace('isColored="false"', "")):
            self.assertIn("coloured", self.refused("-", input=text))

    def test_truth_values_in_any_case(self):
        text = (DATA / "pipe.xml").read_text()
        self.assertEqual(self.count(text.replace("false", "False", 1).replace("false", "FALSE")), 4)
        mixed = text.replace("false", "False", 1).replace("false", "True", 1)
        self.assertIn("other timing", self.refused("-", input=mixed))

    def test_capacities_and_inhibitors_bound_a_place(self):
        self.assertEqual(self.count(pnml(THREE_IN_A + '<place id="b"><capacity><value>2</value></capacity></place>'
                                         + MOVE)), 3)
        for arc, count in (('<arc source="b" target="t"><type value="Inhibitor"/></arc>', 2),
                           ('<arc source="b" target="t" type="tapnInhibitor" inscription="[0,inf)" weight="N"/>', 3),
                           ('<arc source="a" target="t"><arctype><text>inhibitor</text></arctype></arc>', 1),
                           ('<inhibitorArc source="b" target="t"/>', 2)):
            self.assertEqual(self.count(pnml(THREE_IN_A + '<place id="b"/>' + MOVE + arc,
                                             '<constant name="N" value="2"/>')), count, arc)

    def test_yasper_draws_an_inhibitor_from_the_transition(self):
        text = (FAULTS / "yasper-inhibitor.pnml").read_text()
        self.recount("-", "-q", "Initial avoids done >= 1", input=text)
        self.recount("-", "-q", "{wait: 1} reaches {done: 1}", input=text)
        self.assertIn("must begin at a place", self.refused("-", input=text.replace("epnml", "other")))

    def test_priorities_and_timing_in_tool_data_are_refused_like_others(self):
        text = (FAULTS / "priority.pnml").read_text()
        query = ("-", "-q", "Initial avoids slow >= 1")
        alike = text.replace("EXPONENTIAL", "IMMEDIATE").replace(">0<", ">1<")
        for same_rank in (alike, alike.replace("IMMEDIATE", "EXPONENTIAL")):
            self.assertIn("StochasticPetriNet is not read", self.recount(*query, input=same_rank, status=1).stderr)
        as_attributes = re.sub(r'><property key="(\w+)">(\w+)</property><property key="(\w+)">(\w+)</property>',
                               r' \1="\2" \3="\4">', text)
        for net, message in ((text, ":4:.*transition later has other timing.*priority"),
                             (as_attributes, ":4:.*other timing"),
                             (text.replace("EXPONENTIAL", "IMMEDIATE"), ":4:.*another priority"),
                             (text.replace("StochasticPetriNet", "Other"), ":4:.*another priority"),
                             (alike.replace("IMMEDIATE", "DETERMINISTIC"), ":3:.*distribution DETERMINISTIC"),
                             (alike.replace('"priority">1', '"weight">0.0'), ":3:.*weight that can be zero")):
            self.assertRegex(self.refused(*query, input=net), message)

    def test_formats_that_are_not_read_are_named(self):
        lola = (FAULTS / "lamp.lola").read_text()
        for name, text, format_name in (
            ("lamp.lola", lola, "LoLA's format"),
            ("lamp.net", lola.replace("{ a lamp }", "/* a */ // lamp"), "LoLA's format"),
            ("lamp", lola.replace("{ a lamp }", ""), "LoLA's format"),
            ("lamp.net", "|0|\n|\nf 0 2 0 1 0 0 0\noff 1 1.0 1.0 0.9 1.2 0\n", ".net file of GreatSPN"),
            ("lamp.PNPRO", '<project name="p"><gspn name="lamp"/></project>', "project of GreatSPN"),
            ("lamp.cpn", "<workspaceElements><cpnet/></workspaceElements>", "CPN Tools"),
            ("lamp.spped", '<Snoopy version="2"/>', "Snoopy"),
        ):
            self.assertRegex(self.refused(self.write(name, text)), f":1:1: .*looks like .*{format_name}.*PNML.*Tina")
        subprocess = pnml(THREE_IN_A + '<transition id="sub1"/>\n<page id="sub1"><net><place id="a"/></net></page>')
        self.assertRegex(self.refused("-", input=subprocess), ":2:.*subprocess of WoPeD.*reads one net")
        self.recount("eval", "-", "{PLACE: 1}", input="PLACE -> MARKING # ;")

    def test_tokens_may_come_and_go(self):
        self.assertEqual(self.count("pl a (2)\ntr fork a -> b c*2\ntr drop c ->"), 9)
        self.assertEqual(self.count("pl a\ntr feed a?-3 -> a"), 4)

    def test_a_reset_arc_in_every_spelling_comes_between_taking_and_giving(self):
        for arc in ('<arc source="a" target="t" type="reset"/>', '<resetArc source="a" target="t"/>',
                    '<arc source="a" target="t"><type value="Reset"/></arc>',
                    '<arc source="t" target="a" type="reset"/>',
                    '<arc source="a" target="t"><arctype><text>reset</text></arctype></arc>'):
            net = THREE_IN_A + '<place id="b"/>' + arc + MOVE
            self.recount("-", "-q", "post*(Initial) equals {a: 3} | {b: 1}", input=pnml(net))
            self.recount("-", "-q", "post*(Initial) equals {a: 3} | {a: 1, b: 1..}",
                         input=pnml(net + '<arc source="t" target="a"/>'))

    def test_tina_numbers_and_layout(self):
        for power, suffix in enumerate("KMGTPE", 1):
            self.recount("-", "-q", f"Initial equals {{a: {1000 ** power}}}", input=f"pl a (1{suffix})")
        self.assertIn("10^18", self.refused("-", input="pl a (2E)"))
        self.assertEqual(self.count("net n pl a (4) tr t a*2 -> b c nt n 1 {x}"), 3)
        self.assertEqual(self.count("net\nn\ntr\nt : label\n[0,w[ a # comment\n*2\n->\nb\nc\npl\na\n(4)"), 3)
        self.assertEqual(self.count("tr t a -> net\npl a (1)"), 2)
        self.assertIn("not 'lp'", self.refused("-", input="net n\nlp a"))

    def test_a_transition_without_arcs_is_always_enabled(self):
        self.recount("-", "-q", "Initial avoids deadlock", input="pl a (1)\ntr t a -> b\ntr idle")
        self.assertIn("needs no token", self.recount("eval", "-", "Initial", input="pl a\ntr idle").stderr)

    def test_a_transfer_is_a_reliable_broadcast(self):
        text = """vars Rules shared owned rules
            Rules >= 1, owned = 0 -> Rules' = Rules-1, shared' = shared+1;
            Rules >= 1 -> Rules' = Rules+shared+owned-1, shared' = 0, owned' = 1;
            init Rules >= 1, shared = 0, owned = 0 target owned >= 2 owned >= 1, shared >= 1"""
        self.recount("-", input=text)
        saved = self.recount(self.write("m.spec", text.replace(", owned = 0 ->", " ->")), "--json", status=1).stdout
        self.recount("replay", "m.spec", "-", input=saved)

    def test_peregrine_tuples_and_remainders(self):
        check, = self.checks(DATA / "peregrine-tuple-states.json", status=0)
        self.assertIn('"(1, 1)"', check["query"])
        parity = {"states": [0, 1, False, True], "initialStates": [0, 1], "trueStates": [1, True],
                  "transitions": [{"pre": [a, b], "post": [(a + b) % 2, a != b]} for a in (0, 1) for b in (0, 1)]
                  + [{"pre": [a, not a], "post": [a, bool(a)]} for a in (0, 1)]}
        for predicate, status in (("0*C[0] + 1*C[1] %=_2 1", 0), ("C[0] >= 0 && !(2*C[0] + -1*C[1] %=_2 0)", 0),
                                  ("C[0] + C[1] %=_2 1", 1)):
            self.recount("-", input=json.dumps({**parity, "predicate": predicate}), status=status)


class PlaceNames(CommandTest):
    def test_a_place_answers_to_its_name_and_json_keeps_the_id(self):
        path = DATA / "prom-names.pnml"
        self.assertRegex(self.recount(path, "-q", "Initial reaches n2 >= 1").stdout, "source\n.*sink")
        saved = self.recount(path, "-q", "Initial reaches sink >= 1", "-q", "Final equals {n2: 1}", "--json").stdout
        self.assertEqual(json.loads(saved)["checks"][0]["witness"]["end"]["agents"], {"n2": 1})
        self.recount("replay", path, "-", input=saved)

    def test_a_name_that_could_mean_something_else_is_not_used(self):
        text = (DATA / "prom-names.pnml").read_text()
        self.assertIn("unknown", self.refused("eval", "-", "sink >= 1", input=text.replace(">source<", ">sink<")))
        for name, query in (("n1", "Initial subset n1 = 1"), ("size", "Initial subset size = 1")):
            self.recount("-", "-q", query, input=text.replace(">sink<", f">{name}<"))


class Properties(CommandTest):
    def test_each_is_a_check_named_by_its_id(self):
        for net in ("contest.pnml", "tower.net"):
            checks = self.checks(DATA / net, "--properties", PROPERTIES, status=1)
            self.assertEqual([(check["name"], check["verdict"]) for check in checks],
                             [("top", "holds"), ("pyramid", "fails"), ("both", "fails"), ("busy", "holds"),
                              ("climbers", "holds")])
            self.assertEqual(checks[-1]["max"], 2)

    def test_on_a_net_that_adds_tokens(self):
        net = (DATA / "tower.net").read_text().replace("t2 ->", "t2*5 ->")
        checks = self.checks("-", "--properties", PROPERTIES, input=net, status=1)
        self.assertEqual([check.get("max", check["verdict"]) for check in checks],
                         ["holds", "fails", "fails", "holds", 6])

    def test_other_logics_and_slips_are_refused_by_name(self):
        for old, new, message in (("exists-path", "all-paths", ":3:.*in top: <finally> makes this a CTL or LTL"),
                                  ("conjunction", "until", ":9:.*<until> makes this an LTL formula"),
                                  ("integer-le", "integer-lt", ":4:.*<integer-lt> is not supported"),
                                  (">t2<", ">t3<", ":11:.*unknown transition 't3'"),
                                  (">mid<", ">mud<", ":7:.*unknown place 'mud'"),
                                  (">both<", ">top<", ":9:.*the same id"),
                                  (">1<", ">one<", ":4:.*natural number")):
            path = self.write("p.xml", PROPERTIES.read_text().replace(old, new))
            self.assertRegex(self.refused(DATA / "tower.net", "--properties", path), message)
        self.assertIn("--properties", self.refused(PROPERTIES))
        self.assertIn("is an input", self.refused(DATA / "tower.net", "--properties", path, "--report", path))

    def test_the_contests_answers(self):
        if not (REAL / "properties").is_dir():
            self.skipTest("the public nets are not part of the project")
        expected = dict(line.split() for line in (REAL / "properties" / "answers.txt").read_text().splitlines())
        found = {}
        for path in (REAL / "properties").glob("*.xml"):
            net = REAL / (path.name.split(".")[0] + ".pnml")
            for check in self.checks(net, "--properties", path, "--engine", "native"):
                found[check["name"]] = str(check.get("max", check["verdict"] == "holds")).upper()
        self.assertEqual(found, expected)


class Exports(CommandTest):
    def test_what_the_other_tool_would_misread_is_refused(self):
        for model, options, message in (
            ("a -> b\ncheck ({a: 1} | {b: 2}) avoids b >= 3", ["spec"], "one conjunction"),
            ("shared x: 0..1\na -> b\ncheck {a: 1, x: *} avoids b >= 3", ["spec"], "one conjunction"),
            ("a -> b\ncheck {a: 2} avoids b >= 4294967297", ["spec"], "32 bits"),
            ("a -> b\ncheck {a: 2000000000, b: 2000000000} avoids b >= 1", ["spec"], "32 bits"),
            ("a -> b if b = 0\ncheck {a: 2} avoids b >= 2", ["spec"], "rule a -> b if b = 0.*from above"),
            ("a -> b : !!m\na -> c : ?m\ncheck {a: 2} avoids b >= 2", ["pnml"], "rule a -> b : !!m.*reliable"),
            ("shared x: 0..\na -> b do x := 0\ncheck {a: 2} avoids b >= 2", ["pnml"], "rule a -> b do x := 0.*resets"),
            ("param N\na -> b if a > N\ncheck {a: 2} avoids b >= 2", ["spec"], "rule a -> b if.*compares counts"),
            ("param N\na -> b\ncheck {a: *} & size = N avoids b >= 2", ["spec"], "to be a cube"),
            ("param N\na -> b\ncheck {a: *} avoids b > N", ["promela", "--size", 2], "a bound on N.*-D"),
            ("() -> ()\ncheck true avoids false", ["spec"], "needs a state"),
            ("a -> a, a\ncheck {a: 2147483640} avoids a = 0", ["promela"], "32 bits"),
            ("a -> a, a\ncheck {a: 1} avoids a = 0", ["rbn"], "needs an rbn.*a -> a, a"),
            ("shared x: 0..\na -> b\ncheck {a: 1} avoids a = 0", ["asms"], "needs an rbn.*x"),
            ("a -> b\ncheck {a: 3} avoids b >= 1", ["promela", "--size", 9], "no member with 9 agents"),
            ("a -> b\ncheck a + b <= 3 avoids b >= 1", ["promela", "--size", 9], "no member with 9 agents"),
            ("a -> b\ncheck {a: 3} avoids b >= 1", ["pnml", "--size", 9], "no single member with 9 agents"),
        ):
            self.assertRegex(self.refused("export", "-", "--to", *options, input=model), message)

    def test_ensures_always_is_asked_as_avoids(self):
        for condition, status in (("b <= 1", 1), ("b = 0 | c >= 1", 1), ("c = 0", 0)):
            text = f"states a b c\na -> b\ncheck {{a: *}} ensures always {condition}"
            self.recount("-", input=self.recount("export", "-", "--to", "spec", input=text).stdout, status=status)
        text = "a -> b\ncheck {a: 0..2} ensures always a + b >= 1"
        self.recount("-", input=self.recount("export", "-", "--to", "spec", input=text).stdout)

    def test_shared_variables_and_meetings_come_back_from_a_spec(self):
        model = "shared lock: 0..2\na, a -> b, c if lock != 1 do lock := 1\nb -> a if c >= 2 do lock := 2\n"
        for target, status in (("c >= 2", 0), ("c >= 1 & lock != 0", 1), ("c >= 1 & lock != 1", 0), ("a = 0", 1)):
            text = f"{model}check {{a: *}} avoids {target}"
            self.recount("-", input=text, status=status)
            self.recount("-", input=self.recount("export", "-", "--to", "spec", input=text).stdout, status=status)


OPEN_EXAMPLES = {"work-pool": ["sound", "-DLATE=1"], "refcount": ["no_double_free", "-DATOMIC=0"],
                 "counter-barrier": ["apart", "-DEARLY=1"], "ben-or": ["locks_in", "-DHASTY=1", "-DN=3"],
                 "maximum": ["no_overshoot"], "bracha": ["totality", "-DSLACK=1", "-DN=3", "-DT=1", "-DF=1"]}


class OpenExports(CommandTest):
    """Agents that come and go, counters and parameters."""

    def exported(self, text, to, *options):
        return self.recount("export", "-", "--to", to, *options, input=text).stdout

    def spin(self, text, *options):
        """The assertion that is violated, if any."""
        self.write("m.pml", self.exported(text, "promela", *options))
        output = self.tool("spin", "-run", "-O0", "-m1000000", "-w16", "m.pml").stdout
        self.assertRegex(output, "errors: [01]")
        self.assertNotIn("too small", output)
        return "".join(re.findall(r"assertion violated (\S+) \(at", output))

    def test_every_export_gives_the_verdict(self):
        for rules, start, reached, avoided in (
            ("a -> b, b do x := x + 2\nb, b -> () do x := x - 3", "{a: 2}", "x = 1 & b >= 2", "x >= 5"),
            ("() -> b if N >= 2 do x := x - 1\na -> ()", "{a: 1, x: 2, N: 0..2}", "b >= 2", "b >= 3"),
            ("a, a -> c, c, b : !m\nb -> d : ?m\nc -> () : ?m", "{a: 4}", "d >= 1 & c >= 2", "d >= 2"),
            ("a -> b if x >= 2 do x := 1\nc -> () do x := x + 1", "{a: 3, c: 3}", "b >= 2", "b >= 3"),
            ("a -> b : !m do x := 0\nc -> d do x := x + 1\nd -> a : ?m", "{a: 1, c: 1}", "b >= 2", "b >= 3"),
            ("a -> b : !m if c >= 1\nc -> d\nd -> b : ?m", "{a: 1, c: 2}", "b >= 2", "b >= 3"),
        ):
            declared = "states a b c d\nshared x: 0..\n" + ("param N\n" if "N" in rules else "")
            for target, status in ((reached, 1), (avoided, 0)):
                text = f"{declared}{rules}\ncheck {start} avoids {target}"
                with self.subTest(text):
                    for model in (text, self.exported(text, "recount"), self.exported(text, "spec")):
                        self.recount("-", "--engine", "native", input=model, status=status)
                    if not re.search(r":= \d", rules):
                        self.recount("-", "--engine", "native", "-q", f"Initial avoids {target}",
                                     input=self.exported(text, "pnml"), status=status)
                    self.assertEqual(self.spin(text), "0" if status else "")
                    self.assertEqual(self.tool("z3", "-in", input=self.exported(text, "chc")).stdout,
                                     "unsat\n" if status else "sat\n")

    def test_the_examples_keep_their_bugs(self):
        for name, (check, *constants) in OPEN_EXAMPLES.items():
            text = (MODELS / f"{name}.rbn").read_text()
            for flat in ([], ["--flat"]):
                with self.subTest(name=name, flat=flat):
                    again = self.exported(text, "recount", *constants, *flat)
                    self.recount("-", "--only", check, input=again, status=1)

    def test_promela_takes_linear_guards_and_asserts_a_bound_on_what_grows(self):
        barrier = (MODELS / "counter-barrier.rbn").read_text()
        self.assertEqual([self.spin(barrier, "-DN=3", f"-DEARLY={early}") for early in (0, 1)], ["", "0"])
        text = "shared x: 0.. = 5\na -> b if x > a + 2*b\n() -> ()\ncheck {a: *} avoids b >= 3"
        self.assertEqual([self.spin(text, "--size", size) for size in (3, 4)], ["0", ""])
        self.assertIn("<=100001", self.spin("a -> a, a\ncheck {a: 1} avoids a = 0"))

    def test_spin_finds_the_target_behind_named_guards_and_large_counts(self):
        for text in ((FAULTS / "promela-named-guards.rbn").read_text(), (FAULTS / "promela-reset.rbn").read_text(),
                     "a -> b : !!m\nc -> d : ?m\ncheck {a: 1, c: 20000} avoids d = 20000",
                     "states a b\ncheck {a: 0..30000} avoids a = 20001"):
            self.write("m.pml", self.exported(text, "promela"))
            self.assertIn("assertion violated 0", self.tool("spin", "-run", "-O0", "-w16", "m.pml").stdout, text)

    def test_spin_takes_a_rule_or_a_target_without_any_condition(self):
        for text in ("a -> b\ncheck {a: 1} avoids true", "shared x: 0..1\nstates a\n() -> () do x := 1\n"
                     "check {a: 1} avoids x = 1"):
            self.assertEqual(self.spin(text), "0")

    def test_the_command_in_a_promela_comment_finds_what_a_deep_search_misses(self):
        model = "a -> a, 1000*b\na -> c\ncheck {a: 1} avoids c >= 1"
        self.assertIn("<=100001", self.spin(model))
        command = re.search(r"spin (-run .*) FILE", self.exported(model, "promela"))[1].split()
        self.assertIn("assertion violated 0", self.tool("spin", *command, "-O0", "-w16", "m.pml").stdout)

    def test_ensures_always_keeps_a_start_without_agents_just_if_it_counts(self):
        for rule, answer in (("() -> a do x := x + 1", "unsat\n"), ("() -> () if a = 0 do x := x + 1", "sat\n")):
            text = f"states a\nshared x: 0..\n{rule}\ncheck {{a: 0}} ensures always x = 0"
            self.recount("-", input=text, status=int(answer != "sat\n"))
            self.assertEqual(self.tool("z3", "-in", input=self.exported(text, "chc")).stdout, answer)


class Witnesses(CommandTest):
    MODEL = """shared x: -1..1 = 0
        shared lock: {free, taken}
        a, a, a -> b, c, c if x = 1 do lock := taken
        a, a, a -> b, c, c if x = 0 do lock := taken
        b -> d : !!go do x := -1
        c -> d : ?go
        check {a: *} avoids x = -1
        """

    def test_a_step_is_valid_if_any_rule_that_fits_allows_it(self):
        path = self.write("m.rbn", self.MODEL)
        saved = json.dumps(self.checks(path, status=1)[0]["witness"])
        self.assertIn("2 steps", self.recount("replay", path, "-", input=saved).stdout)
        for old, new, status, message in (('"x": 0', '"x": -1', 1, "guard"), ('"!!go"', '"!go"', 1, "no rule"),
                                          ('"writes": {"x": -1}', '"writes": {"x": 1}', 1, "no rule"),
                                          ('"x": 0', '"x": 2', 2, "unknown value"),
                                          ('"x": 0, ', "", 2, "x is missing")):
            result = self.recount("replay", path, "-", input=saved.replace(old, new, 1), status=status)
            self.assertIn(message, result.stdout + result.stderr)

    def test_those_of_the_open_examples_are_replayed(self):
        for name, (check, *constants) in OPEN_EXAMPLES.items():
            saved = self.recount(MODELS / f"{name}.rbn", "--only", check, *constants, "--json", status=1).stdout
            self.assertIn("step", self.recount("replay", MODELS / f"{name}.rbn", "-", *constants, input=saved).stdout)

    def test_the_new_values_of_counters_tell_rules_apart(self):
        path = self.write("m.rbn", """param N
            shared x: 0..
            () -> a do x := x + 1
            () -> a do x := x + 2
            a -> b, b : !m if x > N do x := 0
            a -> b, b : !m if x > N do x := 1
            a -> () : ?m
            b -> () : sees b do x := x - 1
            """)
        saved = json.dumps({"start": {"agents": {}, "shared": {"N": 5, "x": 0}}, "steps": [
            {"from": None, "to": "a", "writes": {"x": 6}, "times": 3},
            {"from": "a", "to": "b", "partners": [{"from": None, "to": "b"}], "action": "!m", "writes": {"x": 1},
             "receivers": [{"from": "a", "to": None, "count": 1}]},
            {"from": "b", "to": None, "action": "sees b", "writes": {"x": 0}}],
            "end": {"agents": {"a": 1, "b": 1}, "shared": {"N": 5, "x": 0}}})
        self.assertIn("3 steps", self.recount("replay", path, "-", input=saved).stdout)
        for old, new, status, message in (
            ('"x": 6', '"x": 3', 1, "guard"), ('"x": 6', '"x": 5', 1, "no rule () -> a that takes x from 0 to 5"),
            ('"x": 1', '"x": 0', 1, "takes x from 0 to 0"), ('"writes": {"x": 6}, ', "", 1, "writes no counter"),
            ('"x": 6', '"N": 6', 1, "takes N from 5 to 6"), ('"times": 3', f'"times": {2 ** 63 - 2}', 1, "no rule"),
            ('"from": "b"', '"from": null', 1, "no rule () -> ()"), ('"from": "b"', '"from": "x"', 1, "no state x"),
            ('[{"from": "a"', '[{"from": null', 1, "no rule"), ('[{"from": "a"', '[{"from": "x"', 1, "no state x"),
            ('"from": null, ', "", 2, 'needs the key "from"'), ('"agents": {}', '"agents": {"x": 0}', 2, "no state"),
            ('"N": 5, ', "", 2, "N is missing"), ('"x": 0', '"x": null', 2, "natural number"),
            ('"x": 6', '"x": -6', 2, "natural number"),
            ('"agents": {}', f'"agents": {{"a": {2 ** 63 - 2}}}', 1, "63 bits"),
        ):
            result = self.recount("replay", path, "-", input=saved.replace(old, new, 1), status=status)
            self.assertIn(message, result.stdout + result.stderr)
