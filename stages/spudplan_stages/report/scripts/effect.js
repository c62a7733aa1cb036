// The chosen plan's figures against the adopted one's.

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
