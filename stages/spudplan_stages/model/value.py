"""What wells are worth and what resources cost. A plan's cost is the negative of its npv."""

import math

import numpy as np

from spudplan_stages.model.activities import Activities
from spudplan_stages.model.jit import inlined_subroutine, subroutine
from spudplan_stages.model.matrix import grouped, index_of, numbers
from spudplan_stages.model.oilfield import Oilfield
from spudplan_stages.model.record import Floats, Integers, Record
from spudplan_stages.model.resources import Resources

_YEAR = 365.25


class Value(Record):
    """The prices of `npv` where money is on, and else those of `cost`."""

    money: int
    interest: float
    """The discount rate a day, compounded continuously; 0 where money is off."""
    horizon: float
    finish_price: float
    change_price: float
    # By well:
    rate: Floats
    """Times the price of production."""
    testing_days: Floats
    worth_first: Integers
    worth_day: Floats
    worth: Floats
    # By resource:
    wage: Floats
    day_rate: Floats
    move_price: Floats
    hire_price: Floats

    def __init__(self, oilfield: Oilfield, activities: Activities, resources: Resources) -> None:
        prices, economics, wells = oilfield.prices, oilfield.economics, activities.table
        self.money = economics is not None
        self.horizon = np.inf if oilfield.horizon is None else oilfield.horizon
        self.finish_price, self.change_price = prices.finish_day, (economics or prices).change
        self.rate = prices.production * numbers(wells, "rate")
        self.testing_days = numbers(wells, "testing_days")
        number = np.arange(resources.count)
        self.wage = (economics or prices).crew_day * resources.column("wage", 0.0)
        self.move_price = np.where(number < resources.first_rig, 0, (economics or prices).move_day)
        self.hire_price = np.where(number < resources.first_hire, 0, prices.hired_rig or 0.0)
        self.day_rate = resources.column("day_rate", 0.0) * self.money
        # No less than the truth, which is the highest among the rigs that suit its wells.
        self.day_rate[resources.first_hire :] = self.day_rate[resources.fleet].max(initial=0.0)
        if economics:
            self.interest = math.log1p(economics.discount) / _YEAR
            values = economics.values.sort_by("day")
            well = index_of(values["well"], wells["well"])
            self.worth_first, rows = grouped(well[well >= 0], wells.num_rows)
            self.worth_day, self.worth = (
                numbers(values, name)[well >= 0][rows] for name in ("day", "worth")
            )

    @inlined_subroutine
    def of_well(self, well: int, end: float) -> float:
        """Today's worth of a well whose last step ends then; without money, less what it defers."""
        onstream = end + self.testing_days[well]
        if self.money:
            return self._present_worth(well, onstream)
        return float(-self.rate[well] * min(onstream, self.horizon))

    @subroutine
    def discount(self, day: float) -> float:
        """What a payment of 1 on that day is worth on day 0."""
        return math.exp(-self.interest * day) if self.interest else 1.0

    @subroutine
    def paid_days(self, begins: float, ends: float) -> float:
        """What 1 a day over that span is worth on day 0."""
        if self.interest:
            return (self.discount(begins) - self.discount(ends)) / self.interest
        return ends - begins

    @subroutine
    def _present_worth(self, well: int, day: float) -> float:
        discount = self.discount(day)
        low, high = self.worth_first[well], self.worth_first[well + 1] - 1
        if high < low:
            return 0.0
        day = min(max(day, self.worth_day[low]), self.worth_day[high])
        while high - low > 1:
            middle = (low + high) >> 1
            low, high = (middle, high) if self.worth_day[middle] <= day else (low, middle)
        if high == low:
            return float(discount * self.worth[low])
        share = (day - self.worth_day[low]) / (self.worth_day[high] - self.worth_day[low])
        return float(discount * (self.worth[low] + share * (self.worth[high] - self.worth[low])))
