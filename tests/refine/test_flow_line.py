import random

import pytest

from spudplan_plugins.search.flow_line import FlowLine, anneal_flow_line
from spudplan_plugins.search.goal import Goal
from spudplan_plugins.search.instance import Instance
from spudplan_plugins.search.run import HOT, Run
from spudplan_plugins.search.starts import richest_first
from spudplan_plugins.threads import finish
from spudplan_stages import Job, Model
from support.refining import solver_field

FINISH_ONLY = "start = 2027-01-01\n[costs]\ncrew_day = 0\nproduction = 0\nfinish_day = 1\n"


def shop(days, units):
    """A run on wells with these days for each step, and so many units for each."""
    steps = [f"step{n}" for n in range(1, len(units))]
    columns = ["days", *(f"{step}_days" for step in steps)]
    tables = {
        "wells": [
            {"well": f"W{n}", **dict(zip(columns, row, strict=True))} for n, row in enumerate(days)
        ],
        "crews": [{"crew": f"C{n}"} for n in range(units[0])],
        "steps": [{"step": step, "needs": step} for step in steps],
        "units": [
            {"unit": f"{step}-{n}", "kind": step}
            for step, count in zip(steps, units[1:], strict=True)
            for n in range(count)
        ],
    }
    instance = Instance(Model(solver_field(tables, toml=FINISH_ONLY)))
    return Run(instance, Goal(), richest_first(instance), Job(), "test")


def random_days(seed, wells, steps):
    draw = random.Random(seed)
    return [[draw.randint(1, 99) for _ in range(steps)] for _ in range(wells)]


@pytest.mark.parametrize("seed", range(2))
def test_two_steps_in_a_row_finish_as_by_johnsons_rule(seed):
    days, drilled, finished = random_days(seed, 15, 2), 0, 0
    for first, second in sorted(days, key=lambda d: (0, d[0]) if d[0] < d[1] else (1, -d[1])):
        drilled += first
        finished = max(finished, drilled) + second
    run = shop(days, [1, 1])
    assert run.best.score.cost > finished
    finish(run.anneal_flow_line(run.best.schedule, 5e6, HOT))
    assert run.best.score.cost == finished


@pytest.mark.parametrize("units", [[3, 3, 3], [1, 4, 2, 2]])
def test_the_dispatcher_books_the_line_no_later_than_it_was_dated(units):
    run = shop(random_days(0, 20, len(units)), units)
    line = FlowLine(run.instance, run.state, run.best.schedule)
    run.state.budget = 10**6
    anneal_flow_line(line, run.state.budget)
    dated = line.schedule()
    run.load(dated)
    assert (run.state.schedule().start <= dated.start).all()
