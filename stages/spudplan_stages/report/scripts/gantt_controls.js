// Working a Gantt chart: its buttons and search box, the keyboard and the pointer.

function ganttToolbar(gantt) {
  const zoom = element(
    "span",
    { class: "zoom" },
    signButton("+", "zoom_in", () => gantt.zoom(2)),
    signButton("−", "zoom_out", () => gantt.zoom(0.5)),
    signButton("←", "earlier", () => gantt.pan(-0.5)),
    signButton("→", "later", () => gantt.pan(0.5)),
    button(say("control.all"), () => gantt.zoom(0)),
  );
  return element(
    "div",
    { class: "controls screen-only" },
    gantt.parts.views,
    zoom,
    ...wellSearch(gantt),
  );
}

function viewButtons(gantt) {
  return viewsOf(gantt.data).map((view) =>
    button(say(`gantt.by_${view}`), () => gantt.setView(view), { "data-view": view }),
  );
}

function wellSearch(gantt) {
  const hint = say("gantt.find");
  const box = element("input", { type: "search", placeholder: hint, "aria-label": hint });
  const status = element("span", { class: "note", role: "status" });
  let index = 0;
  const find = (next) => {
    const typed = box.value.trim().toLowerCase();
    const name = (bar) => bar.well.toLowerCase();
    const matches = gantt.bars.filter(
      (bar) => typed && isDrilling(bar) && name(bar).includes(typed),
    );
    matches.sort((a, b) => (name(b) === typed) - (name(a) === typed));
    if (!matches.length) {
      status.textContent = typed && say("gantt.not_found");
      return gantt.select(null);
    }
    index = next ? (index + 1) % matches.length : 0;
    status.textContent = say(matches.length > 1 ? "gantt.found_many" : "gantt.found", {
      name: matches[index].well,
      index: index + 1,
      count: matches.length,
    });
    gantt.show(matches[index].key);
  };
  box.addEventListener("input", () => find(false));
  box.addEventListener("keydown", ({ key }) => key === "Enter" && find(true));
  return [box, status];
}

// The bar beside the selected one, or the nearest in the next lane; with its lane.
function neighbour(gantt, along, across) {
  const { selected, selectedLane } = gantt;
  const busy = gantt.lanes.filter(({ bars }) => bars.length);
  if (!selectedLane) {
    const inSight = (bar) => bar.end_day > gantt.days.from;
    const lane = busy.find(({ bars }) => bars.some(inSight));
    return [lane?.bars.find(inSight), lane];
  }
  if (along) return [selectedLane.bars[selectedLane.bars.indexOf(selected) + along], selectedLane];
  const lane = busy[busy.indexOf(selectedLane) + across];
  const distance = (bar) => Math.abs(bar.start_day - selected.start_day);
  return [lane?.bars.reduce((a, b) => (distance(b) < distance(a) ? b : a)), lane];
}

function listenToKeys(gantt, node) {
  const step = (along, across) => () => {
    const [bar, lane] = neighbour(gantt, along, across);
    if (!bar) return;
    gantt.select(bar.key, lane);
    gantt.reveal(lane, bar.start_day, bar.end_day);
  };
  const actions = {
    ArrowLeft: step(-1, 0),
    ArrowRight: step(1, 0),
    ArrowUp: step(0, -1),
    ArrowDown: step(0, 1),
    "+": () => gantt.zoom(2),
    "=": () => gantt.zoom(2),
    "-": () => gantt.zoom(0.5),
    0: () => gantt.zoom(0),
    Escape: () => gantt.select(null),
  };
  node.addEventListener("keydown", (event) => {
    if (gantt.hooks.onKey?.(event, gantt.selected)) return event.preventDefault();
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
}

// A press that doesn't move selects. One that moves carries a bar if the page allows, or else pans.
function listenToPointer(gantt, node) {
  const { hooks } = gantt;
  let press = null;
  const hitOf = (event) => gantt.hitTest(event.clientX, event.clientY);
  const target = (event) => {
    const hit = hitOf(event);
    return hit && { ...hit, start: hit.day - press.hit.day + press.carried.start_day };
  };
  const release = (event) => {
    if (press?.moved && press.carried) hooks.onDrop(press.carried, event && target(event));
    press = null;
  };
  node.addEventListener("pointerdown", (event) => {
    const hit = hitOf(event);
    if (event.button || !hit) return;
    const carried = hit.bar && hooks.canDrag?.(hit.bar) ? hit.bar : null;
    press = { x: event.clientX, y: event.clientY, from: gantt.days.from, hit, carried };
    node.setPointerCapture(event.pointerId);
  });
  node.addEventListener("pointermove", (event) => {
    const hit = press ? null : hitOf(event);
    showTip(event, hit?.mark && markDetails(hit.mark, gantt.data));
    node.classList.toggle("can-drag", Boolean(hit?.bar && hooks.canDrag?.(hit.bar)));
    if (!press) return;
    press.moved ||= Math.hypot(event.clientX - press.x, event.clientY - press.y) > 4;
    if (!press.moved) return;
    if (press.carried) {
      scrollAtEdges(gantt, node, event);
      return hooks.onDrag(press.carried, target(event));
    }
    const screens = (press.x - event.clientX) / gantt.scale.width;
    gantt.showDays(press.from + screens * gantt.span, gantt.span);
  });
  node.addEventListener("pointerup", (event) => {
    if (press && !press.moved) gantt.select(press.hit.mark?.bar?.key ?? null, press.hit.lane);
    release(event);
  });
  node.addEventListener("pointercancel", () => release(null));
  const callOff = (event) => {
    if (event.key !== "Escape" || !press) return;
    event.stopPropagation();
    release(null);
  };
  addEventListener("keydown", callOff, true);
  node.addEventListener("pointerleave", hideTip);
  const onWheel = (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    gantt.zoom(event.deltaY < 0 ? 1.25 : 0.8, hitOf(event)?.day);
  };
  node.addEventListener("wheel", onWheel, { passive: false });
}

function scrollAtEdges(gantt, node, { clientX, clientY }) {
  const { left, right, top, bottom } = node.getBoundingClientRect();
  const beyond = (at, low, high) => (at > high - 12) - (at < low + 12);
  node.scrollTop += 12 * beyond(clientY, top + AXIS_HEIGHT, bottom);
  const side = beyond(clientX, left + gantt.scale.left, right);
  if (side) gantt.pan(0.02 * side);
}
