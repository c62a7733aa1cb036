"""The decorator that turns a typed function into a plugin."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, get_type_hints

import pyarrow as pa
from pydantic import BaseModel, ConfigDict

CONTRACT = 1
"""The version of the plugin contracts. It changes only if an input or output changes meaning."""


class Options(BaseModel):
    """Base of a plugin's options. They are set in its stage's section, as in `order.NAME`."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, use_attribute_docstrings=True
    )


@dataclass(frozen=True)
class Plugin:
    """A function marked with `plugin`, and what its signature says of it."""

    function: Callable[[Any, Any], pa.Table]
    contract: int
    reads: Mapping[str, Sequence[str]]
    input_type: type
    options_type: type[BaseModel]
    plans_steps: bool = False

    def __call__(self, inputs: Any, options: BaseModel | None = None) -> pa.Table:
        return self.function(inputs, self.options_type() if options is None else options)

    @property
    def summary(self) -> str:
        return (inspect.getdoc(self.function) or "").partition("\n")[0]


def plugin(
    *, contract: int, reads: Mapping[str, Sequence[str]] | None = None, plans_steps: bool = False
) -> Callable[[Callable[[Any, Any], pa.Table]], Plugin]:
    """Mark `function(inputs: SomeInput, options: SomeOptions) -> pyarrow.Table` as a plugin.

    `contract` is the contract version it was written for. `reads` names further columns of the
    campaign that it needs, the planner's extra ones included: `{"wells": ["site", "depth"]}`.
    A router or refiner that `plans_steps` is called even when no drilling is left, only steps.
    """

    def register(function: Callable[[Any, Any], pa.Table]) -> Plugin:
        hints = get_type_hints(function)
        types = [hints.get(name) for name in inspect.signature(function).parameters]
        match types:
            case [type() as inputs, type() as options] if issubclass(options, BaseModel):
                return Plugin(function, contract, reads or {}, inputs, options, plans_steps)
        raise TypeError(
            f"{function.__name__} must take two annotated arguments: "
            "its stage's input, and a subclass of spudplan_stages.Options"
        )

    return register
