// What the Gantt charts show: a lane for each crew or rig, holding marks from one day to another.

const BLACKOUTS = rowsOf(DATA.blackouts);
const SITE_BLACKOUTS = new Map();
for (const blackout of BLACKOUTS.filter(({ kind }) => kind === "site")) {
  if (!SITE_BLACKOUTS.has(blackout.target)) SITE_BLACKOUTS.set(blackout.target, []);
  SITE_BLACKOUTS.get(blackout.target).push(blackout);
}

// `view` is "crew" or "rig".
function lanesOf(plan, view) {
  const table = DATA[`${view}s`];
  const lanes = NAMES[view].map((name, index) => ({
    name,
    label: view === "rig" ? rigName(index) : name,
    ready: table.ready[index],
    until: table.until[index],
    wells: [],
  }));
  for (const well of wellsOf(plan)) lanes[well[view]].wells.push(well);
  const present = lanes.filter((lane) => lane.wells.length || lane.ready !== undefined);
  for (const lane of present) {
    lane.marks = [
      ...absences(lane),
      ...stops(lane, view),
      ...lane.wells.flatMap((well) => wellMarks(well, view)),
    ];
  }
  return present;
}

function absences({ ready, until, wells }) {
  // Finished wells may lie outside what the tables now say.
  const from = Math.min(ready ?? -Infinity, wells[0]?.start_day ?? Infinity);
  const to = Math.max(until ?? Infinity, wells.at(-1)?.end_day ?? -Infinity);
  return [
    { kind: "absent", from: -Infinity, to: from },
    { kind: "absent", from: to, to: Infinity },
  ];
}

function stops(lane, view) {
  const mark = (blackout, from = -Infinity, to = Infinity) => ({
    kind: blackout.stops === "moves" ? "stop_moves" : "stop_work",
    from: Math.max(blackout.from, from),
    to: Math.min(blackout.to, to),
    blackout,
  });
  const own = BLACKOUTS.filter(
    ({ kind, target }) => kind === "all" || (kind === view && target === lane.name),
  );
  // Any other blackout is shown where it bears on this lane: in the gap before a well.
  const met = lane.wells.flatMap((well, index) => {
    const free = lane.wells[index - 1]?.end_day ?? lane.ready ?? well.start_day;
    if (well.start_day <= free + TOLERANCE) return [];
    return blackoutsBefore(well, view).map((blackout) => mark(blackout, free, well.start_day));
  });
  return [...own.map((blackout) => mark(blackout)), ...met].filter(({ from, to }) => from < to);
}

function blackoutsBefore(well, view) {
  const partner = view === "crew" ? "rig" : "crew";
  const ofSite = (site) => SITE_BLACKOUTS.get(NAMES.site[site]) ?? [];
  return [
    ...ofSite(well.site),
    ...(changesSite(well) ? ofSite(well.from_site).filter(({ stops }) => stops !== "work") : []),
    ...BLACKOUTS.filter(
      ({ kind, target }) => kind === partner && target === NAMES[partner][well[partner]],
    ),
  ];
}

function wellMarks(well, view) {
  const mark = (kind, from, to, label) => ({ kind, from, to, label, well });
  const marks = [mark(well.status, well.start_day, well.end_day, NAMES.well[well.well])];
  if (view === "crew" && well.wait_days) {
    const reason = say(`wait_short.${waitReason(well)}`);
    marks.push(mark("wait", well.start_day - well.wait_days, well.start_day, reason));
  }
  if (view === "rig" && well.move_days && well.move_start_day !== null) {
    marks.push(mark("move", well.move_start_day, well.move_start_day + well.move_days));
  }
  if (view === "crew" && well.onstream_day > well.end_day) {
    marks.push(mark("testing", well.end_day, well.onstream_day));
  }
  if (well.late_days) marks.push(mark("late", well.end_day, well.end_day));
  return marks;
}

function wholeCampaign(plan) {
  const from = Math.min(0, least(plan.schedule.start_day));
  const to = Math.max(DATA.today ?? 0, lastOnstreamDay(plan));
  return { from, to: to + 0.01 * (to - from) + 0.5 };
}
