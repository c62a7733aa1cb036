"""A plan.toml in the making: what is settled, and the choices left open."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from spudplan_stages.model.settings.layers import Layer

Ask = Callable[[str, Sequence[str]], str | None]
"""Puts a question with its possible answers, or with none for free text. None is no answer."""
Setting = tuple[str, object]
OWN = "input.own"
MINE = "none of these"
"""The answer that makes a column, a file or a sheet the user's own."""


@dataclass
class Draft:
    """Settings with a comment each. A question that nobody answers stays in it as a comment."""

    ask: Ask
    values: dict[str, object] = field(default_factory=dict)
    own: list[str] = field(default_factory=list)
    lines: list[str] = field(default_factory=list)
    open_questions: list[str] = field(default_factory=list)
    offered: list[Setting | None] = field(default_factory=list)
    """The answers to all the questions so far."""

    @property
    def layers(self) -> list[Layer]:
        return [Layer("plan.toml", self.values | {OWN: self.own})]

    def set(self, name: str, value: object, comment: str = "") -> None:
        if name == OWN:
            self.own.append(str(value))
            return
        self.values[name] = value
        self.lines += ["", _comment(comment)] * bool(comment) + [_assignment(name, value)]

    def choose(
        self, question: str, answers: Mapping[str, Setting | None], likely: str = ""
    ) -> None:
        """Unanswered, the `likely` answer holds, and the others are there to be switched on."""
        self.offered += answers.values()
        if (answer := self.ask(question, list(answers))) in answers:
            if setting := answers[str(answer)]:
                self.set(*setting, f"{question} You said: {answer}.")
            return
        self.open_questions.append(f"{question} Taken: {likely}." if likely else question)
        self.lines += ["", _comment(f"TO DECIDE: {self.open_questions[-1]}")]
        for answer, setting in answers.items():
            if setting is None:
                continue
            name, value = setting
            if answer == likely:
                self.set(name, value)
            elif name == OWN:
                self.lines.append(_comment(f"If {answer}, add {quoted(value)} to {OWN} below."))
            else:
                self.lines.append(_comment(_assignment(name, value)))

    def toml(self) -> bytes:
        head = (
            "# Proposed by spudplan init. Of the lines of one choice, leave at most one without #."
        )
        own = ["", "# Columns, files and sheets of your own.", _assignment(OWN, self.own), ""]
        return "\n".join([head, *self.lines, *own]).encode()


def quoted(value: object) -> str:
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _assignment(name: str, value: object) -> str:
    parts = (
        part if part.isascii() and part.isidentifier() else quoted(part) for part in name.split(".")
    )
    return f"{'.'.join(parts)} = {value if isinstance(value, date) else quoted(value)}"


def _comment(text: str) -> str:
    return "# " + "".join(letter if letter.isprintable() else " " for letter in text)
