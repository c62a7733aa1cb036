"""The manual's tables that come from the code. Run this file to write them again."""

import json
import re
from pathlib import Path

from pydantic import BaseModel

from spudplan_stages.model.settings import Settings
from spudplan_stages.pipeline.catalogue import catalogue
from spudplan_stages.scenarios.definition import Scenario

DOCS = Path(__file__).resolve().parents[2] / "docs"


def field_rows(model, prefix=""):
    for name, field in model.model_fields.items():
        if isinstance(field.annotation, type) and issubclass(field.annotation, BaseModel):
            yield from field_rows(field.annotation, f"{prefix}{name}.")
        else:
            default = None if field.default_factory else field.default
            yield f"`{prefix}{name}`", shown(default), " ".join(field.description.split())


def shown(default):
    return "" if default is None else f"`{json.dumps(default)}`".replace(".0`", "`")


def plugin_rows():
    for entry in catalogue():
        if entry.get("package") == "spudplan":
            yield f"`{entry['stage']}`", f"`{entry['name']}`", entry["summary"]
            for option in entry["options"]:
                setting = f"`{entry['stage']}.{option['name']}` ({shown(option['default'])})"
                yield "", "", f"{setting}: {option['description']}"


def table(headers, rows):
    lines = [headers, ["---"] * len(headers), *rows]
    return "".join("| " + " | ".join(cells) + " |\n" for cells in lines)


def pages():
    """Each page that has generated tables, as it should be."""
    blocks = {
        "settings": table(["Setting", "Default", "Meaning"], field_rows(Settings)),
        "built-in plugins": table(["Stage", "Plugin", "What it does"], plugin_rows()),
        "scenario keys": table(["Key", "Default", "Meaning"], field_rows(Scenario)),
    }
    marked = re.compile(rf"(<!-- ({'|'.join(blocks)}) -->\n).*?(<!-- end -->)", re.DOTALL)
    for page in (DOCS / "settings.md", DOCS / "scenarios.md"):
        yield page, marked.sub(lambda m: m[1] + blocks[m[2]] + m[3], page.read_text("utf-8"))


if __name__ == "__main__":
    for page, text in pages():
        page.write_text(text, "utf-8")
