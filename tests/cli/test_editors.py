"""The files in editors/, in Vim and Neovim, and in step with the language."""

import json
import os
import re
import subprocess
from pathlib import Path

from harness import RECOUNT, ROOT, CommandTest
from lsp_client import ENDLESS, NO_TIME_LIMIT

EDITORS = ROOT / "editors"
GRAMMAR = json.loads((EDITORS / "vscode" / "recount.tmLanguage.json").read_text())
NEOVIM = [os.environ.get("RECOUNT_NEOVIM", "nvim"), "--headless"]


def keywords(name):
    text = (ROOT / "src/language/syntax/keywords.hpp").read_text()
    return set(re.findall(r'"([\w-]+)"', text.split(name)[1].split(";")[0]))


STATEMENTS, INNER, BUILT_IN = (keywords(name) for name in ("statement_keywords", "inner_keywords", "built_in_names"))


class Keywords(CommandTest):
    def test_the_lists_have_the_words_that_the_parser_looks_for(self):
        used = {"rbn", "asms", "io"}  # The parser has these from name_of(ModelKind).
        for path in (ROOT / "src/language").rglob("*.cpp"):
            for call, words in re.findall(r"\b(is_word|is_one_of|skip_words?|is_prefix|skip_prefix)\(([^)]*)",
                                          path.read_text()):
                words = re.findall(r'"([a-z]+)"', words)
                used.update(["-".join(words)] if call == "skip_words" and words else words)
        self.assertEqual(used | STATEMENTS, {word.lower() for word in STATEMENTS | INNER | BUILT_IN})

    def test_the_textmate_grammar_has_them(self):
        patterns = {pattern.get("name"): pattern["match"] for pattern in GRAMMAR["patterns"]}
        for scope, words in [("storage.type", STATEMENTS), ("keyword.control", INNER), ("constant.language", BUILT_IN)]:
            pattern = patterns[scope + ".recount"]
            self.assertEqual(set(re.search(r"\(([\w|-]+)\)", pattern)[1].split("|")), words)
            for word in words:
                self.assertEqual(re.match(pattern, word.upper() + " x")[1], word.upper())
                self.assertIsNone(re.match(pattern, word + "'"))

    def test_the_extension_has_the_version_of_the_program_and_all_its_files(self):
        manifest = json.loads((EDITORS / "vscode" / "package.json").read_text())
        self.assertIn(f"recount {manifest['version']}\n", self.recount("--version").stdout)
        [language], [grammar] = manifest["contributes"]["languages"], manifest["contributes"]["grammars"]
        self.assertEqual(grammar["scopeName"], GRAMMAR["scopeName"])
        for name in (manifest["main"], language["configuration"], grammar["path"]):
            self.assertTrue((EDITORS / "vscode" / name).exists() and Path(name).name in manifest["files"], name)


class Editors(CommandTest):
    def edit(self, editor, *arguments):
        home = {name: str(self.directory) for name in ("HOME", "XDG_CACHE_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME")}
        path = f"{Path(RECOUNT).parent}:{os.environ['PATH']}"
        environment = {**os.environ, **home, "LC_ALL": "C.UTF-8", "PATH": path}
        return self.tool(*editor, "--clean", "-n", "--cmd", f"set runtimepath^={EDITORS / 'vim'}", *arguments,
                         env=environment, stdin=subprocess.DEVNULL)

    def test_vim_and_neovim_colour_each_keyword_and_no_other_word(self):
        # Each line is coloured where it has ‸.
        expected = {**{f"‸{word} x": "Statement" for word in STATEMENTS}, **{f"x ‸{word}": "Keyword" for word in INNER},
                    **{f"x ‸{word}": "BuiltIn" for word in BUILT_IN}, "‸CHECK x": "Statement", "‸check -> x": "",
                    "x ‸check": "", "x ‸if'": "", "x ‸iffy": "", "x é‸in": "", "x # ‸if": "Comment",
                    '"a \\" # ‸if"': "Quoted", "a -> b : !!‸read": "Letter", "a ‸-> b": "Operator", "x ‸12": "Number",
                    "check c: !‸A": "", "x‸1": ""}
        self.write("words.rbn", "".join(line.replace("‸", "") + "\n" for line in expected))
        columns = [line.encode().index("‸".encode()) + 1 for line in expected]
        groups = f'map({columns}, {{i, column -> synIDattr(synID(i + 1, column, 1), "name")}})'
        for editor in (["vim", "-e", "-s", "-c", "syntax enable"], NEOVIM):
            with self.subTest(editor[0]):
                self.edit(editor, "words.rbn", "-c", f"call writefile({groups}, 'groups')", "-c", "quitall!")
                found = (self.directory / "groups").read_text().replace("recount", "").splitlines()
                self.assertEqual(dict(zip(expected, found)), expected)
        syntax = (EDITORS / "vim/syntax/recount.vim").read_text()
        self.assertLessEqual(set(" ".join(re.findall(r"syntax keyword \w+ (.*)", syntax)).split()), INNER | BUILT_IN)

    def test_a_users_work_in_neovim(self):
        self.write("endless.rbn", ENDLESS)
        self.write("lock.rbn", "shared lock: {free, taken}\nstates e\u0301tat[0..1] 𝔦nside\n"
                               "e\u0301tat[_] → 𝔦nside if lock = fre do lock := taken\n"
                               "check safe: {e\u0301tat: *} avoids 𝔦nside >= 2\n")
        command = ["recount", "lsp", "--timeout", NO_TIME_LIMIT, "--save-timeout", NO_TIME_LIMIT]
        self.work("edit_and_check", "--cmd", f"let g:recount_lsp = {command}", "lock.rbn")

    def test_neovim_follows_a_file_to_its_new_name(self):
        self.write("first.rbn", "a -> b\ncheck one: {a: 1} avoids b = 2\n")
        self.work("rename", "first.rbn")

    def test_neovim_serves_a_new_buffer_once_it_is_written(self):
        for index, before in enumerate(["", "set filetype=recount"]):
            with self.subTest(before):
                self.work("write_new_buffer", "--cmd", f"let g:name = 'new{index}.rbn'", "-c", before)

    def work(self, scene, *arguments):
        """Plays a scene of neovim_user.lua."""
        script = Path(__file__).with_name("neovim_user.lua")
        result = self.edit(NEOVIM, *arguments, "-c", f"let g:scene = '{scene}'", "-c", f"luafile {script}")
        self.assertEqual(result.stdout, "done\n")
