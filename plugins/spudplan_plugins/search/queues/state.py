"""One plan as linked lists, with all that a move on it needs."""

import numpy as np

from spudplan_plugins.search.annealer import Annealer
from spudplan_plugins.search.goal import Goal
from spudplan_plugins.search.instance import Instance
from spudplan_stages import Schedule
from spudplan_stages.model.record import Flags, Floats, Integers
from spudplan_stages.model.timing import NEVER

WAYS, SHAPES = 10, 10
CREW_KINDS = WAYS * SHAPES
"""A kind of move on the queues is where an activity goes, times SHAPES, plus the runs' shape."""
RIG_KINDS = 16
REBUILDING = -1
"""The kind that is ruin and recreate."""
TICKETS = 512
LINKS, TIMES = 6, 12
"""Rows of `Queues.links` and `Queues.times`."""
NOTE = 3
"""A move is noted as its activity, its kind, and the state of the random numbers before it."""
MOST_REMOVED = 40


class Queues(Annealer):
    """Each crew's queue and each rig's route, from which the dates follow."""

    last: int
    """The node that ends every list."""
    nodes: int
    partner: Integers
    holding_price: Floats
    """By crew: its wage, and the day rate of the rig that it is tied to."""
    move_price: float
    """Of a day of a shared rig's move, with the surcharge."""
    move_surcharge: float
    surcharge_by_heat: float
    usual_move: float
    usual_days: float
    # What the campaign has, so that the moves needn't look for what it hasn't:
    has_rules: int
    has_deadlines: int
    has_moves: int
    rigs_differ: int
    shifts_as_one: int
    """Whether a delay passes unchanged down a queue, and no further."""

    links: Integers
    """Next, previous and owner, in the queues and then on the routes. Its rows have names too."""
    crew_next: Integers
    rig_next: Integers
    times: Floats
    """What follows from the lists: start, end, move, and the next nine."""
    released: Floats
    free: Floats
    """When it could start if its rig were there."""
    arrives: Floats
    wait: Floats
    idle: Floats
    fault: Floats
    charge: Floats
    """Its cost, with penalties."""
    turn: Floats
    """Of two rivals, the one whose turn is the earlier goes first."""
    deadline: Floats
    """About the last day on which it can start and make nothing late or faulty."""
    idle_days: float
    finish: float
    weight: Floats
    """About what it costs to delay the activity, and those that it holds up, by a day."""
    penalty: Floats
    """The price of each day that it is late, which grows while it is late or at fault."""
    idle_price: float

    # The move being tried: after `anchor` come `sequence[:cut]` and then `rest`; and likewise
    # `sequence[cut:length]` between the other two, unless `other_anchor` is -1.
    anchor: int
    rest: int
    other_anchor: int
    other_rest: int
    sequence: Integers
    cut: int
    length: int
    stay: float
    """An activity that shifts by more than this share of its days is given a rig anew."""
    moved: int
    moved_activity: Integers
    removed: int
    removed_activity: Integers
    tried_at: Integers
    """By node: the number of an estimate that tried a removed activity after it."""
    # Its estimate:
    estimates: int
    dated: Integers
    """The number of the last estimate that gave the activity a `shift`."""
    shift: Floats
    rig_shift: Floats
    """How much later it frees the rig that it has now."""
    # Its exact effect, and the journal that takes it back:
    delta: float
    kept_times: Floats
    kept_idle_days: float
    written: int
    written_slot: Integers
    written_old: Integers
    touched: int
    touched_activity: Integers
    is_touched: Flags
    pending: int
    pending_room: int
    pending_activity: Integers
    is_pending: Flags
    guess: Floats
    guessed: float
    """What the pending activities are expected to add to `delta`."""

    kinds: int
    kind_effect: Floats
    kind_work: Floats
    kind_share: Floats
    tickets: Integers
    """Kinds of move, each as often as it should be drawn."""
    front_heat: float
    """How many times the heat is added for the earliest activities."""
    rebuild_share: float
    """The share of the work that goes to ruin and recreate."""
    rebuild_work: int
    active: int
    order: Integers
    """The `active` activities, by step and then by start, as of the last review."""
    rank: Integers
    troubled: int
    troubled_activity: Integers

    sweep: int
    """How many moves are tried between reviews."""
    first_place: int
    stop_place: int
    """They begin with the activities in this range of `order`."""
    is_band: int
    """Whether it is a copy, which notes the moves that it accepts for the plan itself to try."""
    noted: int
    note_room: int
    notes: Integers

    def __init__(self, instance: Instance, goal: Goal, start: Schedule) -> None:
        super().__init__(instance, goal, start)
        self.last, self.partner = self.nodes - 1, self.model.resources.partner
        tied_rate = np.append(self.value.day_rate, 0.0)[self.partner[: self.crews]]
        self.holding_price = self.value.wage[: self.crews] + tied_rate
        self.usual_move, self.usual_days = instance.usual_move, instance.usual_days
        self._note_features(instance, goal)
        self.allocate()

    def link_up(self) -> None:
        """Take over the plan that a dispatcher has booked."""
        booked = np.flatnonzero(self.end[: self.heads] > -NEVER)
        listed = booked[self.crew[booked] != self.model.resources.nobody]
        self.crew_next[:] = self.rig_next[:] = self.last
        self.crew_next[self.crew_prev[listed]] = self.rig_next[self.rig_prev[listed]] = listed
        self.active = self.stop_place = len(booked)
        self.sweep = 12 * self.active + 100
        self.order = booked[np.lexsort((self.start[booked], self.model.activities.step[booked]))]
        # What isn't in the plan counts as pending for good, and so is never timed.
        self.is_pending[: self.heads] = self.end[: self.heads] == -NEVER
        self.crew[self.is_pending] = self.rig[self.is_pending] = -1
        self.times.reshape(TIMES, -1)[3:] = self.penalty[:] = self.weight[:] = 0
        self.deadline[:] = NEVER
        self.turn[:], self.kept_times[:] = self.start, self.times
        self.idle_days = self.kept_idle_days = 0.0

    def _note_features(self, instance: Instance, goal: Goal) -> None:
        model, activities = self.model, self.model.activities
        self.has_moves = bool(instance.has_moves or goal.slack)
        self.rigs_differ = bool(instance.rigs_differ or self.unwanted.any())
        dates = (
            activities.earliest,
            activities.due,
            activities.latest,
            self.until,
            [goal.hurry_from],
        )
        self.has_rules = bool(
            self.rigs_differ
            or instance.has_steps
            or model.rivals.count
            or model.value.money
            or model.value.finish_price
            or self.must_work.any()
            or len(activities.links.before)
            or np.isfinite(np.concatenate(dates)).any()
        )
        self.has_deadlines = bool(instance.has_deadlines or np.isfinite(self.until).any())
        self.shifts_as_one = not (self.has_rules or self.free_crews or self.value.horizon < np.inf)
        self.kinds = CREW_KINDS + (RIG_KINDS if self.free_crews else 0)

    def allocate(self) -> None:
        """Give it empty arrays of its own, for the plan and for the moves on it."""
        links, times = np.full((LINKS, self.nodes), -1), np.zeros((TIMES, self.nodes))
        self.links, self.times, self.kept_times = links, times, times.copy()
        self.crew_next, self.crew_prev, self.crew, self.rig_next, self.rig_prev, self.rig = links
        self.start, self.end, self.move, self.released, self.free, self.arrives = times[:6]
        self.wait, self.idle, self.fault, self.charge, self.turn, self.deadline = times[6:]
        self.weight, self.penalty, self.guess, self.shift, self.rig_shift = np.zeros(
            (5, self.nodes)
        )
        numbers = np.zeros((8, self.nodes), np.int64)
        self.sequence, self.moved_activity, self.removed_activity, self.dated = numbers[:4]
        self.touched_activity, self.rank, self.troubled_activity, self.tried_at = numbers[4:]
        self.is_touched, self.is_pending = np.zeros((2, self.nodes), bool)
        # A move writes some thirty links for each activity at most.
        room = 56 * (self.heads + MOST_REMOVED)
        self.written_slot, self.written_old = np.zeros((2, room), np.int64)
        self.pending_room = 6 * self.heads + 30
        self.pending_activity = np.zeros(self.pending_room + self.heads + 1, np.int64)
        self.kind_effect, self.kind_work, self.kind_share = np.zeros((3, self.kinds))
        self.tickets = np.zeros(TICKETS, np.int64)
        self.note_room = 4 * self.heads + 100
        self.notes = np.zeros(NOTE * self.note_room, np.int64)
        self.clear()
