import numpy as np
import pyarrow as pa
import pytest

from spudplan_plugins.estimators.history import HistoryOptions, history
from spudplan_stages import DURATIONS, EstimateInput, Job, duration_matrix
from support.office import did, wells_of


def estimate(complexity, took, tenders=(), **options):
    """Days by well and crew, for 20-day wells of which C1 has finished the first few."""
    names = [f"W{n}" for n in range(len(complexity))]
    wells = pa.table({"well": names, "days": [20.0] * len(names), "complexity": complexity})
    crews = pa.table({"crew": ["C1", "C2"], "productivity": [1.0, 1.2]})
    inputs = EstimateInput(
        wells=wells,
        crews=crews,
        tenders=DURATIONS.from_rows({"well": w, "crew": "C1", "days": 5} for w in tenders),
        finished=DURATIONS.table(
            {"well": names[: len(took)], "crew": ["C1"] * len(took), "days": took}
        ),
        job=Job(),
    )
    return duration_matrix(wells, crews, history(inputs, HistoryOptions(**options)))


@pytest.mark.parametrize(("finished", "days"), [(0, 20), (1, 21), (3, 22), (9, 23)])
def test_the_stated_value_weighs_as_three_wells(finished, days):
    assert estimate([0.5] * 10, [24.0] * finished)[-1] == pytest.approx([days, 18])


def test_many_noisy_wells_give_the_true_productivity():
    random = np.random.default_rng(0)
    complexity = random.uniform(0, 1, 400)
    true = 20 * (1 + complexity * (1 - 0.7))
    learnt = estimate(complexity, true * random.normal(1, 0.1, 400))
    assert learnt[:, 0] == pytest.approx(true, rel=0.02)


def test_a_slow_crew_is_noticed_where_no_complexity_is_given():
    assert estimate([0.0] * 4, [30.0] * 3)[-1] == pytest.approx([25, 20])


def test_a_slip_in_a_date_gives_no_absurd_days():
    assert estimate([1.0, 1.0], [3650.0])[1, 0] == pytest.approx(30)
    assert estimate([0.1, 0.1, 1.0], [0.01, 0.01], prior_wells=0.01).min() > 0


def test_a_tendered_well_says_nothing_of_productivity():
    assert estimate([0.5] * 2, [40.0], tenders=["W0"])[1, 0] == 20


def test_a_replan_uses_what_was_learnt(office):
    office.settings["estimate.plugin"] = "history"
    run = office.replan(20, [did("W1", "C1", "R1", 0, 18), did("W3", "C1", "R1", 18)])
    assert wells_of(run)["W3"]["end_day"] == pytest.approx(18 + 12)
    assert "C1 +20%" in run.record.stages["estimate"].notes[0]
