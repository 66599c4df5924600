"""Other tools' files, files as people save them, and names that could be taken for syntax."""

import json
import os
import re
import unicodedata
import xml.etree.ElementTree as ElementTree
from pathlib import Path

from harness import CASES, DATA, ROOT, CommandTest
from suites import CONTEST

NETS = ["contest.pnml", "tapaal.xml", "pipe.xml", "tower.spec", "tower.net", "tower.rbn"]
REAL = Path(os.environ.get("RECOUNT_REAL_FILES", ROOT.parent / "shared" / "real"))


class Readers(CommandTest):
    def model_of(self, path, *options):
        return self.recount("export", path, "--to", "recount", *options).stdout

    def test_every_dialect_gives_the_same_net(self):
        for name in NETS:
            with self.subTest(name):
                self.assertIn("low -> mid : sees low\nmid -> café : sees mid\n", self.model_of(DATA / name))
                result = self.recount(DATA / name, "-q", "Initial equals {low: 3}")
                self.assertEqual(result.stderr, "")
                self.assertEqual(self.model_of(self.write("unnamed", (DATA / name).read_text())),
                                 self.model_of(DATA / name))

    def test_the_format_can_be_forced(self):
        self.assertIn("expected 'vars'", self.refused(DATA / "tower.rbn", "--format", "spec"))

    def test_spec_targets_are_alternatives_and_unlisted_variables_are_free(self):
        self.recount(DATA / "tower.spec", "-q", "Target equals café >= 2 | mid >= 1 & low = 0")
        self.assertEqual(self.checks(DATA / "tower.spec")[0]["query"], "Initial avoids Target")
        self.recount("-", "-q", "Initial equals a = 1", input="vars a b rules init a = 1 target b >= 1")
        result = self.recount("-", input="vars a b rules -> a'=a-1, b'=1+b; init a=1, b=0 target b>=2")
        self.assertIn("subtracts more than its guard", result.stderr)

    def test_peregrine_protocols_bring_their_predicate(self):
        for path in (DATA / "tower.json", CASES / "flock.json"):
            self.assertEqual(self.checks(path, status=0)[0]["confirmation"], "proved")
            self.assertIn("min-size 2", self.model_of(path))

    def test_in_a_peregrine_predicate_a_number_is_never_a_state(self):
        text = (DATA / "tower.json").read_text().replace("low", "1").replace("mid", "3")
        self.recount("-", input=text.replace("C[1] >= 3", "3 <= C[1]"))
        self.recount("-", input=text.replace("C[1] >= 3", "C[1] + 1 >= 4"))

    def test_what_changes_the_meaning_is_refused_with_its_line(self):
        for name, old, new, message in [
            ("contest.pnml", "<text>2</text>", "<text>two</text>", ":8:.*expected a natural number"),
            ("contest.pnml", "<text> 3 </text>", "<value><text>3</text></value>", ":5:.*expected a natural number"),
            ("contest.pnml", " 3 ", "1,000", ":5:.*expected a natural number, not '1,000'"),
            ("contest.pnml", "<inscription>", '<inscription value="2">', ":8:.*not '2 2'"),
            ("contest.pnml", "<inscription><text>2</text>", '<inscription weight="2">', ":8:.*not 'weight=...'"),
            ("contest.pnml", 'id="a2"', 'id="a2" type="inhibitor"', ":9:.*must begin at a place"),
            ("contest.pnml", 'target="low"', 'target="lo"', ":9:.*no place or transition has the id lo"),
            ("contest.pnml", "ptnet", "symmetricnet", ":3:.*coloured"),
            ("contest.pnml", '<transition id="t1"/>', '<transition id="t1"><delay/></transition>', ":7:.*timing"),
            ("contest.pnml", "<graphics>", "<fuel>3</fuel><graphics>", ":6:.*<fuel> is not supported"),
            ("contest.pnml", "</net>", "</net><net/>", "more than one net"),
            ("contest.pnml", "</pnml>", "", "not well-formed"),
            ("tapaal.xml", "[0,inf)", "[2,5]", ":8:.*a time interval"),
            ("tapaal.xml", "&lt; inf", "&lt;= 3", ":3:.*a time invariant"),
            ("tapaal.xml", "<inputArc", "<transportArc", ":11:.*transportArc"),
            ("tapaal.xml", 'priority="0"', 'priority="2"', ":7:.*priority"),
            ("pipe.xml", '<type value="normal"/>', '<type value="flush"/>', ":9:.*flush"),
            ("contest.pnml", 'id="a1"', 'id="a1" type="reset"', ":8:.*reset arc.*weight above 1"),
            ("pipe.xml", "<capacity><value>0", "<capacity><value>2", ":4:.*more tokens than its capacity"),
            ("pipe.xml", "Default,3", "Default,3,Red,1", ":4:.*coloured"),
            ("pipe.xml", "<timed><value>false", "<timed><value>true", ":8:.*other timing"),
            ("pipe.xml", "2.5", "#(mid)", ":8:.*rate"),
            ("tower.spec", "mid' = mid+1", "mid' = mid+low", ":5:.*rule 1 copies the tokens of low"),
            ("pipe.xml", "<timed><value>false", "<timed><value>never", ":7:.*expected true or false"),
            ("pipe.xml", "<tagged><value>false", "<tagged><value>TRUE", ":10:.*a tag"),
            ("tower.spec", "café = 1\n", "café = 1 target mid >= 1", ":15:.*the end of the file"),
            ("tower.net", "mid?2", "mid!-2", ":5:.*transition t2.*stopwatch"),
            ("tower.net", "[0,w[", "[1,3]", ":4:.*transition t1 has a time interval"),
            ("tower.net", "pl low (3)", "pr t1 > t2", ":3:.*priorities"),
            ("tower.json", '["mid", "low"]', '["mid"]', ":5:.*transition t1 does not keep"),
            ("tower.json", "C[low] >= 3", "C[low] >= C[top]", ":12:.*in the predicate"),
            ("tower.json", '["low", "mid",', '["low", "low", "mid",', ":3:.*listed twice"),
            ("tower.json", '"title"', '"precondition"', ":2:.*precondition"),
            ("tower.json", '"title"', '"states"', ":3:.*given twice"),
        ]:
            with self.subTest(new):
                path = self.write(name, (DATA / name).read_text().replace(old, new, 1))
                self.assertRegex(self.refused("eval", path, "Initial"), message)

    def test_real_files_give_their_published_answers(self):
        if not REAL.is_dir():
            self.skipTest("the public nets are not part of the project")
        for name, count, stuck in sum(CONTEST, []):
            path = REAL / f"{name}.pnml"
            self.assertEqual(self.json("eval", path, "post*(Initial)", "--engine", "native")["count"], str(count))
            self.recount(path, "-q", "Initial avoids deadlock", "--engine", "native", status=int(stuck))
        self.recount(REAL / "newrtp.spec")
        self.assertEqual(self.checks(REAL / "pp-treshold-20.spec")[0]["witness"]["start"]["agents"], {"X1": 20})
        self.recount(REAL / "tapaal-native.xml", "-q", "Initial reaches Final >= 1")
        self.assertIn("timing", self.recount("eval", REAL / "pipe-gspn.xml", "Initial").stderr)
        self.assertIn("coloured", self.refused("eval", REAL / "pipe-coloured.xml", "Initial"))
        self.assertEqual(self.json("eval", REAL / "tina-ifip.net", "post*(Initial)")["count"], "8")


def with_curly_quotes(text):
    return re.sub(r'"([^"\n]*)"', "“\\1”", text).replace("'", "’")


SAVED_FORMS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "Windows-1252": lambda text: with_curly_quotes(text).encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "tabs": lambda text: re.sub(r'(?m)^ +|(?<=",) |(?<=->) ', "\t", text),
    "non-breaking spaces": lambda text: text.replace(" ", "\u00a0"),
    "curly quotes": with_curly_quotes,
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text),
    "arrows": lambda text: text.replace("->", "→").replace(" >= ", " ≥ "),
}


class SavedForms(CommandTest):
    def test_every_format_reads_as_its_clean_form(self):
        for name in NETS + ["tower.json"]:
            clean = self.recount("export", DATA / name, "--to", "recount").stdout
            for form, saved in SAVED_FORMS.items():
                with self.subTest(name=name, form=form):
                    path = self.write(name, saved((DATA / name).read_text()))
                    self.assertEqual(self.recount("export", path, "--to", "recount").stdout, clean)

    def test_witnesses_too(self):
        for saved in SAVED_FORMS.values():
            text = (DATA / "witness-format-1.json").read_text()
            self.assertIn("2 steps", self.recount("replay", CASES / "three.rbn", self.write("w", saved(text))).stdout)

    def test_a_guessed_encoding_is_said(self):
        self.assertIn("Windows-1252", self.recount("eval", self.write("m", b"a -> \xe9"), "{é: 1}").stderr)

    def test_a_comment_may_hold_any_bytes(self):
        for name in NETS:
            clean = self.recount("export", DATA / name, "--to", "recount").stdout
            for junk in (b"\xe9", b"\x81", b"\0", b'"{\xff', b"x\0" * 500, "é".encode() + b"\xe9"):
                comment = b"<!-- " + junk + b" -->" if name.endswith("ml") else b"# " + junk
                for encoding in ("utf-8", "cp1252"):
                    with self.subTest(name=name, junk=junk[:4], encoding=encoding):
                        path = self.write(name, (DATA / name).read_text().encode(encoding) + comment)
                        self.assertEqual(self.recount("export", path, "--to", "recount").stdout, clean)
        self.assertEqual(self.recount("eval", self.write("m", b"a -> b # \xe9"), "{a: 1}").stderr, "")
        self.assertIn("not UTF-8", self.refused(self.write("m", '"é#'.encode() + b'\xe9" -> b')))

    def test_what_is_not_text_is_refused(self):
        self.assertIn("not a text file", self.refused(self.write("binary", b"\x7fELF\x02\x01\0\0\0\0\0\0")))
        self.assertIn("save it as UTF-8", self.refused(self.write("odd", b"a -> b\x81")))


HOSTILE = ['a"b', "<script>x</script>", "back\\slash\\", "=1+1", "*/ do", "init", "assert", "|;(", "&amp;", "--",
           "\033[31m"]


def quoted(name):
    return '"' + name.replace("\\", "\\\\").replace('"', '\\"').replace("\033", "\\u{1b}") + '"'


def hostile_model():
    names = [quoted(name) for name in HOSTILE]
    rules = [f"{a} -> {b} : sees {a}" for a, b in zip(names, names[1:])]
    return "\n".join(["model io", *rules, f"check {names[1]}: {{{names[0]}: 11}} reaches {names[-1]} >= 1\n"])


class Names(CommandTest):
    def exported(self, to):
        return self.recount("export", "-", "--to", to, input=hostile_model()).stdout

    def test_in_json_and_on_the_terminal(self):
        result = self.recount("-", "--json", input=hostile_model()).stdout
        self.assertEqual(list(json.loads(result)["checks"][0]["witness"]["end"]["agents"]), HOSTILE)
        self.recount("replay", self.write("m.rbn", hostile_model()), "-", input=result)
        self.assertNotIn("\033", result + self.recount("m.rbn").stdout + self.refused("m.rbn", "-q", "\033[2J"))

    def test_in_dot_and_xml(self):
        picture = ElementTree.fromstring(self.tool("dot", "-Tsvg", input=self.exported("dot")).stdout)
        self.assertLessEqual(set(HOSTILE[:-1]), {text.text for text in picture.iterfind(".//{*}text")})
        places = ElementTree.fromstring(self.exported("pnml")).iterfind(".//{*}place")
        self.assertEqual([place.findtext("{*}name/{*}text") for place in places][:-1], HOSTILE[:-1])
        for name in re.findall(r' id="([^"]*)"', self.exported("pnml")):
            self.assertRegex(name, r"^[a-z][a-z_0-9]*$")
        self.assertEqual(list(self.checks("-", "-q", f"Initial reaches {quoted(HOSTILE[-1])} >= 1",
                                          input=self.exported("pnml"))[0]["witness"]["end"]["agents"]), HOSTILE)

    def test_in_model_files(self):
        for to in ("recount", "rbn", "asms"):
            self.recount("-", "--engine", "native", input=self.exported(to))
        self.recount("-", input=self.exported("spec"), status=1)

    def test_in_smt_lib_and_promela(self):
        self.assertEqual(self.tool("z3", "-in", input=self.exported("chc").replace("(check-sat)", "")).stdout, "")
        self.recount("-", "--emit-smt", "out", input=hostile_model())
        script, = self.directory.glob("out/*")
        self.assertEqual(set(self.tool("cvc5", "--incremental", script).stdout.split()), {"unsat"})
        self.write("m.pml", self.exported("promela"))
        self.assertIn("assertion violated", self.tool("spin", "-run", "-O0", "m.pml").stdout)
