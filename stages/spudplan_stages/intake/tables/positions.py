"""Positions of wells, rigs and units: one kind for the campaign, and the slips that people make."""

from collections.abc import Sequence

import numpy as np

from spudplan_stages.errors import Problem
from spudplan_stages.intake.cells.grid import Mask
from spudplan_stages.intake.frame import Frame, Numbers
from spudplan_stages.model.move_times import EARTH_RADIUS_KM

GEOGRAPHIC = ("latitude", "longitude")
PLANE = ("x_km", "y_km")

_FAR_KM = 100
_FAR_SPREADS = 5
"""A well is far when it is that many km, and that many of the field's radii, from any other."""
_MOST_SUSPECTS = 200
_POLAR_LATITUDE = 78
_WIDEST_PLANE_KM = 5_000


def check_positions(frames: Sequence[Frame]) -> tuple[str, str]:
    """Returns the pair of columns that the campaign's positions come from. Wells are first."""
    for frame in frames:
        for first, second in (GEOGRAPHIC, GEOGRAPHIC[::-1], PLANE, PLANE[::-1]):
            _check_pair(frame, first, second)
    axes = _one_kind(frames)
    for frame in frames:
        if axes == PLANE:
            _check_plane_unit(frame)
        else:
            polar = np.abs(frame.given("latitude")) > _POLAR_LATITUDE
            frame.warn_once(polar, "latitude", "near a pole; are latitude and longitude swapped?")
    _warn_of_outliers(frames, axes)
    return axes


def distance_km(a: Numbers, b: Numbers, axes: tuple[str, str]) -> Numbers:
    """Between points whose last dimension holds the two `axes`."""
    if axes == PLANE:
        return np.asarray(np.hypot(a[..., 0] - b[..., 0], a[..., 1] - b[..., 1]))
    a, b = np.radians(a), np.radians(b)
    north, east = np.moveaxis(np.sin((b - a) / 2) ** 2, -1, 0)
    haversine = north + np.cos(a[..., 0]) * np.cos(b[..., 0]) * east
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.clip(haversine, 0, 1))))


def _check_pair(frame: Frame, given: str, other: str) -> None:
    half = ~np.isnan(frame.given(given)) & frame.is_empty(other)
    if other in frame.columns:
        frame.refuse(half, other, f"empty, but {given} is given; a position needs both")
    elif half.any() and (frame.source, frame.header(given)) in frame.messages.guessed:
        frame.forget(given)  # "Longitud" is also a length
    elif half.any():
        cause = f"the column {other} is missing; a position needs both {given} and {other}"
        frame.messages.refuse(Problem(cause, frame.source))


def _placed(frame: Frame, axes: tuple[str, str]) -> Mask:
    return np.asarray(~np.isnan(frame.given(axes[0]) + frame.given(axes[1])))


def _one_kind(frames: Sequence[Frame]) -> tuple[str, str]:
    """Rows may give both kinds, as long as one kind is in all of them."""
    only = {
        axes: [(frame, _placed(frame, axes) & ~_placed(frame, other)) for frame in frames]
        for axes, other in ((GEOGRAPHIC, PLANE), (PLANE, GEOGRAPHIC))
    }
    counts = {axes: sum(int(rows.sum()) for _, rows in only[axes]) for axes in only}
    usual, rarer = (
        (PLANE, GEOGRAPHIC) if counts[PLANE] > counts[GEOGRAPHIC] else (GEOGRAPHIC, PLANE)
    )
    cause = (
        f"other rows give {' and '.join(usual)}, and no distance can be measured between "
        "geographic and plane positions; use one kind"
    )
    for frame, rows in only[rarer]:
        frame.refuse(rows, rarer[0], cause)
        if _placed(frame, rarer).any():
            frame.messages.note(Problem(f"{' and '.join(rarer)} are not used", frame.source))
    return usual


def _check_plane_unit(frame: Frame) -> None:
    for axis in PLANE:
        values = frame.given(axis)
        if np.isnan(values).all():
            continue
        fix = 'put the unit in the header, as in "X, m" or "X, km"'
        # No plane of the Earth reaches this far, though a grid's false origin may.
        huge = np.abs(values) > 10 * _WIDEST_PLANE_KM
        stated = frame.columns[axis].size is not None
        if huge.any() and not stated:
            frame.refuse([int(huge.argmax())], axis, f"too large for kilometres; {fix}")
        elif np.nanmax(values) - np.nanmin(values) > _WIDEST_PLANE_KM or huge.any():
            cause = f"positions lie thousands of km apart; if these are metres, {fix}"
            frame.warn_once(values == np.nanmax(values), axis, cause)
        elif not stated:
            frame.warn_once(~np.isnan(values), axis, f"no unit is stated, so km is assumed; {fix}")


def _warn_of_outliers(frames: Sequence[Frame], axes: tuple[str, str]) -> None:
    wells = frames[0]
    points = {id(f): np.column_stack([f.given(axis) for axis in axes]) for f in frames}
    field = points[id(wells)][_placed(wells, axes)]
    if len(field) < 3:
        return
    centre = np.median(field, axis=0)
    reach = max(_FAR_KM, _FAR_SPREADS * float(np.median(distance_km(field, centre, axes))))
    for frame in frames:
        own = points[id(frame)]
        away = distance_km(own, centre, axes)
        causes = {}
        for index in np.flatnonzero(away > reach)[:_MOST_SUSPECTS].tolist():
            apart = distance_km(field, own[index], axes)
            # A pad's wells share one position, and with it one slip.
            nearest = apart[apart > 0].min() if frame is wells else apart.min()
            turned = distance_km(own[index, ::-1], centre, axes)
            if turned < reach and turned < away[index] / _FAR_SPREADS:
                swap = f"are {' and '.join(axes)} swapped?"
                causes[index] = f"{away[index]:,.0f} km from most wells; {swap}"
            elif nearest > reach and frame is wells:
                causes[index] = f"far from all the other wells: {nearest:,.0f} km to the nearest"
            elif nearest > 10 * reach:
                causes[index] = f"far from every well: {nearest:,.0f} km to the nearest"
        frame.warn(list(causes), axes[0], causes.__getitem__)
