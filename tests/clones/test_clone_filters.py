import pytest
from hypothesis import given
from hypothesis import strategies as st

from spudplan_plugins.clone_filters.hamming import hamming
from spudplan_plugins.clone_filters.none import none
from spudplan_stages import PARTITIONS, ClonesInput, Job
from support.campaigns import FIELD_10, state_of


@pytest.fixture(scope="module")
def best_20():
    return state_of(FIELD_10, through="partition").outputs["partition"]


def kept(clone_filter, partitions, clone_wells):
    table = clone_filter(ClonesInput(partitions=partitions, clone_wells=clone_wells, job=Job()))
    return sorted(set(table["partition"].to_pylist()))


@pytest.mark.parametrize(
    ("clone_wells", "numbers"),
    [(1, range(1, 21)), (2, [1, 3, 6, 7, 10, 13, 14, 16, 20]), (3, [1, 4, 8, 9, 14, 16, 17])],
)
def test_field_10(best_20, clone_wells, numbers):
    assert kept(hamming, best_20, clone_wells) == list(numbers)


def test_none_keeps_clones(best_20):
    assert kept(none, best_20, 3) == list(range(1, 21))


@given(st.lists(st.text("ABC", min_size=4, max_size=4), max_size=12), st.integers(0, 4))
def test_hamming_is_the_distance_of_the_one_hot_encodings(partitions, clone_wells):
    survivors = {}
    for number, crews in enumerate(partitions, 1):
        ones = set(enumerate(crews))
        if all(len(ones ^ other) > 2 * clone_wells for other in survivors.values()):
            survivors[number] = ones
    rows = [
        {"partition": number, "well": f"W{well}", "crew": crew}
        for number, crews in enumerate(partitions, 1)
        for well, crew in enumerate(crews)
    ]
    assert kept(hamming, PARTITIONS.from_rows(rows[::-1]), clone_wells) == list(survivors)
