"""One HTML file that holds its own styles, scripts, data and charting library."""

import json
from collections.abc import Mapping, Sequence
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from spudplan_stages.report.language import HERE, Language

_LIBRARY_SLOT = b"<!--plotly-->"


def write_page(
    path: Path,
    template: Path,
    language: Language,
    *,
    data: Mapping[str, object],
    styles: Sequence[Path] = (),
    scripts: Sequence[Path] = (),
    **context: object,
) -> None:
    """Render `template`, which extends base.html, with `context`, `language` and `say`.

    The `scripts` run in order, in one scope with text.js, dom.js and charts.js, and read `data`
    as DATA.
    """
    shared = [HERE / "scripts" / name for name in ("text.js", "dom.js", "charts.js")]
    compiled = _environment(template.parent).get_template(template.name)
    html = compiled.render(
        language=language,
        say=language.say,
        data=_script_json(data),
        words=_script_json(language.words),
        styles=_joined([HERE / "styles" / "base.css", *styles]),
        scripts=_joined([*shared, *scripts]),
        **context,
    )
    # The library's megabytes go straight to the file, undecoded.
    before, slot, after = html.encode().partition(_LIBRARY_SLOT)
    library = [b"<script>", _plotly().read_bytes(), b"</script>"] if slot else []
    with path.open("wb") as file:
        file.writelines([before, *library, after])


def _script_json(value: object) -> Markup:
    """JSON in which no text can end the script element around it."""
    text = json.dumps(value, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    return Markup(text.replace("<", "\\u003c"))


def _joined(files: Sequence[Path]) -> Markup:
    return Markup("\n".join(file.read_text("utf-8") for file in files))


def _plotly() -> Path:
    # Found, not imported: only its JavaScript is used.
    package = find_spec("plotly")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("No module named 'plotly'", name="plotly")
    return Path(package.origin).parent / "package_data" / "plotly.min.js"


@cache
def _environment(folder: Path) -> Environment:
    return Environment(
        loader=FileSystemLoader([folder, HERE / "templates"]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
