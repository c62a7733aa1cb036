"""The board's words."""

import re
import tomllib

from spudplan.board.board import HERE
from spudplan_stages.report.language import Language


def test_both_languages_have_every_word_that_is_asked_for():
    def blanks(code):
        sections = tomllib.loads((HERE / "words" / f"{code}.toml").read_text("utf-8"))
        return {
            (section, key): set(re.findall(r"{\w+}", text))
            for section, words in sections.items()
            for key, text in words.items()
        }

    files = [file for kind in ("py", "js", "html") for file in HERE.rglob(f"*.{kind}")]
    source = "".join(file.read_text("utf-8") for file in files)
    asked = set(re.findall(r"""(?:say|Column|folded)\("(\w+\.\w+)"[,)]""", source))
    assert len(asked) > 60
    assert blanks("en") == blanks("ru")
    assert asked <= Language("en", HERE).words.keys()
