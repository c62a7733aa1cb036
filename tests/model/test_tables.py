import math

import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spudplan_stages.model.shape import Shape, _pandera_faults, number, text

SHAPE = Shape(
    {"well": text(), "kind": text(among=("oil",)), "days": number(nullable=True, least=0)},
    unique=("well",),
)
SOUND = {"well": ["A", "B"], "kind": ["oil", "oil"], "days": pa.nulls(2, pa.float64())}


@pytest.mark.parametrize("table", [SHAPE.empty(), pa.table(SOUND | {"note": [1, 2]})])
def test_empty_cells_and_extra_columns_are_no_fault(table):
    assert SHAPE.faults(table) == []


@pytest.mark.parametrize(
    ("column", "values"),
    [
        ("well", ["A", None]),
        ("well", ["A", "A"]),
        ("well", [1, 2]),
        ("kind", ["oil", "gas"]),
        ("days", [None, -1.0]),
        ("days", [None, math.inf]),
        ("days", pa.nulls(2, pa.string())),
    ],
)
def test_a_fault_names_its_column(column, values):
    assert column in SHAPE.faults(pa.table(SOUND | {column: values}))[0]


def test_a_column_is_missed_even_where_there_are_no_rows():
    (fault,) = SHAPE.faults(SHAPE.empty().drop_columns("days"))
    assert "days" in fault


@pytest.mark.parametrize(
    ("column", "allowed", "refused"),
    [
        (number(), [-1e308, 1e308], [-math.inf, math.inf, math.nan]),
        (number(least=0, most=1), [0.0, 1.0], [-1e-300, 1.000001]),
        (number(least=0, above=True), [1e-300], [0.0]),
    ],
)
def test_a_range_ends_where_it_says(column, allowed, refused):
    shape = Shape({"days": column})
    assert shape.faults(shape.table({"days": allowed})) == []
    for value in refused:
        assert shape.faults(shape.table({"days": [*allowed, value]}))


@settings(max_examples=100)
@given(
    st.lists(
        st.tuples(
            st.sampled_from([*"ABCD", None]),
            st.sampled_from(["oil", "oil", "oil", "gas", None]),
            st.sampled_from([None, 0.0, -0.0, 2.5, -1.0, math.inf, math.nan]),
        ),
        max_size=3,
    )
)
def test_what_pandera_is_spared_it_would_have_passed(rows):
    table = SHAPE.from_rows(dict(zip(SHAPE.columns, row, strict=True)) for row in rows)
    assert bool(SHAPE.faults(table)) == bool(_pandera_faults(SHAPE, table))
