// What a Gantt chart shows: bars, and lanes of crews, rigs, units, sites or wells that hold them.

// Names an activity in any plan. `step` is null for drilling, and `well` for a site's activity.
function barKey({ step = null, well = null, site, batch = null }) {
  return JSON.stringify(well === null ? [step, null, site, batch] : [step, well]);
}

const laneKey = (kind, name) => `${kind}:${name}`;
const isDrilling = (bar) => !bar.step;
const changesSite = (well) => well.from_site !== null && well.from_site !== well.site;
const resourceName = ({ name, hired }) => (hired ? say("gantt.hired", { name }) : name);
const placeName = (bar) => bar.well ?? [bar.site, bar.batch].filter(Boolean).join(" / ");
const barName = (bar) => (isDrilling(bar) ? bar.well : `${placeName(bar)} · ${bar.step}`);
// No plan chose a wait that has already happened.
const waitReason = ({ wait_reason: reason, status }) =>
  reason === "planned" && status !== "planned" ? "past" : reason;

// The rows of the schedule and of the activities, in order of start.
function barsOf(data) {
  const drilling = rowsOf(data.wells).map((row) => ({ ...row, step: null, wells: [row.well] }));
  const steps = rowsOf(data.activities).map((row) => ({
    ...row,
    wells: row.wells ?? [row.well],
    move_start_day: row.start_day - row.move_days,
  }));
  const bars = [...drilling, ...steps].sort((a, b) => a.start_day - b.start_day);
  const started = new Set();
  for (const bar of bars) {
    bar.key = barKey(bar);
    // Its own move is no idleness for a rig or a unit, nor is a unit idle before it is called out.
    const moving = isDrilling(bar) && data.crews ? 0 : bar.move_days;
    bar.idle_days = bar.unit && !started.has(bar.unit) ? 0 : Math.max(0, bar.wait_days - moving);
    started.add(bar.unit);
  }
  return bars;
}

function viewsOf(data) {
  const pads = new Set(data.wells.site).size < data.wells.site.length;
  return [data.crews && "crew", "rig", pads && "site", "well"].filter(Boolean);
}

function lanesOf(data, bars, view) {
  const blackouts = groupBy(rowsOf(data.blackouts), ({ kind, target }) => [
    kind === "all" ? kind : laneKey(kind, target),
  ]);
  const lanes = { site: siteLanes, well: wellLanes }[view] ?? resourceLanes;
  return lanes(data, bars, view).map((lane) => ({
    ...lane,
    key: laneKey(lane.kind, lane.name),
    marks: [
      ...lane.marks,
      ...blackoutMarks(lane, (key) => blackouts.get(key) ?? []),
      ...lane.bars.flatMap((bar) => barMarks(bar, lane.kind, data.steps)),
    ],
  }));
}

// The crews or the rigs, and under them the units.
function resourceLanes(data, bars, view) {
  const held = groupBy(bars, (bar) => [
    isDrilling(bar) ? laneKey(view, bar[view]) : bar.unit && laneKey("unit", bar.unit),
  ]);
  const shown = data.resources.filter(({ kind }) => kind === view || kind === "unit");
  return shown.map((resource, index) => {
    const { kind, name, group } = resource;
    const own = held.get(laneKey(kind, name)) ?? [];
    const waits = kind !== "rig" || !data.crews;
    return {
      ...resource,
      label: resourceName(resource),
      opensGroup: kind === "unit" && group !== shown[index - 1]?.group,
      bars: own,
      marks: [
        ...absences(resource, own),
        ...own.flatMap((bar) => leadIn(bar, kind, waits)),
        ...visits(own),
      ],
    };
  });
}

// Wells drilled back to back on one pad, whose name stands for theirs where those don't fit.
function visits(bars) {
  const found = [];
  for (const bar of bars.filter((one) => one.on_pad && one.status !== "finished")) {
    const last = found.at(-1);
    const goesOn =
      last?.label === bar.site && bar.start_day - last.to < (bar.end_day - bar.start_day) / 4;
    if (!goesOn) found.push({ kind: "visit", from: bar.start_day, label: bar.site, wells: [] });
    found.at(-1).to = bar.end_day;
    found.at(-1).wells.push(bar);
  }
  return found.filter(({ wells }) => wells.length > 1);
}

function wellLanes(data, bars) {
  const ofWell = groupBy(bars, (bar) => bar.wells);
  const wells = [...groupBy(bars.filter(isDrilling), (well) => [well.site]).values()].flat();
  return wells.map(({ well: name, site }, index) => ({
    kind: "well",
    name,
    label: name,
    opensGroup: index > 0 && wells[index].on_pad && site !== wells[index - 1].site,
    bars: ofWell.get(name),
    marks: progressMarks(ofWell.get(name)),
  }));
}

// A site takes as many lanes as it has bars at once.
function siteLanes(data, bars) {
  return [...groupBy(bars, (bar) => [bar.site])].flatMap(([name, own]) =>
    withoutOverlaps(own).map((row, index) => ({
      kind: "site",
      name,
      label: index ? "" : name,
      opensGroup: !index,
      bars: row,
      marks: index ? [] : progressMarks(own),
    })),
  );
}

function withoutOverlaps(bars) {
  const rows = [];
  for (const bar of bars) {
    const alike = (one) =>
      !isDrilling(bar) &&
      ["step", "unit", "start_day", "end_day"].every((column) => one[column] === bar[column]);
    if (rows.some((row) => alike(row.at(-1)))) continue;
    const row = rows.find((one) => one.at(-1).end_day <= bar.start_day + TOLERANCE);
    if (row) row.push(bar);
    else rows.push([bar]);
  }
  return rows;
}

// A line from the first step to onstream.
function progressMarks(bars) {
  const wells = bars.filter(isDrilling);
  const onstream = (bar) => ({
    kind: "onstream",
    from: bar.onstream_day,
    to: bar.onstream_day,
    bar,
  });
  const to = most(wells.map((well) => well.onstream_day));
  return [{ kind: "between", from: bars[0].start_day, to }, ...wells.map(onstream)];
}

function absences({ ready, until, hired }, bars) {
  if (hired) return [];
  // Finished work may lie outside what the tables now say.
  const from = Math.min(ready ?? -Infinity, bars[0]?.start_day ?? Infinity);
  const to = Math.max(until ?? Infinity, bars.at(-1)?.end_day ?? -Infinity);
  return [
    { kind: "absent", from: -Infinity, to: from },
    { kind: "absent", from: to, to: Infinity },
  ];
}

// The move to a bar, and the wait on either side of that move.
function leadIn(bar, kind, waits) {
  const moves = kind !== "crew" && bar.move_days > 0 && bar.move_start_day !== null;
  const leaves = moves ? bar.move_start_day : bar.start_day;
  const arrives = moves ? leaves + bar.move_days : bar.start_day;
  const free = waits && bar.idle_days > 0 ? bar.start_day - bar.wait_days : bar.start_day;
  const label = bar.wait_reason && say(`wait_short.${waitReason(bar)}`);
  return [
    { kind: "wait", from: free, to: leaves, label, bar },
    { kind: "move", from: leaves, to: arrives, bar },
    { kind: "wait", from: Math.max(free, arrives), to: bar.start_day, label, bar },
  ].filter(({ from, to }) => to - from > 0.02);
}

const STEP_COLOURS = 5;
const stepMark = (index) => `step${index % STEP_COLOURS}`;

function barMarks(bar, laneKind, steps) {
  const mark = (kind, from, to, label) => ({ kind, from, to, label, bar });
  const ofPlace = laneKind === "well" || laneKind === "site";
  if (!isDrilling(bar)) {
    const kind = bar.status === "finished" ? bar.status : stepMark(steps.indexOf(bar.step));
    return [mark(kind, bar.start_day, bar.end_day, ofPlace ? bar.step : placeName(bar))];
  }
  const tests = laneKind === "crew" && !steps.length && bar.onstream_day > bar.end_day;
  return [
    mark(bar.status, bar.start_day, bar.end_day, laneKind === "well" ? bar.rig : bar.well),
    tests && mark("testing", bar.end_day, bar.onstream_day),
    bar.late_days > 0 && mark("late", bar.end_day, bar.end_day),
  ].filter(Boolean);
}

// A lane's own blackouts run along all of it. Any other is shown where it bears on the lane: in
// the gap before a bar, or as a pause during one.
function blackoutMarks(lane, blackoutsOf) {
  const mark = (blackout, from = -Infinity, to = Infinity) => ({
    kind: { moves: "stop_moves", pause: "pause" }[blackout.stops] ?? "stop_work",
    from: Math.max(blackout.from, from),
    to: Math.min(blackout.to, to),
    blackout,
  });
  const own = ["all", laneKey(lane.kind, lane.name)];
  const met = lane.bars.flatMap((bar, index) => {
    const free = lane.bars[index - 1]?.end_day ?? lane.ready ?? bar.start_day;
    const held = ["crew", "rig", "unit"].filter((kind) => bar[kind]);
    const keys = held.length ? ["site", ...held].map((kind) => laneKey(kind, bar[kind])) : [];
    const leftSite = isDrilling(bar) && changesSite(bar) ? laneKey("site", bar.from_site) : null;
    return [
      ...keys.filter((key) => !own.includes(key)).flatMap(blackoutsOf),
      ...blackoutsOf(leftSite).filter(({ stops }) => stops === "moves" || stops === "both"),
    ].map((one) => mark(one, free, one.stops === "pause" ? bar.end_day : bar.start_day));
  });
  return [...own.flatMap(blackoutsOf).map((blackout) => mark(blackout)), ...met].filter(
    ({ kind, from, to }) =>
      from + TOLERANCE < to && (kind !== "stop_moves" || lane.kind !== "unit"),
  );
}

// The days that hold every bar and today.
function extentOf(data, bars) {
  const from = Math.min(0, least(bars.map((bar) => bar.start_day)));
  const ends = bars.map((bar) => bar.onstream_day ?? bar.end_day);
  const to = Math.max(data.today ?? 0, most(ends), from + 1);
  return { from, to: to + 0.02 * (to - from) + 0.5 };
}
