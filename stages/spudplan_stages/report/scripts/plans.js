// The plans as rows of wells, and which plan is chosen.

const NAMES = DATA.names;
const TOLERANCE = 1e-6;
const chosen = { plan: DATA.plans[0], listeners: [] };

function rowsOf(columns) {
  const names = Object.keys(columns);
  return columns[names[0]].map((_, index) => {
    const row = {};
    for (const name of names) row[name] = columns[name][index];
    return row;
  });
}

// In order of start.
function wellsOf(plan) {
  plan.wells ??= rowsOf(plan.schedule);
  return plan.wells;
}

const planName = (plan) => say("page.plan", { plan: plan.plan });
const daysText = (days) => say("unit.n_days", { days: number(days, 1) });
const dueOf = (well) => DATA.wells.due[well.well] ?? null;
const changesSite = (well) => well.from_site !== null && well.from_site !== well.site;
// No plan chose a wait that has already happened.
const waitReason = ({ wait_reason: reason, status }) =>
  reason === "planned" && status !== "planned" ? "past" : reason;
const sum = (values) => values.reduce((total, value) => total + value, 0);
const least = (values) => values.reduce((a, b) => Math.min(a, b), Infinity);
const most = (values) => values.reduce((a, b) => Math.max(a, b), -Infinity);

// The day by which `plan` and those like it are onstream, so that they are drawn on one scale. A
// plan that waits out a blackout for years would squeeze the others to nothing.
function lastOnstreamDay(plan) {
  const last = (one) => most(one.schedule.onstream_day);
  const limit = last(plan) + Math.abs(last(plan));
  return most(DATA.plans.map(last).filter((day) => day <= limit));
}

function siteName(site) {
  return DATA.sites.kind[site] === "rig" ? say("map.rig_base") : NAMES.site[site];
}

function rigName(rig) {
  const name = NAMES.rig[rig];
  const hired = rig >= DATA.rigs.ready.length && /^hire-\d+$/.test(name);
  return hired ? say("gantt.hired", { name }) : name;
}

function choosePlan(planNumber) {
  const plan = DATA.plans.find((one) => one.plan === planNumber);
  if (plan === chosen.plan) return;
  chosen.plan = plan;
  for (const listener of chosen.listeners) listener();
}
