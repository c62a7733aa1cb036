// Lanes as a table of small SVGs: its head repeats on each printed page, and its rows never split.
// All marks of a kind in a lane are one path, which keeps thousands of wells quick.

const LANE_HEIGHT = 28;
// Top and height of each kind of mark, in drawing order.
const MARK_BANDS = {
  grid: [0, LANE_HEIGHT],
  absent: [0, LANE_HEIGHT],
  stop_moves: [0, LANE_HEIGHT],
  stop_work: [0, LANE_HEIGHT],
  wait: [6, 14],
  move: [8, 10],
  finished: [4, 18],
  planned: [4, 18],
  drilling: [4, 18],
  testing: [23, 3],
  late: [0, 12],
  today: [0, LANE_HEIGHT],
  picked: [3, 20],
};
const LABEL_STYLES = {
  planned: "on-bar",
  drilling: "on-bar",
  finished: "on-light",
  wait: "on-hatch",
};

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `11px ${getComputedStyle(document.body).fontFamily}`;
const textWidth = (text) => ruler.measureText(text).width;

function outline(kind, left, width) {
  const [top, height] = MARK_BANDS[kind];
  if (kind === "late") return `M${(left - 7).toFixed(1)} ${top}h12l-6 ${height}z`;
  return `M${left.toFixed(1)} ${top}h${width.toFixed(1)}v${height}h${(-width).toFixed(1)}z`;
}

// `scale` has the days shown (from, to), their width in pixels, and x(day).
function drawLane(marks, scale) {
  const paths = Object.fromEntries(Object.keys(MARK_BANDS).map((kind) => [kind, ""]));
  const labels = [];
  for (const { kind, from, to, label } of marks) {
    if (to < scale.from || from > scale.to || (kind === "absent" && to === scale.from)) continue;
    const left = scale.x(Math.max(from, scale.from));
    const full = scale.x(Math.min(to, scale.to)) - left;
    // A hairline parts one well from the next.
    const width =
      kind === "today"
        ? 1.5
        : Math.max(full - (label ? Math.min(1, full / 4) : 0), label ? 0.2 : 1);
    paths[kind] += outline(kind, left, width);
    if (label && width > 12 && textWidth(label) + 3 < width) {
      labels.push(shape("text", { x: left + width / 2, y: 17, class: LABEL_STYLES[kind] }, label));
    }
  }
  const drawn = Object.entries(paths).filter(([, d]) => d);
  const shapes = drawn.map(([kind, d]) => shape("path", { class: `mark-${kind}`, d }));
  return shape("svg", { width: scale.width, height: LANE_HEIGHT }, ...shapes, ...labels);
}

function drawDateAxis(ticks, scale) {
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
  if (DATA.today !== null && DATA.today >= scale.from && DATA.today <= scale.to) {
    parts.push(
      shape("path", { class: "mark-today", d: `M${scale.x(DATA.today) - 4.2} 27h10l-5 7z` }),
    );
  }
  return shape("svg", { width: scale.width, height: 34 }, ...parts);
}

// Draws into `node`, and returns the scale that it used.
function drawLanes(node, title, lanes, { from, to }, picked) {
  const longest = most([title, ...lanes.map((lane) => lane.label)].map(textWidth));
  const names = Math.round(Math.min(1.2 * longest + 14, 0.2 * node.clientWidth));
  const width = node.clientWidth - names;
  const scale = { from, to, width, x: (day) => ((day - from) / (to - from)) * width };
  const ticks = dateTicks(from, to, width);
  const lines = ticks.map(({ day }) => ({ kind: "grid", from: day, to: day }));
  if (DATA.today !== null) lines.push({ kind: "today", from: DATA.today, to: DATA.today });
  const row = (lane) => {
    const frame = lane.wells.includes(picked)
      ? [{ kind: "picked", from: picked.start_day, to: picked.end_day }]
      : [];
    const name = element("th", { scope: "row", title: lane.label }, lane.label);
    const marks = drawLane([...lines, ...lane.marks, ...frame], scale);
    return element("tr", { class: frame.length ? "picked" : "" }, name, element("td", {}, marks));
  };
  const head = element(
    "tr",
    {},
    element("th", { style: `width:${names}px` }, title),
    element("td", {}, drawDateAxis(ticks, scale)),
  );
  node.replaceChildren(
    element("table", {}, element("thead", {}, head), element("tbody", {}, ...lanes.map(row))),
  );
  node.classList.toggle("short", lanes.length <= 16);
  return scale;
}

function drawLegend(lanes, { from, to }) {
  const shown = (mark) => mark.to > from && mark.from < to;
  const kinds = new Set(lanes.flatMap((lane) => lane.marks.filter(shown).map((mark) => mark.kind)));
  if (DATA.today !== null) kinds.add("today");
  const order = [
    "planned",
    "drilling",
    "finished",
    "move",
    "wait",
    "testing",
    "late",
    "stop_work",
    "stop_moves",
    "absent",
    "today",
  ];
  const entry = (kind) => {
    const [top, height] = MARK_BANDS[kind];
    const d =
      { late: outline(kind, 14, 0), today: outline(kind, 12, 1.5) }[kind] ?? outline(kind, 0, 26);
    const viewBox = `0 ${top + height / 2 - 7} 26 14`;
    const sample = shape(
      "svg",
      { class: "sample", viewBox },
      shape("path", { class: `mark-${kind}`, d }),
    );
    return element("li", {}, sample, say(`mark.${kind}`));
  };
  byId("gantt-legend").replaceChildren(...order.filter((kind) => kinds.has(kind)).map(entry));
}
