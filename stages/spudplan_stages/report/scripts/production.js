// Daily and cumulative production of all the plans together.

const MOST_POINTS = 500;

// From the start until a little after the last well is onstream; the horizon is one of the days.
const productionDays = (() => {
  const from = Math.floor(Math.min(0, least(DATA.plans[0].schedule.onstream_day)));
  const last = lastOnstreamDay(DATA.plans[0]);
  const soonAfter = last + 0.04 * (last - from) + 1;
  const to =
    DATA.horizon < last + 0.5 * (last - from) ? Math.max(DATA.horizon + 1, soonAfter) : soonAfter;
  const step = Math.ceil((to - from) / MOST_POINTS);
  const days = Array.from({ length: Math.ceil((to - from) / step) + 1 }, (_, n) => from + n * step);
  if (DATA.horizon > from && DATA.horizon < to) days.push(DATA.horizon);
  return [...new Set(days)].sort((a, b) => a - b);
})();

function productionOf(plan) {
  if (plan.curves) return plan.curves;
  const { well, onstream_day: onstream } = plan.schedule;
  const order = well.map((_, index) => index).sort((a, b) => onstream[a] - onstream[b]);
  const curves = { daily: [], cumulative: [] };
  let [next, rate, deferred] = [0, 0, 0];
  for (const day of productionDays) {
    for (; next < order.length && onstream[order[next]] <= day; next++) {
      const added = DATA.wells.rate[well[order[next]]] ?? 0;
      rate += added;
      deferred += added * onstream[order[next]];
    }
    curves.daily.push(rate);
    curves.cumulative.push(rate * day - deferred);
  }
  plan.curves = curves;
  return curves;
}

function lineSample({ color, dash }, width) {
  const dashes = dash === "solid" ? "none" : dash;
  const line = shape("path", {
    d: "M0 7H26",
    stroke: color,
    "stroke-width": width,
    "stroke-dasharray": dashes,
  });
  return shape("svg", { class: "sample", "aria-hidden": true }, line);
}

function planLine(plan) {
  return { ...lineStyle(DATA.plans.indexOf(plan)), width: plan === chosen.plan ? 3 : 1.3 };
}

// A second early, so that a figure for midnight is dated the day that it closes.
const closingTime = (day) => new Date(dateOf(day) - 1000).toISOString().slice(0, 19);

function markedDay(day, label) {
  return {
    type: "line",
    ...{ x0: closingTime(day), x1: closingTime(day), yref: "paper", y0: 0, y1: 1 },
    line: { color: MUTED, width: 1, dash: "dot" },
    label: {
      text: label,
      textposition: "end",
      font: { size: 11, color: MUTED },
      textangle: 0,
      xanchor: "right",
      yanchor: "bottom",
    },
  };
}

function drawProduction() {
  byId("production-legend").replaceChildren(
    ...DATA.plans.map((plan) => {
      const sample = lineSample(planLine(plan), planLine(plan).width + 0.5);
      return element("li", { class: plan === chosen.plan ? "chosen" : "" }, sample, planName(plan));
    }),
  );
  const unit = DATA.indicators.find(({ column }) => column === "production").unit;
  drawCurves("daily", say(DATA.hasRates ? "production.rate" : "production.wells"));
  drawCurves("cumulative", unit);
}

function drawCurves(kind, unit) {
  const node = byId(kind);
  const relative = byId("difference").checked;
  const base = productionOf(chosen.plan)[kind];
  const traces = DATA.plans.map((plan) => ({
    x: productionDays.map(closingTime),
    y: productionOf(plan)[kind].map((value, index) => value - (relative ? base[index] : 0)),
    name: planName(plan),
    mode: "lines",
    line: { ...planLine(plan), shape: kind === "daily" ? "hv" : "linear" },
    hovertemplate: "%{y:,.0f}",
  }));
  const [from, to] = [productionDays[0], productionDays.at(-1)];
  const ticks = dateAxis(from, to, node.clientWidth - 80);
  const marks = [
    [DATA.horizon, "production.horizon"],
    [DATA.today, "mark.today"],
  ];
  drawChart(node, traces, {
    xaxis: axis("", {
      ...ticks,
      type: "date",
      range: ticks.range.map(closingTime),
      tickvals: ticks.tickvals.map(closingTime),
      hoverformat: "%-d %b %Y",
    }),
    yaxis: axis(relative ? say("production.against", { unit, plan: chosen.plan.plan }) : unit),
    hovermode: "x unified",
    shapes: marks
      .filter(([day]) => day !== null && day <= to)
      .map(([day, key]) => markedDay(day, say(key))),
  });
}

function setUpProduction() {
  byId("difference-choice").hidden = DATA.plans.length < 2;
  byId("difference").addEventListener("change", drawProduction);
}
