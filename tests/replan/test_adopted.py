import pytest

from spudplan.planning import run_plan
from spudplan_stages.errors import InputError, NoPlanError
from spudplan_stages.runs.adopted import POINTER, adopt, read_adopted


def test_each_run_adopts_its_first_plan(office):
    assert read_adopted(office.out) is None
    for run in (office.plan, lambda: office.replan(1)):
        name = run().path.name
        assert (read_adopted(office.out).run, read_adopted(office.out).plan) == (name, 1)


def test_a_run_that_fails_moves_nothing(office):
    office.plan()
    before = read_adopted(office.out)
    office.settings["limits.finish_day"] = 3
    with pytest.raises(NoPlanError):
        office.replan(1)
    assert read_adopted(office.out) == before


def test_a_choice_made_during_a_run_stands(office, caplog):
    first = office.plan()

    def meanwhile(name, work):
        if name == "route":
            adopt(first, 1)
        return work()

    run_plan(office.request(), meanwhile)
    assert read_adopted(office.out).run == first.path.name
    assert "stays in force" in caplog.text


def test_only_a_plan_of_the_run_can_be_adopted(office):
    with pytest.raises(InputError, match="there is no plan 99; it has 1"):
        adopt(office.plan(), 99)


def test_a_damaged_pointer_is_refused_and_can_be_mended(office):
    run = office.plan()
    (office.out / POINTER).write_text("{")
    with pytest.raises(InputError, match="damaged"):
        office.replan(0)
    adopt(run, 1)
    assert office.replan(0)._record.replan.adopted_run == run.path.name
