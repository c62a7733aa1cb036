// The list of what a plan changes in the adopted one, for a page with a `gantt` and a `showBar`.

const barLink = (bar) => button(barName(bar), () => showBar(bar), { class: "link" });

function listChanges(changes) {
  const { crews, steps } = gantt.data;
  const keys = new Set(gantt.bars.map((bar) => bar.key));
  const name = (row) => (keys.has(barKey(row)) ? barLink(row) : barName(row));
  // Another resource goes with another order, and that with another date.
  const kinds = (row) => {
    const all = row.change.split(", ").filter((kind) => crews || kind !== "crew");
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
  const rows = rowsOf(changes).sort((a, b) => (a.change === "date") - (b.change === "date"));
  const columns = [
    textColumn("column.well", name),
    textColumn("column.change", (row) =>
      kinds(row)
        .map((kind) => say(`change.${kind}`))
        .join(", "),
    ),
    ...(crews ? [textColumn("column.crew", (row) => step(row.old_crew, row.new_crew))] : []),
    textColumn(steps.length ? "column.rig_or_unit" : "column.rig", (row) =>
      step(row.old_rig ?? row.old_unit, row.new_rig ?? row.new_unit),
    ),
    textColumn("column.begins", (row) =>
      step(dateOrNull(row.old_start_day), dateOrNull(row.new_start_day)),
    ),
    figureColumn("column.shift", (row) => signed(shift(row), 1)),
    textColumn("column.reason", (row) => element("span", { lang: "en" }, row.reason ?? "")),
  ];
  fillList("changes", rows, columns, 20);
}
