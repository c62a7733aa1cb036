// The panel under the chart: the selected bar's locks, and moving it without a drag.

const isoDate = (day) => dateOf(day).toISOString().slice(0, 10);
const lockable = (bar) => carriedWith(bar).filter((one) => isDrilling(one) && isAhead(one));

// The pad stays chosen for as long as the selection stays on it.
let selectedSite = null;

function showSelection() {
  const bar = gantt.selected;
  if (bar?.site !== selectedSite) wholePad().checked = false;
  selectedSite = bar?.site;
  byId("selection").hidden = !bar;
  if (!bar) return;
  const [pad, wells] = [padOf(bar), isAhead(bar) ? lockable(bar) : []];
  const lockOf = (one) => (isLocked(one) ? shown.locks[one.well] : null);
  byId("whole-pad").hidden = !isAhead(bar) || pad.length < 2;
  byId("whole-pad").querySelector("span").textContent = say("selection.pad", {
    site: bar.site,
    count: pad.length,
  });
  byId("lock").hidden = wells.every(isLocked);
  byId("lock_date").hidden = wells.every((one) => lockOf(one) === true);
  byId("unlock").hidden = !wells.some(isLocked);
  byId("leave_out").hidden = wells.length !== 1 || !isOptional(bar.well);
  byId("move-form").hidden = !isAhead(bar) || wells.some(isLocked);
  fillMoveForm(bar);
}

function fillMoveForm(bar) {
  const { lane, date } = byId("move-form").elements;
  const byCrew = gantt.data.crews && gantt.view !== "rig";
  const kind = isDrilling(bar) ? (byCrew ? "crew" : "rig") : "unit";
  const group = gantt.data.resources.find(
    (one) => one.kind === kind && one.name === bar[kind],
  )?.group;
  const fitting = (one) => one.kind === kind && (kind !== "unit" || one.group === group);
  const option = (one) => new Option(resourceName(one), laneKey(kind, one.name));
  lane.replaceChildren(...(bar[kind] ? gantt.data.resources.filter(fitting).map(option) : []));
  lane.value = laneKey(kind, bar[kind]);
  lane.parentElement.hidden = !bar[kind];
  date.value = isoDate(bar.start_day);
}

// A date that was typed is waited for; one that was left only gives the place in the queue.
function moveByForm() {
  const [bar, { lane, date }] = [gantt.selected, byId("move-form").elements];
  const wait = date.value !== isoDate(bar.start_day);
  const day = wait ? dayOf(Date.parse(date.value)) : bar.start_day;
  return move(carriedWith(bar), { lane: lane.value || null, day, wait });
}

// `dated` is true to lock the date too, false for the crew and the rig alone, and null to unlock.
async function setLock(dated) {
  const wells = gantt.selected ? lockable(gantt.selected) : [];
  const changes = Object.fromEntries(wells.map(({ well }) => [well, dated]));
  if (wells.length) await takeStep({ locks: { ...draft.step.locks, ...changes } });
}

const toggleLock = () => setLock(gantt.selected && isLocked(gantt.selected) ? null : false);
