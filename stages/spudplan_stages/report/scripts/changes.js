// What the chosen plan changes in the adopted one.

function listChanges(plan) {
  const keys = new Set(gantt.bars.map((bar) => bar.key));
  const name = (row) => (keys.has(barKey(row)) ? barLink(row) : barName(row));
  // Another resource goes with another order, and that with another date.
  const kinds = (row) => {
    const all = row.change.split(", ").filter((kind) => plan.gantt.crews || kind !== "crew");
    const weighty = all.filter((kind) => kind !== "queue" && kind !== "date");
    return weighty.length ? weighty : all.slice(0, 1);
  };
  const step = (before, after) =>
    [...new Set([before, after])].filter((one) => one !== null).join(" → ");
  const dateOrNull = (day) => (day === null ? null : dayText(day));
  const shift = (row) =>
    row.old_start_day === null || row.new_start_day === null
      ? null
      : row.new_start_day - row.old_start_day;
  // Wells that only moved in time come last: nobody has to be told to go elsewhere.
  const rows = rowsOf(plan.changes).sort((a, b) => (a.change === "date") - (b.change === "date"));
  const columns = [
    textColumn("column.well", name),
    textColumn("column.change", (row) =>
      kinds(row)
        .map((kind) => say(`change.${kind}`))
        .join(", "),
    ),
    ...ifCrews(textColumn("column.crew", (row) => step(row.old_crew, row.new_crew))),
    textColumn(plan.gantt.steps.length ? "column.rig_or_unit" : "column.rig", (row) =>
      step(row.old_rig ?? row.old_unit, row.new_rig ?? row.new_unit),
    ),
    textColumn("column.begins", (row) =>
      step(dateOrNull(row.old_start_day), dateOrNull(row.new_start_day)),
    ),
    figureColumn("column.shift", (row) => signed(shift(row), 1)),
    textColumn("column.reason", (row) => element("span", { lang: "en" }, row.reason ?? "")),
  ];
  fillList("changes", rows, columns, 20);
  showEffect(plan);
}

function showEffect(plan) {
  const compared = DATA.indicators.filter(
    ({ column }) => (DATA.adopted[column] ?? null) !== null && plan[column] !== null,
  );
  const difference = ({ column, kind }) =>
    kind === "date"
      ? say("unit.n_days", { days: signed(plan[column] - DATA.adopted[column], 1) })
      : signed(plan[column] - DATA.adopted[column], kind === "days" ? 1 : 0);
  const rows = [
    { name: say("changes.adopted"), text: (one) => figureText(one, DATA.adopted[one.column]) },
    { name: planName(plan), text: (one) => figureText(one, plan[one.column]) },
    { name: say("changes.difference"), text: difference },
  ];
  const columns = compared.map((one) => ({
    ...figureColumn(`name.${one.column}`, (row) => row.text(one)),
    unit: one.unit,
  }));
  byId("effect").hidden = !compared.length;
  byId("effect").replaceChildren(
    figuresTable(rows, [textColumn("name.plan", (row) => row.name), ...columns]),
  );
}

const reassigned = (plan) =>
  plan.changes ? rowsOf(plan.changes).filter(({ change }) => change !== "date") : [];
