"""The annealer's inner loop: two crews trade up to two wells each way.

Its energy is the wells' cost at the crews' prices, plus a charge for each day by which a crew ends
above or below a common level. Unlike the max in T_Y, that tells of every trade whether it helps.
"""

import math

import numpy as np
from numpy.typing import NDArray

from spudplan_plugins.partitioners.problem import Floats, Ints
from spudplan_stages import kernel

# Rows of `crews`, which has a column for each crew.
CREW_ROWS = 6
PRICE, LABOUR, FINISH, UNDER, OVER, BASE_OVER = range(CREW_ROWS)
# Entries of `dials`.
DIALS = 10
HEAT, LEVEL, LOWEST, HIGHEST, FLOOR, UPHILL, GAIN, RECORD, PRESS, RELAX = range(DIALS)
# Rows of a crew's bundles: the days that it sheds, the days that the other crew takes on, the
# change in priced cost, and the two wells (-1 for none).
_SHED, _TAKEN, _COST, _ONE, _TWO = range(5)
_MOST_WELLS = 10
_MOST_BUNDLES = 1 + _MOST_WELLS * (_MOST_WELLS + 1) // 2


@kernel
def trade(
    days: Floats,
    leads: Ints,
    crews: Floats,
    dials: Floats,
    crew_of: Ints,
    rosters: Ints,
    record: Ints,
    dice: NDArray[np.uint64],
    work: int,
) -> None:
    """Trade for `work` units (about a nanosecond each), and copy the best partition to `record`.

    A row of `leads` is a well, a crew that it might go to, and its cheapest crew. A row of
    `rosters` is the number of a crew's movable wells, then those wells.
    """
    gives, takes = np.empty((5, _MOST_BUNDLES)), np.empty((5, _MOST_BUNDLES))
    count = crews.shape[1]
    countdown = count
    while work > 0:
        work -= 20
        countdown -= 1
        if countdown == 0:
            countdown = count
            _adapt(crews, dials)
        lead = int(_roll(dice) * len(leads))
        a, b = crew_of[leads[lead, 0]], leads[lead, 1]
        if a == b:
            b = leads[lead, 2]
        if _roll(dice) < 0.03:
            b = int(_roll(dice) * count)
        if a == b:
            continue

        heat = dials[HEAT]
        over_a, over_b = crews[FINISH, a] - dials[LEVEL], crews[FINISH, b] - dials[LEVEL]
        slopes = crews[UNDER, a], crews[OVER, a], crews[UNDER, b], crews[OVER, b]
        before = _charge(over_a, over_b, slopes)
        limit = before - heat * math.log(1.0 - _roll(dice))
        dearest = limit + 2 * heat
        given = _bundle(gives, days, crews, rosters, a, b, dearest, _roll(dice))
        taken = _bundle(takes, days, crews, rosters, b, a, dearest, _roll(dice))
        work -= (
            60 + 3 * (rosters[a, 0] + rosters[b, 0]) + 12 * given + 4 * taken + given * taken // 2
        )

        give, take = _choose(gives, given, takes, taken, over_a, over_b, slopes, limit, dice)
        if give + take == 0:
            continue
        change_a = takes[_TAKEN, take] - gives[_SHED, give]
        change_b = gives[_TAKEN, give] - takes[_SHED, take]
        after = _charge(over_a + change_a, over_b + change_b, slopes)
        if gives[_COST, give] + takes[_COST, take] + after > before + 0.1 * heat:
            dials[HEAT] *= 1 - dials[GAIN]
        crews[FINISH, a] += change_a
        crews[FINISH, b] += change_b
        for row in range(_ONE, _TWO + 1):
            _hand_over(int(gives[row, give]), b, crew_of, rosters)
            _hand_over(int(takes[row, take]), a, crew_of, rosters)
        _keep_if_best(crews, dials, crew_of, record)
        work -= 100 + 2 * count


@kernel
def _roll(dice: NDArray[np.uint64]) -> float:
    """A uniform number in [0, 1), from a 64-bit linear congruential generator."""
    dice[0] = dice[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return float(np.int64(dice[0] >> np.uint64(11)) * 2.0**-53)


@kernel
def _charge(over_a: float, over_b: float, slopes: tuple[float, float, float, float]) -> float:
    """What two crews pay for ending that far over the level (negative: under it)."""
    rate_a = slopes[1] if over_a > 0 else -slopes[0]
    rate_b = slopes[3] if over_b > 0 else -slopes[2]
    return rate_a * over_a + rate_b * over_b


@kernel
def _bundle(
    bundles: Floats,
    days: Floats,
    crews: Floats,
    rosters: Ints,
    giver: int,
    taker: int,
    dearest: float,
    roll: float,
) -> int:
    """List what `giver` could hand over for at most `dearest`: nothing, one well, or two."""
    bundles[_SHED, 0] = bundles[_TAKEN, 0] = bundles[_COST, 0] = 0.0
    bundles[_ONE, 0] = bundles[_TWO, 0] = -1.0
    size, wells = 1, rosters[giver, 0]
    place = int(roll * wells)
    for _ in range(wells):
        place = place + 1 if place < wells else 1
        well = rosters[giver, place]
        shed, taken = days[well, giver], days[well, taker]
        cost = crews[PRICE, taker] * taken - crews[PRICE, giver] * shed
        if cost <= dearest:
            bundles[_SHED, size], bundles[_TAKEN, size], bundles[_COST, size] = shed, taken, cost
            bundles[_ONE, size], bundles[_TWO, size] = well, -1.0
            size += 1
            if size > _MOST_WELLS:
                break
    for one in range(2, size):
        for two in range(1, one):
            if bundles[_COST, one] + bundles[_COST, two] <= dearest:
                for row in range(_ONE):
                    bundles[row, size] = bundles[row, one] + bundles[row, two]
                bundles[_ONE, size], bundles[_TWO, size] = bundles[_ONE, one], bundles[_ONE, two]
                size += 1
    return size


@kernel
def _choose(
    gives: Floats,
    given: int,
    takes: Floats,
    taken: int,
    over_a: float,
    over_b: float,
    slopes: tuple[float, float, float, float],
    limit: float,
    dice: NDArray[np.uint64],
) -> tuple[int, int]:
    """Any one of the trades whose energy is within `limit`, or (0, 0), which trades nothing."""
    found = chosen_give = chosen_take = 0
    for give in range(given):
        left_a, left_b = over_a - gives[_SHED, give], over_b + gives[_TAKEN, give]
        room = limit - gives[_COST, give]
        # Counting has no branch, so it runs on vectors; most rows hold no trade at all.
        within = 0
        for take in range(taken):
            charge = _charge(left_a + takes[_TAKEN, take], left_b - takes[_SHED, take], slopes)
            within += takes[_COST, take] + charge <= room
        if within <= (give == 0):
            continue
        for take in range(taken):
            charge = _charge(left_a + takes[_TAKEN, take], left_b - takes[_SHED, take], slopes)
            if takes[_COST, take] + charge <= room and give + take > 0:
                found += 1
                if _roll(dice) * found < 1:
                    chosen_give, chosen_take = give, take
    return chosen_give, chosen_take


@kernel
def _hand_over(well: int, taker: int, crew_of: Ints, rosters: Ints) -> None:
    if well < 0:
        return
    giver = crew_of[well]
    place = 1
    while rosters[giver, place] != well:
        place += 1
    rosters[giver, place] = rosters[giver, rosters[giver, 0]]
    rosters[giver, 0] -= 1
    rosters[taker, 0] += 1
    rosters[taker, rosters[taker, 0]] = well
    crew_of[well] = taker


@kernel
def _keep_if_best(crews: Floats, dials: Floats, crew_of: Ints, record: Ints) -> None:
    peak, labour = dials[FLOOR], 0.0
    for crew in range(crews.shape[1]):
        finish = crews[FINISH, crew]
        peak = finish if finish > peak else peak
        labour += crews[LABOUR, crew] * finish
    if peak + labour < dials[RECORD]:
        dials[RECORD] = peak + labour
        for well in range(len(crew_of)):
            record[well] = crew_of[well]


@kernel
def _adapt(crews: Floats, dials: Floats) -> None:
    """Charge more where a crew stays over the level; let the level follow the crews' pull."""
    count = crews.shape[1]
    pull = total = 0.0
    for crew in range(count):
        base = crews[BASE_OVER, crew]
        if crews[FINISH, crew] > dials[LEVEL] + 1e-9:
            crews[OVER, crew] += dials[PRESS] * base
            pull += crews[OVER, crew]
        else:
            pull -= crews[UNDER, crew]
        crews[OVER, crew] += dials[RELAX] * (base - crews[OVER, crew])
        total += crews[OVER, crew]
    level = dials[LEVEL] + 0.2 * dials[HEAT] * count * pull / total
    level = level if level > dials[LOWEST] else dials[LOWEST]
    dials[LEVEL] = level if level < dials[HIGHEST] else dials[HIGHEST]
    if dials[HEAT] < 1e12:
        dials[HEAT] *= 1 + dials[GAIN] * dials[UPHILL] * count
