// Any two figures of the plans against each other.

function setUpTradeoff() {
  const varies = (one) =>
    new Set(DATA.plans.map((plan) => figureText(one, plan[one.column]))).size > 1;
  const varying = DATA.indicators.filter(varies).map(({ column }) => column);
  const firstOf = (...wanted) => wanted.find((column) => varying.includes(column)) ?? wanted[0];
  const presets = {
    x: firstOf("finish_day", "move_days", "idle_days"),
    y: firstOf("cost", "production"),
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

function tradeoffAxis(indicator, plans, pixels) {
  const title = `${say(`name.${indicator.column}`)}, ${indicator.unit}`;
  const values = plans.map((plan) => plan[indicator.column]);
  const margin = Math.max(0.12 * (most(values) - least(values)), 1);
  const range = plans.length ? [least(values) - margin, most(values) + margin] : [0, 1];
  if (indicator.kind !== "date") return axis(title, { range });
  return axis(say(`name.${indicator.column}`), dateAxis(...range, pixels));
}

function drawTradeoff() {
  if (DATA.plans.length < 2) return;
  const node = byId("tradeoff");
  const [x, y] = ["x", "y"].map((side) => DATA.indicators[byId(`tradeoff-${side}`).selectedIndex]);
  const plans = DATA.plans.filter((plan) => plan[x.column] !== null && plan[y.column] !== null);
  const each = (value) => plans.map(value);
  const line = (plan, one) => `${say(`name.${one.column}`)}: ${figureText(one, plan[one.column])}`;
  const xaxis = tradeoffAxis(x, plans, node.clientWidth - 80);
  const yaxis = tradeoffAxis(y, plans, node.clientHeight);
  const points = {
    x: each((plan) => plan[x.column]),
    y: each((plan) => plan[y.column]),
    customdata: each((plan) => plan.plan),
    mode: "markers+text",
    cliponaxis: false,
    textposition: "top center",
    hoverinfo: "text",
    hovertext: each((plan) =>
      [`<b>${planName(plan)}</b>`, line(plan, y), line(plan, x)].join("<br>"),
    ),
    marker: {
      size: each((plan) => (plan === chosen.plan ? 15 : 11)),
      color: each((plan) => (plan === chosen.plan ? ACCENT : "#ffffff80")),
      symbol: each((plan) => (plan.baseline ? "diamond" : "circle")),
      opacity: 1,
      line: { color: ACCENT, width: 1.5 },
    },
  };
  points.text = sharedLabels(points, each(pointLabel), xaxis.range, yaxis.range);
  drawChart(
    node,
    [points],
    { xaxis, yaxis, hovermode: "closest" },
    {
      plotly_click: ({ points: [point] }) => choosePlan(point.customdata),
    },
  );
}

const pointLabel = (plan) => `${plan.plan}${plan.hired_rigs ? ` (+${plan.hired_rigs})` : ""}`;

// Plans that all but coincide share one label, such as "1, 2".
function sharedLabels({ x, y }, labels, xRange, yRange) {
  const near = (values, [low, high], a, b) =>
    Math.abs(values[a] - values[b]) < 0.045 * (high - low);
  const groups = labels.map(() => []);
  labels.forEach((label, index) => {
    const host = groups.findIndex(
      (group, other) =>
        group.length && near(x, xRange, index, other) && near(y, yRange, index, other),
    );
    groups[host < 0 ? index : host].push(label);
  });
  // Plotly never brings back a label that was once empty.
  return groups.map((group) => group.join(", ") || " ");
}
