// Small SVG charts. An axis is { title, range, isDate, ticks }, all optional; dates are day numbers.

const INK = "#1c2733";
const ACCENT = "#0b5c99";
// From Okabe and Ito's palette for colour-blind readers; dashes tell lines apart without colour.
const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#3d3d3d"];
const DASHES = ["none", "7 3", "2 3", "9 3 2 3"];

function lineStyle(index) {
  return { color: COLOURS[index % COLOURS.length], dash: DASHES[index % DASHES.length] };
}

function strokeOf({ color = ACCENT, dash = "none", width = 2 }) {
  return { fill: "none", stroke: color, "stroke-width": width, "stroke-dasharray": dash };
}

function lineSample(style) {
  const stroke = strokeOf(style.type === "bars" ? { ...style, width: 12 } : style);
  const line = shape("path", { d: "M0 7H26", ...stroke });
  return shape("svg", { class: "sample", "aria-hidden": true }, line);
}

// Round numbers about `apart` pixels from each other, in millions or billions if they are that large.
function numberTicks([low, high], pixels, apart, given) {
  const rough = ((high - low) * apart) / Math.max(pixels, apart);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const count = Math.floor(high / step) - Math.ceil(low / step) + 1;
  const values =
    given ?? Array.from({ length: count }, (_, n) => (Math.ceil(low / step) + n) * step);
  const largest = Math.max(-low, high);
  const [size, key] = largest >= 2e9 ? [1e9, "billions"] : largest >= 2e6 ? [1e6, "millions"] : [1];
  const decimals = given ? 0 : Math.max(0, Math.ceil(-Math.log10(step / size) - 1e-9));
  return values.map((at) => {
    const value = number(at / size, at ? decimals : 0);
    return { at, lines: [key && at ? say(`format.${key}`, { value }) : value] };
  });
}

function ticksOf({ range, isDate, ticks: given }, pixels, apart) {
  if (!isDate) return numberTicks(range, pixels, apart, given);
  const ticks = dateTicks(...range, pixels);
  return ticks.map(({ day, label, year }, index) => ({
    at: day,
    lines: [label, startsYear(ticks, index) && year].filter(Boolean),
  }));
}

// Fills `node`, whose height comes from the style sheet, with a grid and two axes. Returns `plot`
// to draw in, its size, and x(value) and y(value) in its pixels.
function drawAxes(node, xAxis, yAxis, margin = {}) {
  const top = yAxis.title ? 24 : 12;
  const bottom = 22 + 13 * Boolean(xAxis.isDate) + 16 * Boolean(xAxis.title);
  const height = node.clientHeight - top - bottom;
  const yTicks = ticksOf(yAxis, height, 40).map(({ at, lines }) => ({ at, text: lines.join(" ") }));
  const left = margin.left ?? 10 + Math.max(14, most(yTicks.map(({ text }) => textWidth(text))));
  const width = node.clientWidth - left - 14;
  const share = ([low, high], value) => (value - low) / (high - low);
  const x = (value) => width * share(xAxis.range, value);
  const y = (value) => height * (1 - share(yAxis.range, value));
  const text = (words, across, down, anchor) =>
    shape("text", { x: across, y: down, "text-anchor": anchor }, words);
  const rule = (d, style = "grid") => shape("path", { class: style, d });
  const plot = shape("svg", { width, height, class: "plot" });
  const parts = [
    ...yTicks.flatMap(({ at, text: label }) => [
      rule(`M0 ${y(at)}h${width}`, at === 0 && !yAxis.isDate ? "rule" : "grid"),
      text(label, -6, y(at) + 4, "end"),
    ]),
    ...ticksOf(xAxis, width, 70).flatMap(({ at, lines }) => [
      rule(`M${x(at)} 0v${height}`),
      ...lines.map((line, index) => text(line, x(at), height + 16 + 13 * index, "middle")),
    ]),
    text(yAxis.title ?? "", -left, -12, "start"),
    text(xAxis.title ?? "", width / 2, height + bottom - 4, "middle"),
  ];
  const moved = shape("g", { transform: `translate(${left} ${top})` }, ...parts, plot);
  const svg = shape("svg", { width: node.clientWidth, height: node.clientHeight }, moved);
  node.replaceChildren(svg);
  return { svg, plot, left, width, height, x, y };
}

function paddedRange(values, share) {
  const [low, high] = values.length ? [least(values), most(values)] : [0, 1];
  const margin = share * (high - low) || 1;
  return [low === 0 && high > 0 ? 0 : low - margin, high + margin];
}

function seriesShapes(series, { x, y }) {
  const points = series.x.map((at, n) => [at, series.y[n]]).filter(([, value]) => value !== null);
  const pixel = (value) => value.toFixed(1);
  if (series.type === "bars") {
    const bar = ([at, value], n) => {
      const [left, right] = [x(at), x(series.until[n])];
      const gap = Math.min(1, (right - left) / 8);
      return `M${pixel(left + gap)} ${pixel(y(0))}V${pixel(y(value))}H${pixel(right - gap)}V${pixel(y(0))}z`;
    };
    return [shape("path", { class: "series", d: points.map(bar).join(""), fill: series.color })];
  }
  const to = ([at, value], n) =>
    n && series.type === "steps"
      ? `H${pixel(x(at))}V${pixel(y(value))}`
      : `${n ? "L" : "M"}${pixel(x(at))} ${pixel(y(value))}`;
  const dot = ([at, value]) =>
    shape("circle", { cx: x(at), cy: y(value), r: 3.5, fill: series.color });
  const line = shape("path", { class: "series", d: points.map(to).join(""), ...strokeOf(series) });
  return [line, ...(series.type === "dots" ? points.map(dot) : [])];
}

// A series is { name, x, y, color, dash, width, type }. Its type is a line unless it is "steps",
// "dots" (a line with dots), or "bars", which reach from x to `until`. `marks` are upright lines
// { at, label }. Pointing gives every series' value, headed by `heading(x)`.
function drawChart(
  node,
  series,
  { x: xAxis = {}, y: yAxis = {}, marks = [], heading, decimals = 0 },
) {
  const xs = series.flatMap((one) => [...one.x, ...(one.until ?? [])]);
  const ys = series.flatMap((one) => one.y).filter((value) => value !== null);
  const frame = drawAxes(
    node,
    { range: xAxis.isDate ? [least(xs), most(xs)] : paddedRange(xs, 0.04), ...xAxis },
    { range: paddedRange(yAxis.fromZero ? [0, ...ys] : ys, 0.06), ...yAxis },
  );
  const upright = (at) => `M${frame.x(at)} 0v${frame.height}`;
  const mark = ({ at, label }, index) => {
    const flipped = frame.x(at) > frame.width / 2;
    const place = { x: frame.x(at) + (flipped ? -4 : 4), y: 10 + 13 * index };
    return [
      shape("path", { class: "marked", d: upright(at) }),
      shape("text", { ...place, class: "halo", "text-anchor": flipped ? "end" : "start" }, label),
    ];
  };
  const cursor = shape("path", { class: "rule" });
  frame.plot.append(
    ...series.flatMap((one) => seriesShapes(one, frame)),
    ...marks.flatMap(mark),
    cursor,
  );
  const valueText = (value) => (yAxis.isDate ? endText(value) : number(value, decimals));
  frame.svg.addEventListener("pointermove", (event) => {
    const pointer = event.clientX - node.getBoundingClientRect().left - frame.left;
    const middle = (one, n) => (one.x[n] + (one.until?.[n] ?? one.x[n])) / 2;
    const nearest = (one) => {
      if (one.type === "steps")
        return Math.max(
          0,
          one.x.findLastIndex((at) => frame.x(at) <= pointer),
        );
      const distances = one.x.map((_, n) => Math.abs(frame.x(middle(one, n)) - pointer));
      return distances.indexOf(least(distances));
    };
    const at = series[0].x[nearest(series[0])];
    const line = (one) =>
      element("div", {}, lineSample(one), `${one.name}: ${valueText(one.y[nearest(one)])}`);
    cursor.setAttribute("d", upright(middle(series[0], nearest(series[0]))));
    showTip(event, [element("b", {}, (heading ?? dayText)(at)), ...series.map(line)]);
  });
  frame.svg.addEventListener("pointerleave", () => (hideTip(), cursor.removeAttribute("d")));
}

function drawLegend(node, series) {
  node.replaceChildren(...series.map((one) => element("li", {}, lineSample(one), one.name)));
}
