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
DRAWS = 1024
"""Entries of `State.draws`: quantiles of the exponential distribution."""
MOST_MATES = 8
"""How many wells of a site a move looks at."""
FAULT_WEIGHT = 4.0
"""A day of fault weighs as much as this many days late."""
SHAPES = 8
CREW_KINDS = 8 * SHAPES
"""A kind of move is where a well goes, times SHAPES, plus the shape of the runs exchanged."""
RIG_KINDS = 2 * SHAPES
MENU = 256
TIMES = 8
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
    shifts_as_one: int
    """Whether a delay passes unchanged down a queue, and no further."""
    usual_move: float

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
    bench_price: float
    day_price: float
    """What a day's delay of a whole queue costs: the unit of all penalties."""
    least_penalty: float
    penalty: Days
    """What each day late costs the well. It grows while the well is late or at fault."""
    grudge: Days
    idle_price: float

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
    release: Days
    """When its permit and the wells that it must follow let the well start."""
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
    stay: float
    """A well that shifts by more than this share of its days is given a rig anew."""
    sifting: int
    """The number of the estimate under way; `dated` holds it for each well that has a `shift`."""
    dated: Indices
    shift: Days
    rig_shift: Days
    """How much later the well frees the rig that it has now."""
    one_crew: int
    other_crew: int
    moved: int
    moved_well: Indices

    # The annealing
    random: int
    tried: int
    work: int
    budget: int
    kinds: int
    kind_effect: Days
    kind_work: Days
    kind_share: Days
    menu: Indices
    draws: Days
    heat: float
    first_heat: float
    last_heat: float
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
