"""Settings put together from files and overrides, each mistake traced to where it was made."""

import tomllib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError

from spudplan_stages.errors import InputError, Problem, did_you_mean
from spudplan_stages.model.settings import Settings


@dataclass(frozen=True)
class Layer:
    """Settings from one source. Keys may be dotted, values may be nested."""

    source: str
    values: Mapping[str, Any]

    def flat(self) -> dict[str, Any]:
        return dict(_flatten(self.values))


def toml_layer(path: Path) -> Layer:
    try:
        data = path.read_bytes()
        # Notepad writes a byte-order mark, and UTF-16 when asked for "Unicode".
        encoding = "utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        return Layer(path.name, tomllib.loads(data.decode(encoding)))
    except (FileNotFoundError, IsADirectoryError):
        raise InputError([Problem("no such file", str(path))]) from None
    except UnicodeDecodeError:
        raise InputError([Problem("not UTF-8 text; save it as UTF-8", path.name)]) from None
    except tomllib.TOMLDecodeError as error:
        raise InputError([Problem(f"not valid TOML: {error}", path.name)]) from None


def parse_assignments(assignments: Iterable[str]) -> dict[str, Any]:
    """`KEY=VALUE` texts as settings. A value is read as TOML, or else is text; empty unsets."""
    values: dict[str, Any] = {}
    for assignment in assignments:
        key, equals, value = (part.strip() for part in assignment.partition("="))
        if not key or not equals:
            raise InputError([Problem("expected KEY=VALUE", "--set", value=assignment)])
        try:
            values[key] = tomllib.loads(f"value = {value}")["value"]
        except tomllib.TOMLDecodeError:
            values[key] = value or None
    return values


def build_settings(layers: Sequence[Layer]) -> Settings:
    """Later layers win. A value of None restores the default."""
    sources = {key: layer.source for layer in layers for key in layer.flat()}
    values = {key: value for layer in layers for key, value in layer.flat().items()}
    try:
        return Settings.model_validate(_nest(values, sources))
    except ValidationError as error:
        raise InputError(setting_problems(error, setting_names(Settings), sources)) from None


def with_overrides(settings: Settings, overrides: Mapping[str, Any], source: str) -> Settings:
    given = settings.model_dump(exclude_unset=True)
    return build_settings([Layer("settings", given), Layer(source, overrides)])


def setting_names(model: type[BaseModel], prefix: str = "") -> list[str]:
    names = []
    for name, field in model.model_fields.items():
        inner = field.annotation
        if isinstance(inner, type) and issubclass(inner, BaseModel):
            names += setting_names(inner, f"{prefix}{name}.")
        else:
            names.append(prefix + name)
    return names


def setting_problems(
    error: ValidationError, known: Sequence[str], sources: Mapping[str, str], prefix: str = ""
) -> list[Problem]:
    """Pydantic's findings in the user's words, one for each setting."""
    problems: dict[str, Problem] = {}
    for finding in error.errors():
        path = prefix + ".".join(map(str, finding["loc"]))
        # A union's members and a list's items add steps to the path.
        name = next((key for key in known if f"{path}.".startswith(f"{key}.")), path)
        if finding["type"] == "extra_forbidden":
            name = next((key for key in sources if key.startswith(f"{path}.")), path)
            cause, value = f"unknown setting {name}{did_you_mean(name, known)}", None
        else:
            cause, value = f"setting {name}: {_expected(name, finding)}", str(finding["input"])
        problems.setdefault(name, Problem(cause, sources.get(name), value=value))
    return list(problems.values())


def _expected(name: str, finding: Mapping[str, Any]) -> str:
    if name == "horizon":
        return 'expected a day number, a date such as 2027-12-31, or "first-free"'
    if name == "limits.finish_day":
        return "expected a day number or a date such as 2027-12-31"
    if name == "economics.discount":
        return "expected a share from 0 to 1, such as 0.1 for 10% a year"
    if finding["type"] == "model_type":
        return f"this is a group of settings; name one of them, as in {name}.NAME"
    return str(finding["msg"]).removeprefix("Value error, ").replace("Input should be", "expected")


def _flatten(values: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in values.items():
        if isinstance(value, Mapping):
            yield from _flatten(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def _nest(values: Mapping[str, Any], sources: Mapping[str, str]) -> dict[str, Any]:
    nested: dict[str, Any] = {}
    for key, value in values.items():
        if value is None:
            continue
        *groups, name = key.split(".")
        level = nested
        for group in groups:
            level = level.setdefault(group, {})
            if not isinstance(level, dict):
                cause = f"{key} needs {group} to be a group of settings, but it has a value"
                raise InputError([Problem(cause, sources[key])])
        level[name] = value
    return nested
