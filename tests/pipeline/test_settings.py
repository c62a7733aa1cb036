from datetime import date, datetime

import pytest

from spudplan_stages.errors import InputError
from spudplan_stages.model.settings.layers import (
    Layer,
    build_settings,
    parse_assignments,
    toml_layer,
)


def settings_of(*assignments):
    return build_settings([Layer("--set", parse_assignments(["start=2027-01-01", *assignments]))])


@pytest.mark.parametrize(
    ("text", "day"),
    [("40", 40), ("2027-01-10", 10), ('"2027-01-10"', 10), ("2027-01-10T00:00:00", 9)],
)
def test_a_horizon_is_a_day_the_end_of_a_date_or_an_exact_time(text, day):
    settings = settings_of(f"horizon={text}")
    assert settings.day(settings.horizon, end_of_day=True) == day


def test_later_layers_win_and_an_empty_value_restores_the_default():
    file = Layer("plan.toml", {"keep": 3, "moves": {"base_days": 9, "skid_days": 1}})
    settings = build_settings(
        [file, Layer("--set", parse_assignments(["keep=4", "moves.base_days="]))]
    )
    assert (settings.keep, settings.moves.base_days, settings.moves.skid_days) == (4, 5, 1)


def test_every_mistake_is_told_at_once_with_the_nearest_name():
    with pytest.raises(InputError) as caught:
        settings_of("horizn=3", "rout.plugin=dispatch", "effort=nan", "costs=2")
    assert len(caught.value.problems) == 4
    assert 'unknown setting horizn; did you mean "horizon"?' in str(caught.value)
    assert 'did you mean "route.plugin"?' in str(caught.value)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_saved_by_notepad_is_read(encoding, tmp_path):
    (tmp_path / "plan.toml").write_text("start = 2027-03-01 # начало\r\n", encoding=encoding)
    assert build_settings([toml_layer(tmp_path / "plan.toml")]).start == date(2027, 3, 1)


def test_a_day_beyond_the_calendar_is_held_at_its_end():
    assert settings_of().moment(1e9) == datetime(9999, 12, 31, 23, 59, 59)
