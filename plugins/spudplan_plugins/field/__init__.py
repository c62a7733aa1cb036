"""An Oilfield as arrays, and the arithmetic of moves and blackouts, for routers and refiners."""

from spudplan_plugins.field.arrays import Crews, Field, Rigs, Wells, read_field
from spudplan_plugins.field.blackouts import Blackouts, move_window, work_window
from spudplan_plugins.field.columns import Days, Indices
from spudplan_plugins.field.moves import Moves, move_days
from spudplan_plugins.field.plans import Plan, plans_table, read_plans

__all__ = [
    "Blackouts",
    "Crews",
    "Days",
    "Field",
    "Indices",
    "Moves",
    "Plan",
    "Rigs",
    "Wells",
    "move_days",
    "move_window",
    "plans_table",
    "read_field",
    "read_plans",
    "work_window",
]
