"""One HTML page that holds its own styles, scripts and data."""

import json
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from spudplan_stages.report.language import HERE, Language

_SHARED_SCRIPTS = ("text", "arrays", "dom", "calendar", "charts", "tables")


def render_page(
    template: Path,
    language: Language,
    *,
    data: Mapping[str, object],
    styles: Sequence[Path] = (),
    scripts: Sequence[Path] = (),
    **context: object,
) -> str:
    """Render `template`, which extends base.html, with `context`, `language` and `say`.

    The `scripts` run in order, in one scope with the shared ones, and read `data` as DATA.
    """
    shared = [HERE / "scripts" / f"{name}.js" for name in _SHARED_SCRIPTS]
    compiled = _environment(template.parent).get_template(template.name)
    return compiled.render(
        language=language,
        say=language.say,
        data=_script_json(data),
        words=_script_json(language.words),
        styles=_joined([HERE / "styles" / "base.css", *styles]),
        scripts=_joined([*shared, *scripts]),
        **context,
    )


def write_page(path: Path, template: Path, language: Language, **parts: Any) -> None:
    path.write_bytes(render_page(template, language, **parts).encode())


def json_columns(table: pa.Table, decimals: int = 4) -> dict[str, list[Any]]:
    """For the scripts' `rowsOf`. Rounding keeps the page small, and days to within seconds."""
    return {
        name: (
            pc.round(column, decimals) if pa.types.is_floating(column.type) else column
        ).to_pylist()
        for name, column in zip(table.column_names, table.columns, strict=True)
    }


def compact_json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False, separators=(",", ":"))


def _script_json(value: object) -> Markup:
    """JSON in which no text can end the script element around it."""
    return Markup(compact_json(value).replace("<", "\\u003c"))


def _joined(files: Sequence[Path]) -> Markup:
    return Markup("\n".join(file.read_text("utf-8") for file in files))


@cache
def _environment(folder: Path) -> Environment:
    return Environment(
        loader=FileSystemLoader([folder, HERE / "templates"]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
