"""Every installed plugin, described. A broken one is listed with its fault, and stops no other."""

from typing import Any

from spudplan_stages.errors import PluginError
from spudplan_stages.pipeline.kinds import KINDS, Kind
from spudplan_stages.pipeline.registry import load, plugin_names


def catalogue() -> list[dict[str, Any]]:
    return [
        {"stage": stage, "group": kind.group, "name": name, "default": place == 0}
        | _describe(kind, name)
        for stage, kind in KINDS.items()
        for place, name in enumerate(plugin_names(kind))
    ]


def _describe(kind: Kind, name: str) -> dict[str, Any]:
    try:
        installed = load(kind, name)
    except PluginError as error:
        return {"error": str(error)}
    options = [
        {
            "name": option,
            "default": "(required)"
            if field.is_required()
            else field.get_default(call_default_factory=True),
            "description": " ".join((field.description or "").split()),
        }
        for option, field in installed.plugin.options_type.model_fields.items()
    ]
    return {
        "package": installed.package,
        "version": installed.version,
        "summary": installed.plugin.summary,
        "options": options,
        "error": None,
    }
