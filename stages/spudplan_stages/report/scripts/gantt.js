// A Gantt chart of one plan, with its own controls and legend. It holds no rule of scheduling.
//
//   const gantt = new Gantt(node, hooks);
//   gantt.setData(data);  // from gantt_data() in gantt.py
//
// A bar is a row of the schedule or of the activities, with its `key` (see barKey) and the `wells`
// that it covers. A lane has a `kind` (crew, rig, unit, site or well), a `name`, a `key` (see
// laneKey) and its `bars`. The hooks are all optional:
//
//   onSelect(bar)       a bar was selected by mouse, keyboard or search; null for none
//   onKey(event, bar)   sees each key first, and returns true if it used it
//   canDrag(bar)        true lets the pointer carry the bar, which needs the next two
//   onDrag(bar, hit)    `hit` is as from hitTest, plus `start`: the day where the bar would begin
//   onDrop(bar, hit)    `hit` is null outside the lanes, and if the drag was called off

const SHORTEST_DAYS = 7;
const SPARE_LANES = 4;

class Gantt {
  selected = null;
  selectedLane = null;
  #flags = { changed: new Set(), locked: new Set() };
  #reasons = new Map();
  #ghost = null;
  #markKinds;
  #longestName;

  constructor(node, hooks = {}) {
    const label = {
      role: "application",
      "aria-label": `${say("gantt.title")}. ${say("gantt.help")}`,
    };
    const lanes = element("div", { class: "lanes", tabindex: 0, ...label });
    const legend = element("ul", { class: "legend" });
    const details = element("div", { class: "details screen-only", "aria-live": "polite" });
    this.hooks = hooks;
    this.parts = { lanes, legend, details, views: element("span", { class: "views" }) };
    node.classList.add("gantt");
    node.append(ganttToolbar(this), lanes, legend, details, hatchPatterns());
    listenToKeys(this, lanes);
    listenToPointer(this, lanes);
    lanes.addEventListener("scroll", () => this.#drawLanes());
    onNewWidth(() => this.data && this.#draw());
  }

  get span() {
    return this.days.to - this.days.from;
  }

  // Keeps the view, the zoom, the scroll, the selection and the flags.
  setData(data) {
    const shift = this.data ? dayOf(Date.parse(data.start)) : 0;
    setDayZero(data.start);
    this.data = data;
    this.bars = barsOf(data);
    const [before, needed] = [this.extent, extentOf(data, this.bars)];
    const zoomed = before && this.span < before.to - before.from - TOLERANCE;
    // Plans that end at about the same time are drawn on one scale.
    const fits =
      before?.from === needed.from && before.to >= needed.to && needed.to > 0.8 * before.to;
    this.extent = fits ? before : needed;
    this.days = zoomed ? this.#within(this.days.from - shift, this.span) : this.extent;
    this.parts.views.replaceChildren(...viewButtons(this));
    this.setView(viewsOf(data).includes(this.view) ? this.view : viewsOf(data)[0]);
  }

  // "crew", "rig", "site" or "well". Units have lanes under the crews and under the rigs.
  setView(view) {
    this.view = view;
    this.lanes = lanesOf(this.data, this.bars, view);
    this.#markKinds = new Set(this.#marksInExtent(this.lanes));
    this.#longestName = longestName(this.lanes, view);
    for (const one of this.parts.views.children) {
      one.setAttribute("aria-pressed", one.dataset.view === view);
    }
    this.#choose(this.selected?.key);
    this.#draw();
  }

  // By a bar's key, or null for none. `lane` matters for a bar that is in several.
  select(key, lane) {
    this.#choose(key, lane);
    this.#draw();
    this.hooks.onSelect?.(this.selected);
  }

  // Selects a bar, and zooms in on it until it can be read.
  show(key) {
    this.select(key);
    if (!this.selectedLane) return;
    const { start_day: from, end_day: to } = this.selected;
    const span = Math.max(SHORTEST_DAYS, 12 * (to - from));
    if (span < this.span) this.showDays((from + to - span) / 2, span);
    this.reveal(this.selectedLane, from, to);
  }

  // Scrolls a lane and those days into sight.
  reveal(lane, from, to) {
    const node = this.parts.lanes;
    const top = this.lanes.indexOf(lane) * LANE_HEIGHT;
    const lowest = top + LANE_HEIGHT + AXIS_HEIGHT - node.clientHeight;
    node.scrollTop = Math.min(top, Math.max(node.scrollTop, lowest));
    const inSight = from >= this.days.from && to <= this.days.to;
    this.showDays(inSight ? this.days.from : (from + to - this.span) / 2, this.span);
    node.scrollIntoView({ block: "nearest" });
  }

  // What is at a point of the window: { lane, day, bar, mark }, or null outside the lanes.
  hitTest(x, y) {
    const node = this.parts.lanes;
    const box = node.getBoundingClientRect();
    const [across, down] = [x - box.left - this.scale.left, y - box.top - AXIS_HEIGHT];
    const lane = this.lanes[Math.floor((down + node.scrollTop) / LANE_HEIGHT)];
    if (!lane || down < 0 || y > box.bottom || across < 0 || across > this.scale.width) return null;
    const pixel = this.span / this.scale.width;
    const day = this.days.from + across * pixel;
    const mark = markAt(lane, day, (down + node.scrollTop) % LANE_HEIGHT, pixel);
    return { lane, day, mark, bar: BAR_MARKS.includes(mark?.kind) ? mark.bar : null };
  }

  // The reverse: the point of the window at a day, in the middle of the lane with that key.
  pointOf(key, day) {
    const { left, top } = this.parts.lanes.getBoundingClientRect();
    const down = (this.lanes.findIndex((lane) => lane.key === key) + 0.5) * LANE_HEIGHT;
    const x = left + this.scale.left + this.scale.x(day);
    return { x, y: top + AXIS_HEIGHT + down - this.parts.lanes.scrollTop };
  }

  // An outline { lane: its key, from, to, label } where a bar would go, or null.
  setGhost(ghost) {
    this.#ghost = ghost;
    this.#drawLanes();
  }

  // The keys of the bars to mark as `changed` and as `locked`; one that is left out stays as it is.
  setFlags(flags) {
    for (const [flag, keys] of Object.entries(flags)) this.#flags[flag] = new Set(keys);
    this.#draw();
  }

  // Dims lanes and writes why on them: { lane key: reason }. With nothing, none is dimmed.
  dimLanes(reasons = {}) {
    this.#reasons = new Map(Object.entries(reasons));
    this.#drawLanes();
  }

  showDays(from, span) {
    this.days = this.#within(from, span);
    this.#drawLanes();
  }

  // Around a given day, or else the selected bar, today or the first day shown. 0 shows all.
  zoom(factor, around) {
    const { from, to } = this.days;
    const inSight = (day) => (day ?? NaN) >= from && day <= to;
    around ??= [this.selected?.start_day, this.data.today].find(inSight) ?? from;
    const whole = this.extent.to - this.extent.from;
    const span = Math.min(Math.max(SHORTEST_DAYS, this.span / factor), whole);
    this.showDays(around - ((around - from) * span) / this.span, span);
  }

  pan(screens) {
    this.showDays(this.days.from + screens * this.span, this.span);
  }

  #within(from, span) {
    const start = Math.max(this.extent.from, Math.min(from, this.extent.to - span));
    return { from: start, to: Math.min(start + span, this.extent.to) };
  }

  #choose(key, lane) {
    this.selected = this.bars.find((bar) => bar.key === key) ?? null;
    const holds = (one) => one?.bars.includes(this.selected);
    this.selectedLane = [lane, ...this.lanes].find(holds) ?? null;
  }

  #marksInExtent(lanes) {
    const inside = ({ from, to }) => to > this.extent.from && from < this.extent.to;
    return lanes.flatMap((lane) => lane.marks.filter(inside).map((mark) => mark.kind));
  }

  #draw() {
    const flags = Object.keys(this.#flags).filter((flag) => this.#flags[flag].size);
    const kinds = new Set([...this.#markKinds, ...flags, this.data.today !== null && "today"]);
    for (const kind of this.#drawLanes()) kinds.add(kind);
    this.parts.legend.replaceChildren(...legendEntries(kinds, this.data.steps));
    this.parts.details.replaceChildren(
      ...(this.selected ? barDetails(this.selected, this.data) : []),
    );
  }

  // A screen gets the lanes in sight. Paper gets all, and the rigs' with the crews'; the kinds of
  // mark that this adds are returned.
  #drawLanes() {
    const node = this.parts.lanes;
    const table = (view, lanes, scale, range) =>
      laneTable({
        ...{ title: say(`column.${view}`), lanes, scale, today: this.data.today, ...range },
        stateOf: (lane) => this.#stateOf(lane),
      });
    const range = onPaper() ? {} : lanesInSight(node.scrollTop, this.lanes.length);
    this.scale = laneScale(node.clientWidth, this.#longestName, this.days);
    node.replaceChildren(table(this.view, this.lanes, this.scale, range));
    if (!onPaper() || this.view !== "crew") return [];
    const rigs = lanesOf(this.data, this.bars, "rig").filter(({ kind }) => kind === "rig");
    node.append(
      table("rig", rigs, laneScale(node.clientWidth, longestName(rigs, "rig"), this.days)),
    );
    return this.#marksInExtent(rigs);
  }

  #stateOf(lane) {
    const over = (kind, bar) => ({ kind, from: bar.start_day, to: bar.end_day });
    const marks = Object.entries(this.#flags).flatMap(([flag, keys]) =>
      keys.size ? lane.bars.filter((bar) => keys.has(bar.key)).map((bar) => over(flag, bar)) : [],
    );
    const selected = lane === this.selectedLane;
    if (selected) marks.push(over("selected", this.selected));
    if (this.#ghost?.lane === lane.key) marks.push({ ...this.#ghost, kind: "ghost" });
    return { marks, selected, reason: this.#reasons.get(lane.key) };
  }
}

function lanesInSight(scrollTop, count) {
  const room = Math.ceil(innerHeight / LANE_HEIGHT) + SPARE_LANES;
  const first = Math.max(
    0,
    Math.min(Math.floor(scrollTop / LANE_HEIGHT) - SPARE_LANES, count - room),
  );
  return { first, last: first + room };
}

function longestName(lanes, view) {
  return most([say(`column.${view}`), ...lanes.map((lane) => lane.label)].map(textWidth));
}

// The topmost mark at a day and a height in a lane. A pause is pointed at above or below the bars.
function markAt(lane, day, height, pixel) {
  const layers = Object.keys(MARK_BANDS);
  const layer = ({ kind }) =>
    kind === "pause" ? layers.indexOf("stop_work") : layers.indexOf(kind);
  const under = ({ kind, from, to }) => {
    const [top, size] = MARK_BANDS[kind];
    const reach = kind in SIGNS ? 5 * pixel : 0;
    const level = height >= top - 2 && height <= top + size + 2;
    return (
      kind !== "between" && kind !== "visit" && level && from - reach <= day && day <= to + reach
    );
  };
  return lane.marks.filter(under).sort((a, b) => layer(b) - layer(a))[0];
}
