// Any two figures of the plans against each other.

function setUpTradeoff() {
  const varies = (one) =>
    new Set(DATA.plans.map((plan) => figureText(one, plan[one.column]))).size > 1;
  const varying = DATA.indicators.filter(varies).map(({ column }) => column);
  const firstOf = (...wanted) => wanted.find((column) => varying.includes(column)) ?? wanted[0];
  const presets = {
    x: firstOf("finish_day", "move_days", "idle_days"),
    y: firstOf("npv", "cost", "production"),
  };
  for (const [side, preset] of Object.entries(presets)) {
    const choice = byId(`tradeoff-${side}`);
    choice.append(
      ...DATA.indicators.map(({ column }) => new Option(say(`name.${column}`), column)),
    );
    choice.value = preset;
    choice.addEventListener("change", drawTradeoff);
  }
}

function figureText(indicator, value) {
  return indicator.kind === "date"
    ? endText(value)
    : number(value, indicator.kind === "days" ? 1 : 0);
}

function tradeoffAxis(indicator, plans) {
  const isDate = indicator.kind === "date";
  const values = plans.length ? plans.map((plan) => plan[indicator.column]) : [0];
  const margin = Math.max(0.12 * (most(values) - least(values)), 1);
  return {
    title: say(`name.${indicator.column}`) + (isDate ? "" : `, ${indicator.unit}`),
    range: [least(values) - margin, most(values) + margin],
    isDate,
  };
}

function drawTradeoff() {
  if (DATA.plans.length < 2) return;
  const [x, y] = ["x", "y"].map((side) => DATA.indicators[byId(`tradeoff-${side}`).selectedIndex]);
  const plans = DATA.plans.filter((plan) => plan[x.column] !== null && plan[y.column] !== null);
  const frame = drawAxes(byId("tradeoff"), tradeoffAxis(x, plans), tradeoffAxis(y, plans));
  const points = plans.map((plan) => ({
    plan,
    x: frame.x(plan[x.column]),
    y: frame.y(plan[y.column]),
  }));
  frame.plot.append(...sharedLabels(points), ...points.map((point) => planPoint(point, [y, x])));
}

function planPoint({ plan, x, y }, indicators) {
  const r = plan === chosen.plan ? 7.5 : 5.5;
  const look = {
    class: "point",
    stroke: ACCENT,
    fill: plan === chosen.plan ? ACCENT : "#ffffff80",
  };
  const point = plan.baseline
    ? shape("path", {
        ...look,
        d: `M${x} ${y - r - 1}l${r + 1} ${r + 1}L${x} ${y + r + 1}L${x - r - 1} ${y}z`,
      })
    : shape("circle", { ...look, cx: x, cy: y, r });
  const line = (one) => detail(`name.${one.column}`, figureText(one, plan[one.column]));
  tipOnHover(point, () => [element("b", {}, planName(plan)), ...indicators.map(line)]);
  point.addEventListener("click", () => choosePlan(plan.plan));
  return point;
}

// Plans that all but coincide share one label, such as "1, 2".
function sharedLabels(points) {
  const host = (point) =>
    points.find(({ x, y }) => Math.abs(x - point.x) < 26 && Math.abs(y - point.y) < 14);
  const name = ({ plan }) => `${plan.plan}${plan.hired_rigs ? ` (+${plan.hired_rigs})` : ""}`;
  return [...groupBy(points, (point) => [host(point)])].map(([{ x, y }, group]) =>
    shape(
      "text",
      { x, y: y - 11, class: "halo", "text-anchor": "middle" },
      group.map(name).join(", "),
    ),
  );
}
