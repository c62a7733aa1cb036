"""The campaign and one plan for it, laid out for the kernels.

A plan is three sets of linked lists over the wells: the crews' queues, the rigs' routes and, with
`one_rig_per_site`, the sites' turns. Dates follow from these, each well as early as it can be.
Nodes are numbered: the wells, a head for each crew, rig and site, and one end for all lists.
"""

from spudplan_plugins.field import Days, Indices
from spudplan_plugins.refiners.record import Record, laid_out

NEVER = 1e18
"""Stands for infinite days where they are subtracted or multiplied."""
HAIR = 1e-7
"""Days within which a rule counts as kept: well inside the checker's tolerance."""
TIMES = 7
"""Rows of `State.times`."""


@laid_out
class State(Record):
    wells: int
    crews: int
    rigs: int
    fleet: int
    first_rig: int
    first_site: int
    last: int
    """The node that ends every list."""
    nodes: int

    # The campaign
    days: Days
    rate: Days
    """Times the price of production."""
    testing: Days
    earliest: Days
    pin: Days
    due: Days
    site: Indices
    """By node; -1 for the head of a hired rig."""
    forced_rig: Indices
    rig_class: Days
    """By node: what a well needs, and what a rig's head offers."""
    until: Days
    """By node, for the heads of crews and rigs."""
    wage: Days
    """Times the price of a crew day."""
    tied_rig: Indices
    tied_crew: Indices
    after_first: Indices
    after: Indices
    before_first: Indices
    before: Indices
    mates_first: Indices
    mates: Indices
    """The wells of each site."""
    quick_crews: Indices
    """For each well, the crews from its quickest to its slowest."""
    adopted_crew: Indices
    adopted_rig: Indices
    adopted_prev: Indices
    horizon: float
    has_rules: int
    has_moves: int
    one_per_site: int
    rigs_differ: int
    free_crews: int

    # The arrays of `Moves` and `Blackouts`
    sites: int
    matrix_sites: int
    matrix: Days
    places: Days
    listed: int
    listed_first: Indices
    listed_site: Indices
    listed_days: Days
    span_count: int
    spans: Days
    calendars: Indices

    # The goal
    move_price: float
    change_price: float
    hire_price: float
    """Negative where hires rank before the cost."""
    slack: float
    idle_limit: float
    hurry_from: float
    hurry_price: float
    must_work: Indices
    must_work_count: int
    day_price: float
    """What a day's delay of a whole queue costs: the unit of all penalties."""
    late_price: float
    fault_price: float
    idle_price: float
    overlap_price: float
    """Above 0, a crew doesn't wait for another crew's rig, but pays this for each day it should."""

    # The lists: next, previous and owner for each of the three sets, and views of these rows
    links: Indices
    crew_next: Indices
    crew_prev: Indices
    crew: Indices
    rig_next: Indices
    rig_prev: Indices
    rig: Indices
    site_next: Indices
    site_prev: Indices

    # What follows from the lists, and views of these rows
    times: Days
    start: Days
    end: Days
    free: Days
    """When the well could start if its rig were there."""
    arrival: Days
    wait: Days
    fault: Days
    cost: Days
    idle: float
    weight: Days
    """About what it costs to delay the well, and those it holds up, by a day."""

    # The move being tried
    delta: float
    limit: float
    """The most by which it may raise the cost."""
    kept_times: Days
    kept_idle: float
    written: int
    written_slot: Indices
    written_old: Indices
    touched: int
    touched_well: Indices
    is_touched: Indices
    queued: int
    queue_room: int
    queue: Indices
    is_queued: Indices
    guess: Days
    guessed: float
    """What the queued wells are expected to add to `delta`."""
    moved: int
    moved_well: Indices

    # The annealing
    random: int
    work: int
    budget: int
    heat: float
    first_heat: float
    last_heat: float
    first_overlap_price: float
    last_overlap_price: float
    strictness: float
    order: Indices
    """The wells by start, as of the last review."""
    rank: Indices
    troubled: int
    troubled_well: Indices
    best_score: Days
    best_crew: Indices
    best_rig: Indices
    best_start: Days
    knob: Days
