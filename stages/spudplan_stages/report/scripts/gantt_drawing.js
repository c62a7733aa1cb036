// Lanes as a table of small SVGs: its head repeats on each printed page, and its rows never split.
// All marks of a kind in a lane are one path, which keeps thousands of wells quick.

const LANE_HEIGHT = 28;
const AXIS_HEIGHT = 34;
const BAR = [5, 18];
const STEP_MARKS = Array.from({ length: STEP_COLOURS }, (_, index) => stepMark(index));
const BAR_MARKS = ["planned", "drilling", "finished", ...STEP_MARKS];
// Top and height of each kind of mark, in drawing order.
const MARK_BANDS = {
  grid: [0, LANE_HEIGHT],
  absent: [0, LANE_HEIGHT],
  stop_moves: [0, LANE_HEIGHT],
  stop_work: [0, LANE_HEIGHT],
  between: [13, 2],
  visit: BAR,
  wait: [7, 14],
  move: [9, 10],
  ...Object.fromEntries(BAR_MARKS.map((kind) => [kind, BAR])),
  pause: [0, LANE_HEIGHT],
  testing: [24, 3],
  onstream: [17, 11],
  changed: [1, 3],
  locked: [8, 12],
  late: [0, 12],
  today: [0, LANE_HEIGHT],
  selected: [4, 20],
  ghost: [3, 22],
};
const SIGNS = {
  late: (left) => `M${left - 7} 0h12l-6 12z`,
  onstream: (left) => `M${left} 17l6 11h-12z`,
  locked: (left) => `M${left + 2} 13h1.5v-2a3 3 0 0 1 6 0v2h1.5v7h-9zm3 0h3v-2a1.5 1.5 0 0 0-3 0z`,
};
const LABEL_STYLES = {
  finished: "on-light",
  wait: "on-hatch",
  ghost: "on-hatch",
  visit: "on-bars",
};

function outline(kind, left, width) {
  const [top, height] = MARK_BANDS[kind];
  const [x, across] = [left, width].map((pixels) => Math.round(10 * pixels) / 10);
  return SIGNS[kind]?.(x) ?? `M${x} ${top}h${across}v${height}h${-across}z`;
}

// "4H" for the well "Antelope 4H" of the pad "Antelope".
const withoutPad = (label, bar) =>
  bar && label?.startsWith(bar.site) && label.slice(bar.site.length).match(/^[\s_#-]+(.+)/)?.[1];

// `scale` has the days shown (from, to), their width in pixels, and x(day).
function drawLane(marks, scale, note) {
  const paths = Object.fromEntries(Object.keys(MARK_BANDS).map((kind) => [kind, ""]));
  const labels = [];
  const pixels = (from, to) =>
    scale.x(Math.min(to, scale.to)) - scale.x(Math.max(from, scale.from));
  const fits = (label, from, to) => textWidth(label) + 4 < pixels(from, to);
  const named = ({ well, start_day: from, end_day: to }) =>
    textWidth(well) + 4 < scale.x(to) - scale.x(from);
  const underPadName = new Set();
  for (const { kind, from, to, label, bar, wells } of marks) {
    if (to < scale.from || from > scale.to || (kind === "absent" && to === scale.from)) continue;
    if (kind === "visit" && (wells.every(named) || !fits(label, from, to))) continue;
    const [left, full] = [scale.x(Math.max(from, scale.from)), pixels(from, to)];
    // A hairline parts one bar from the next.
    const parted = label ? Math.max(full - Math.min(1, full / 4), 0.3) : Math.max(full, 1);
    if (kind === "visit") wells.forEach((well) => underPadName.add(well));
    else paths[kind] += outline(kind, left, kind === "today" ? 1.5 : parted);
    const text = [label, withoutPad(label, bar)].find((one) => one && fits(one, from, to));
    if (text && !(BAR_MARKS.includes(kind) && underPadName.has(bar))) {
      const style = LABEL_STYLES[kind] ?? "on-bar";
      labels.push(shape("text", { x: left + parted / 2, y: 18, class: style }, text));
    }
  }
  const drawn = Object.entries(paths).filter(([, d]) => d);
  return shape(
    "svg",
    { width: scale.width, height: LANE_HEIGHT },
    shape(
      "g",
      {},
      ...drawn.map(([kind, d]) => shape("path", { class: `mark-${kind}`, d })),
      ...labels,
    ),
    note ? shape("text", { x: 8, y: 18, class: "reason" }, note) : "",
  );
}

function drawDateAxis(ticks, scale, today) {
  const text = (day, y, words, style = "") =>
    shape("text", { x: scale.x(day) + 3, y, class: style }, words);
  const roomy = ticks.filter(
    ({ day, label }) => scale.x(day) < scale.width - 5 - textWidth(label || "0000"),
  );
  const parts = roomy.flatMap(({ day, label, year }, index) => [
    shape("path", { d: `M${scale.x(day)} 34v-12h1v12z`, fill: "#aab6c1" }),
    text(day, 30, label || year, label ? "" : "strong"),
    label && startsYear(roomy, index) ? text(day, 16, year, "strong") : "",
  ]);
  if (today !== null && today >= scale.from && today <= scale.to) {
    parts.push(shape("path", { class: "mark-today", d: `M${scale.x(today) - 4.2} 27h10l-5 7z` }));
  }
  return shape("svg", { width: scale.width, height: AXIS_HEIGHT }, ...parts);
}

// The scale of a chart `pixels` wide, of which the lanes' names take `left`.
function laneScale(pixels, longestName, { from, to }) {
  const left = Math.round(Math.min(1.12 * longestName + 16, 0.28 * pixels));
  const width = Math.max(1, pixels - left);
  return { from, to, left, width, x: (day) => ((day - from) / (to - from)) * width };
}

// Only the lanes from `first` to before `last` are drawn; blank rows stand for the others.
// `stateOf` gives a lane's passing marks, whether it is selected, and why it is dimmed.
function laneTable({ title, lanes, scale, today, first = 0, last = lanes.length, stateOf }) {
  const ticks = dateTicks(scale.from, scale.to, scale.width);
  const lines = ticks.map(({ day }) => ({ kind: "grid", from: day, to: day }));
  if (today !== null) lines.push({ kind: "today", from: today, to: today });
  const row = (lane) => {
    const { marks, selected, reason } = stateOf(lane);
    const styles = [selected && "selected", reason && "dimmed", lane.opensGroup && "opens-group"];
    return element(
      "tr",
      { class: styles.filter(Boolean).join(" "), "data-lane": lane.key },
      element("th", { scope: "row", title: reason ?? lane.label }, lane.label),
      element("td", {}, drawLane([...lines, ...lane.marks, ...marks], scale, reason)),
    );
  };
  const blank = (count) =>
    count > 0 ? element("tr", { style: `height:${count * LANE_HEIGHT}px` }, element("td")) : "";
  const head = element(
    "tr",
    {},
    element("th", { style: `width:${scale.left}px` }, title),
    element("td", {}, drawDateAxis(ticks, scale, today)),
  );
  const rows = [blank(first), ...lanes.slice(first, last).map(row), blank(lanes.length - last)];
  return element("table", {}, element("thead", {}, head), element("tbody", {}, ...rows));
}

function legendEntries(kinds, steps) {
  const entry = (kind, name = say(`mark.${kind}`)) => {
    const [top, height] = MARK_BANDS[kind];
    const d = kind in SIGNS || kind === "today" ? outline(kind, 11, 1.5) : outline(kind, 0, 26);
    const viewBox = `0 ${top + height / 2 - 7} 26 14`;
    const path = shape("path", { class: `mark-${kind}`, d });
    return element("li", {}, shape("svg", { class: "sample", viewBox }, path), name);
  };
  const named = (...listed) => listed.filter((kind) => kinds.has(kind)).map((kind) => entry(kind));
  return [
    ...named("planned", "drilling", "finished"),
    ...steps.flatMap((step, index) =>
      kinds.has(stepMark(index)) ? entry(stepMark(index), step) : [],
    ),
    ...named("move", "wait", "testing", "onstream", "late", "changed", "locked", "pause"),
    ...named("stop_work", "stop_moves", "absent", "today"),
  ];
}

function hatchPatterns() {
  const pattern = (id, size, turn, ...parts) => {
    const frame = { id, width: size, height: size, patternUnits: "userSpaceOnUse" };
    return shape("pattern", { ...frame, patternTransform: `rotate(${turn})` }, ...parts);
  };
  const stripe = (width, fill) => shape("rect", { width, height: 8, fill });
  return shape(
    "svg",
    { class: "patterns", width: 0, height: 0, "aria-hidden": true },
    pattern("wait-hatch", 5, 45, stripe(5, "#fdeef5"), stripe(1.5, "#cc79a7")),
    pattern("stop-hatch", 6, -45, stripe(1.2, "#8492a0")),
    pattern("stop-dots", 5, 0, shape("circle", { cx: 2.5, cy: 2.5, r: 0.8, fill: "#8492a0" })),
    pattern("pause-stripes", 4, 0, stripe(4, "#bfe3f74d"), stripe(1, "#a9d8f299")),
  );
}
