// Moving bars by pointer and keyboard. The page says where to; the server says what follows.

const RESOURCE_KINDS = ["crew", "rig", "unit"];
const isAhead = (bar) => bar.status === "planned";
const isResource = (lane) => RESOURCE_KINDS.includes(lane?.kind);
const isLocked = (bar) => isDrilling(bar) && Object.hasOwn(shown.locks, bar.well);
const wholePad = () => byId("whole-pad").querySelector("input");

// The same work on the bar's pad, as far as it has not begun.
const padOf = (bar) =>
  gantt.bars.filter((one) => isAhead(one) && one.site === bar.site && one.step === bar.step);
const carriedWith = (bar) => (wholePad().checked && bar.site === selectedSite ? padOf(bar) : [bar]);

// By lane, why it can't take the bars, or null.
const askLanes = (bars) =>
  call("lanes", { draft: draft.request(), activities: bars.map(activityOf) });

const refusalOf = (lanes, key) => (Object.hasOwn(lanes, key) ? lanes[key] : say("lane.gone"));

async function move(bars, to) {
  const view = await call("move", {
    draft: draft.request(),
    move: { activities: bars.map(activityOf), ...to },
  });
  await takeStep({ edit: view.edit }, view);
  gantt.select(bars.find((bar) => bar.key === gantt.selected?.key)?.key ?? bars[0].key);
}

let dragged = null;

function startDrag(bar) {
  const drag = { bars: carriedWith(bar) };
  const dim = (lanes) => {
    const reasons = gantt.lanes.map(({ key }) => [key, refusalOf(lanes, key)]);
    if (dragged === drag) gantt.dimLanes(Object.fromEntries(reasons.filter(([, why]) => why)));
  };
  askLanes(drag.bars).then(dim, ({ message }) => toast(message));
  return drag;
}

function onDrag(bar, hit) {
  const { bars } = (dragged ??= startDrag(bar));
  const days = sum(bars.map((one) => one.end_day - one.start_day));
  const label = bars.length > 1 ? bar.site : placeName(bar);
  gantt.setGhost(hit && { lane: hit.lane.key, from: hit.start, to: hit.start + days, label });
}

function onDrop(bar, hit) {
  const { bars } = dragged;
  dragged = null;
  gantt.dimLanes();
  if (!hit) return gantt.setGhost(null);
  inTurn(() =>
    move(bars, { lane: hit.lane.key, day: hit.day }).finally(() => gantt.setGhost(null)),
  );
}

// Past the next bar in the lane, or across to the next lane that can take it.
async function moveByKey(along, across) {
  const { selected: bar, selectedLane: lane } = gantt;
  if (!bar || !isAhead(bar)) return;
  if (!isResource(lane)) return toast(say("board.other_view"));
  const bars = carriedWith(bar);
  const beyond = (all, own, way) =>
    way > 0 ? all.slice(all.indexOf(own) + 1) : all.slice(0, all.indexOf(own)).reverse();
  if (along) {
    const next = beyond(lane.bars, bar, along).find((one) => isAhead(one) && !bars.includes(one));
    if (next) await move(bars, { lane: lane.key, day: along > 0 ? next.end_day : next.start_day });
  } else {
    const [lanes, others] = [await askLanes(bars), beyond(gantt.lanes, lane, across)];
    const next = others.find(({ key }) => !refusalOf(lanes, key));
    if (next) await move(bars, { lane: next.key, day: bar.start_day });
    else if (others.length) toast(refusalOf(lanes, others[0].key));
  }
  gantt.reveal(gantt.selectedLane, gantt.selected.start_day, gantt.selected.end_day);
}

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

function onKey(event, bar) {
  if (!bar || event.ctrlKey || event.metaKey || event.altKey) return false;
  if (event.shiftKey && ARROWS[event.key]) inTurn(() => moveByKey(...ARROWS[event.key]));
  else if (event.code === "KeyL") inTurn(toggleLock);
  else if (event.code === "KeyP") wholePad().click();
  else return false;
  return true;
}

const canDrag = (bar) => isAhead(bar) && isResource(gantt.lanes[0]);
