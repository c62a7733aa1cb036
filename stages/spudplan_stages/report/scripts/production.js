// Daily and cumulative production of all the plans together.

function productionOf({ produced }, kind) {
  const days = DATA.productionDays;
  const meanRate = (n) => (produced[n + 1] - produced[n]) / (days[n + 1] - days[n]);
  return kind === "daily" ? days.map((_, n) => meanRate(Math.min(n, days.length - 2))) : produced;
}

function planLine(plan) {
  const width = plan === chosen.plan ? 3 : 1.3;
  return { ...lineStyle(DATA.plans.indexOf(plan)), name: planName(plan), width };
}

function drawProduction() {
  drawLegend(byId("production-legend"), DATA.plans.map(planLine));
  drawCurves("daily", say(DATA.hasRates ? "production.rate" : "production.wells"));
  drawCurves("cumulative", DATA.units.production);
}

function drawCurves(kind, unit) {
  const relative = byId("difference").checked;
  const base = productionOf(chosen.plan, kind);
  const series = DATA.plans.map((plan) => ({
    ...planLine(plan),
    x: DATA.productionDays,
    y: productionOf(plan, kind).map((value, index) => value - (relative ? base[index] : 0)),
  }));
  drawChart(byId(kind), series, {
    x: { isDate: true },
    y: { title: relative ? say("production.against", { unit, plan: chosen.plan.plan }) : unit },
    marks: [{ at: DATA.horizon, label: say("production.horizon") }, ...todayMarks()],
    heading: kind === "daily" ? dayText : endText,
  });
}

function setUpProduction() {
  byId("difference-choice").hidden = DATA.plans.length < 2;
  byId("difference").addEventListener("change", drawProduction);
}
