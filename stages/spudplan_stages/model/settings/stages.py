"""Settings of the plugin stages. They hold for every plugin of a stage."""

from typing import Any, Literal

from pydantic import ConfigDict, Field

from spudplan_stages.model.settings.section import Section


class StageSection(Section):
    """Names that a stage doesn't know are options of its plugin, which validates them."""

    model_config = ConfigDict(extra="allow")

    plugin: str

    @property
    def options(self) -> dict[str, Any]:
        return dict(self.model_extra or {})


class Estimate(StageSection):
    """The stage that estimates durations."""

    plugin: str = "multiplicative"
    """Estimates how long each crew takes for each well."""


class Moves(StageSection):
    """The stage that estimates rig moves."""

    plugin: str = "distance"
    """Estimates how long rig moves take."""
    base_days: float = Field(default=5.0, ge=0)
    """Days to rig down and rig up when the site changes."""
    km_per_day: float = Field(default=50.0, gt=0)
    """Travelling speed of a rig."""
    skid_days: float = Field(default=0.0, ge=0)
    """Days between two wells of one site."""


class Value(StageSection):
    """The stage that values wells."""

    plugin: str = "decline"
    """Works out what each well is worth, where money is on."""


class Partition(StageSection):
    """The stage that shares out the wells."""

    plugin: str = "auto"
    """Shares the wells among the crews."""
    keep: int = Field(default=20, ge=1)
    """How many partitions to pass on, besides the quickest."""
    labour_weight: float = Field(default=1.0, ge=0)
    """Weight of labour_days against plan_days in T_Y."""
    balance: Literal["load", "finish"] = "load"
    """Even out the crews' loads, or their finishing days."""


class Clones(StageSection):
    """The stage that drops near-copies of partitions."""

    plugin: str = "hamming"
    """Drops near-copies among the partitions."""
    wells: int = Field(default=1, ge=0)
    """A partition that puts at most this many wells on another crew is a clone."""


class Order(StageSection):
    """The stage that orders each crew's wells."""

    plugin: str = "production"
    """Orders each crew's wells."""
    keep: int = Field(default=3, ge=1)
    """How many orders to pass on for each partition."""
    drop_below: float = Field(default=0.0, ge=0, le=1)
    """Drop a partition whose production is below this share of the best one's."""


class Route(StageSection):
    """The stage that routes the rigs."""

    plugin: str = "matching"
    """Gives each well a rig."""
    waiting: bool = True
    """Also offer plans in which crews wait for the present fleet."""


class Refine(StageSection):
    """The stage that improves whole plans."""

    plugin: str = "search"
    """Improves crews, order and rigs together."""
