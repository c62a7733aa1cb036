// The chosen plan's money: the parts of its NPV, its cash over time, and what delays cost.

const moneyColumn = (key, amount) =>
  figureColumn(key, (row) => number(amount(row)), DATA.units.money);

function listParts(plan) {
  const rows = [...plan.money.parts, [say("name.npv"), plan.npv]];
  const largest = most(rows.map(([, amount]) => Math.abs(amount)));
  const bar = ([, amount]) => {
    const look = { class: amount < 0 ? "spends" : "earns" };
    const part = element("span", {
      ...look,
      style: `width:${(100 * Math.abs(amount)) / largest}%`,
    });
    return element("span", { class: "meter" }, part);
  };
  const columns = [
    textColumn("column.part", ([name]) => name),
    moneyColumn("column.discounted", ([, amount]) => amount),
    textColumn(null, bar),
  ];
  byId("parts").replaceChildren(figuresTable(rows, columns));
}

function listMoney(plan) {
  listParts(plan);
  byId("payback").textContent = plan.money.payback;
  fillList("years", rowsOf(plan.money.years), [
    textColumn("column.year", (row) => row.year),
    ...(DATA.hasProduction
      ? [figureColumn("name.production", (row) => number(row.production), DATA.units.production)]
      : []),
    ...["spending", "revenue", "net", "cumulative"].map((name) =>
      moneyColumn(`column.${name}`, (row) => row[name]),
    ),
  ]);
  const ahead = wellsOf(plan).filter((well) => well.onstream_day > (DATA.today ?? -Infinity));
  fillList(
    "worths",
    ahead.sort((a, b) => b.delay_cost - a.delay_cost),
    [
      WELL,
      figureColumn("column.onstream", (row) => dayText(row.onstream_day)),
      moneyColumn("column.worth", (row) => row.worth),
      moneyColumn("column.delay_cost", (row) => row.delay_cost),
    ],
  );
}

// Months are drawn for as long as production is; years for the wells' whole life.
function cashPeriods({ money }, yearly) {
  const firstOf = (year, month) => dayOf(Date.UTC(year, month));
  if (yearly) {
    const span = ({ year }) => ({ day: firstOf(year, 0), until: firstOf(year + 1, 0) });
    return rowsOf(money.years).map((row) => ({ ...row, ...span(row) }));
  }
  const next = (date) => firstOf(date.getUTCFullYear(), date.getUTCMonth() + 1);
  return rowsOf(money.months)
    .filter(({ day }) => day < DATA.productionDays.at(-1))
    .map((row) => ({ ...row, until: next(dateOf(row.day)) }));
}

function drawCash() {
  const yearly = byId("cash-period").value === "year";
  const periods = cashPeriods(chosen.plan, yearly);
  const series = (name, type, color, sign = 1) => ({
    ...{ name: say(`column.${name}`), type, color },
    x: periods.map((row) => row.day),
    until: periods.map((row) => row.until),
    y: periods.map((row) => sign * row[name]),
  });
  const options = {
    x: { isDate: true },
    y: { title: DATA.units.money, fromZero: true },
    marks: todayMarks(),
    heading: (day) => (yearly ? String(dateOf(day).getUTCFullYear()) : monthText(dateOf(day))),
  };
  const flows = [series("revenue", "bars", "#009e73"), series("spending", "bars", "#d55e00", -1)];
  const balance = series("cumulative", "bars", ACCENT);
  drawLegend(byId("cash-legend"), [...flows, balance]);
  drawChart(byId("cash"), flows, options);
  drawChart(byId("balance"), [balance], options);
}
