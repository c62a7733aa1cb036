// Working the Gantt charts: zoom, pan, pick and find, by mouse or by keyboard.

const VIEWS = ["crew", "rig"];
const SHORTEST_DAYS = 7;
const gantt = {
  view: "crew",
  whole: null,
  days: null,
  picked: null,
  lanes: {},
  scale: null,
  found: -1,
};

const ganttNode = (view = gantt.view) => byId(`gantt-${view}`);
const shownLanes = () => gantt.lanes[gantt.view];
const wholeSpan = () => gantt.whole.to - gantt.whole.from;
const shownSpan = () => gantt.days.to - gantt.days.from;

function loadGantt() {
  const whole = wholeCampaign(chosen.plan);
  if (whole.to !== gantt.whole?.to) gantt.days = whole;
  gantt.whole = whole;
  for (const view of VIEWS) gantt.lanes[view] = lanesOf(chosen.plan, view);
  gantt.picked = wellsOf(chosen.plan).find(({ well }) => well === gantt.picked?.well) ?? null;
  byId("waits").textContent = waitsText(chosen.plan);
}

// The screen has one view at a time; paper has both.
function drawGantt() {
  const views = document.body.classList.contains("on-paper") ? VIEWS : [gantt.view];
  for (const view of VIEWS) {
    ganttNode(view).classList.toggle("shown", view === gantt.view);
    document.querySelector(`[data-view=${view}]`).setAttribute("aria-pressed", view === gantt.view);
  }
  for (const view of views) {
    gantt.scale = drawLanes(
      ganttNode(view),
      say(`column.${view}`),
      gantt.lanes[view],
      gantt.days,
      gantt.picked,
    );
  }
  drawLegend(
    views.flatMap((view) => gantt.lanes[view]),
    gantt.whole,
  );
  byId("well-details").replaceChildren(...(gantt.picked ? wellDetails(gantt.picked) : []));
}

function showDays(from, span) {
  const start = Math.max(gantt.whole.from, Math.min(from, gantt.whole.to - span));
  gantt.days = { from: start, to: Math.min(start + span, gantt.whole.to) };
  drawGantt();
}

// Around a given day, or else the picked well, today or the first day shown.
function zoom(factor, around) {
  const { from, to } = gantt.days;
  around ??=
    [gantt.picked?.start_day, DATA.today].find((day) => (day ?? NaN) >= from && day <= to) ?? from;
  const span = Math.min(Math.max(SHORTEST_DAYS, shownSpan() / factor), wholeSpan());
  showDays(around - ((around - from) * span) / shownSpan(), span);
}

const pan = (screens) => showDays(gantt.days.from + screens * shownSpan(), shownSpan());
const showWhole = () => showDays(gantt.whole.from, wholeSpan());
const pickedLane = () => shownLanes().findIndex((lane) => lane.wells.includes(gantt.picked));

// Picks a well and brings it into sight, in a window of `span` days.
function pick(well, span = shownSpan()) {
  gantt.picked = well;
  const inSight =
    span === shownSpan() && well.start_day >= gantt.days.from && well.end_day <= gantt.days.to;
  showDays(inSight ? gantt.days.from : (well.start_day + well.end_day - span) / 2, span);
}

const scrollToPicked = () =>
  ganttNode().querySelector("tbody").rows[pickedLane()].scrollIntoView({ block: "nearest" });
const legibleSpan = (well) =>
  Math.min(shownSpan(), Math.max(SHORTEST_DAYS, 12 * (well.end_day - well.start_day)));

function showWell(well) {
  pick(well, legibleSpan(well));
  ganttNode().focus({ preventScroll: true });
  scrollToPicked();
}

function findWell(step) {
  const typed = byId("find").value.trim().toLowerCase();
  const name = (well) => NAMES.well[well.well].toLowerCase();
  const matches = typed ? wellsOf(chosen.plan).filter((well) => name(well).includes(typed)) : [];
  matches.sort((a, b) => (name(b) === typed) - (name(a) === typed));
  if (!matches.length) {
    byId("found").textContent = typed && say("gantt.not_found");
    gantt.picked = null;
    return drawGantt();
  }
  gantt.found = step ? (gantt.found + 1) % matches.length : 0;
  const key = matches.length > 1 ? "gantt.found_many" : "gantt.found";
  const well = matches[gantt.found];
  byId("found").textContent = say(key, {
    name: NAMES.well[well.well],
    index: gantt.found + 1,
    count: matches.length,
  });
  pick(well, legibleSpan(well));
  scrollToPicked();
}

function stepAlong(step) {
  const { wells } = shownLanes()[pickedLane()];
  return wells[wells.indexOf(gantt.picked) + step];
}

function stepAcross(step) {
  const busy = shownLanes().filter((lane) => lane.wells.length);
  const lane = busy[busy.findIndex(({ wells }) => wells.includes(gantt.picked)) + step];
  const distance = (well) => Math.abs(well.start_day - gantt.picked.start_day);
  return lane?.wells.reduce((a, b) => (distance(b) < distance(a) ? b : a));
}

function onGanttKey(event) {
  const move = (next, step) => () => {
    const first = () =>
      shownLanes()
        .flatMap((lane) => lane.wells)
        .find((well) => well.end_day > gantt.days.from);
    const well = gantt.picked ? next(step) : first();
    if (!well) return;
    pick(well);
    scrollToPicked();
  };
  const action = {
    ArrowLeft: move(stepAlong, -1),
    ArrowRight: move(stepAlong, 1),
    ArrowUp: move(stepAcross, -1),
    ArrowDown: move(stepAcross, 1),
    "+": () => zoom(2),
    "=": () => zoom(2),
    "-": () => zoom(0.5),
    0: showWhole,
    Escape: () => ((gantt.picked = null), drawGantt()),
  }[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
}

function dayAt(event) {
  const left = ganttNode().getBoundingClientRect().right - gantt.scale.width;
  return gantt.days.from + ((event.clientX - left) / gantt.scale.width) * shownSpan();
}

// The topmost mark under the pointer.
function markAt(event) {
  const row = document
    .elementFromPoint(event.clientX, event.clientY)
    ?.closest(".gantt tbody td")?.parentNode;
  if (!row) return undefined;
  const [day, y] = [dayAt(event), event.clientY - row.getBoundingClientRect().top];
  const layer = (mark) => Object.keys(MARK_BANDS).indexOf(mark.kind);
  const under = ({ kind, from, to }) => from <= day && day <= to && (kind !== "testing" || y > 22);
  return shownLanes()
    [row.sectionRowIndex].marks.filter(under)
    .sort((a, b) => layer(b) - layer(a))[0];
}

function listenToPointer(node) {
  let drag = null;
  node.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    drag = { x: event.clientX, from: gantt.days.from, moved: false };
    node.setPointerCapture(event.pointerId);
  });
  node.addEventListener("pointermove", (event) => {
    if (drag && (drag.moved ||= Math.abs(event.clientX - drag.x) > 4)) {
      showDays(
        drag.from - ((event.clientX - drag.x) / gantt.scale.width) * shownSpan(),
        shownSpan(),
      );
    }
    const mark = drag ? undefined : markAt(event);
    showTip(event, mark && markDetails(mark));
  });
  node.addEventListener("pointerup", (event) => {
    if (drag && !drag.moved) {
      gantt.picked = markAt(event)?.well ?? null;
      drawGantt();
    }
    drag = null;
  });
  node.addEventListener("pointercancel", () => (drag = null));
  node.addEventListener("pointerleave", (event) => showTip(event, null));
  const onWheel = (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoom(event.deltaY < 0 ? 1.25 : 0.8, dayAt(event));
  };
  node.addEventListener("wheel", onWheel, { passive: false });
}

function setUpGantt() {
  byId("gantt-zoom").append(
    signButton("+", "zoom_in", () => zoom(2)),
    signButton("−", "zoom_out", () => zoom(0.5)),
    signButton("←", "earlier", () => pan(-0.5)),
    signButton("→", "later", () => pan(0.5)),
    button(say("control.all"), showWhole),
  );
  for (const view of VIEWS) {
    ganttNode(view).addEventListener("keydown", onGanttKey);
    listenToPointer(ganttNode(view));
    document.querySelector(`[data-view=${view}]`).addEventListener("click", () => {
      gantt.view = view;
      drawGantt();
    });
  }
  byId("find").addEventListener("input", () => findWell(false));
  byId("find").addEventListener("keydown", ({ key }) => key === "Enter" && findWell(true));
  addEventListener("scroll", () => (byId("tip").hidden = true));
}
