// The chosen plan's tables: tightest moves, due dates, causes of delay, and changes.

const textColumn = (key, cell) => ({ key, cell, class: "text" });
const figureColumn = (key, cell) => ({ key, cell, class: "" });

function figuresTable(rows, columns) {
  const head = columns.map(({ key, class: style, unit }) =>
    element("th", { scope: "col", class: style }, say(key), unit ? element("small", {}, unit) : ""),
  );
  const cells = (row) =>
    columns.map((column) => element("td", { class: column.class }, column.cell(row)));
  return element(
    "table",
    { class: "figures" },
    element("thead", {}, element("tr", {}, ...head)),
    element("tbody", {}, ...rows.map((row) => element("tr", {}, ...cells(row)))),
  );
}

// Fills a section with the first rows, and a button for more.
function fillList(id, rows, columns, shown = 10) {
  const list = byId(id).querySelector(".list");
  if (!rows.length) return list.replaceChildren(element("p", {}, say(`${id}.none`)));
  list.replaceChildren(figuresTable(rows.slice(0, shown), columns));
  if (rows.length <= shown) return;
  const showMore = () => {
    fillList(id, rows, columns, 5 * shown);
    list.querySelector("tbody").rows[shown].querySelector("button")?.focus();
  };
  const count = say("control.first", { shown: number(shown), count: number(rows.length) });
  list.append(
    element(
      "p",
      { class: "note" },
      count,
      " ",
      button(say("control.more"), showMore, { class: "link screen-only" }),
    ),
  );
}

const wellLink = (well) => button(NAMES.well[well.well], () => showWell(well), { class: "link" });
const WELL = textColumn("column.well", wellLink);
const CREW = textColumn("column.crew", (well) => NAMES.crew[well.crew]);
const RIG = textColumn("column.rig", (well) => rigName(well.rig));
const START = figureColumn("column.start", (well) => dayText(well.start_day));
const END = figureColumn("column.end", (well) => endText(well.end_day));

function listTightestMoves(wells) {
  const moves = wells.filter((well) => well.slack_days !== null && well.status === "planned");
  fillList(
    "tightest",
    moves.sort((a, b) => a.slack_days - b.slack_days || b.move_days - a.move_days),
    [
      WELL,
      RIG,
      textColumn("column.from", (well) => siteName(well.from_site)),
      textColumn("column.to", (well) => siteName(well.site)),
      figureColumn("column.leaves", (well) => dayText(well.move_start_day)),
      START,
      figureColumn("column.move_days", (well) => number(well.move_days, 1)),
      figureColumn("column.slack_days", (well) => number(well.slack_days, 1)),
    ],
  );
}

function listDueDates(wells) {
  const due = wells.filter((well) => dueOf(well) !== null);
  const chance = (well) => well.due_chance ?? 1;
  byId("due").hidden = !due.length;
  if (!due.length) return;
  fillList(
    "due",
    due.sort((a, b) => b.late_days - a.late_days || chance(a) - chance(b)),
    [
      WELL,
      CREW,
      figureColumn("column.due", (well) => endText(dueOf(well))),
      END,
      figureColumn("column.late_days", (well) =>
        well.late_days ? number(well.late_days, 1) : NOTHING,
      ),
      figureColumn("column.due_chance", (well) => percent(well.due_chance)),
    ],
  );
}

function listDelays(wells) {
  const causes = wells.filter((well) => well.delay_chance > 0);
  byId("delays").hidden = wells.every((well) => well.delay_chance === null);
  fillList(
    "delays",
    causes.sort((a, b) => b.delay_chance - a.delay_chance),
    [
      ...[WELL, CREW, RIG, START, END],
      figureColumn("column.delay_chance", (well) => percent(well.delay_chance)),
    ],
  );
}

function listChanges(plan) {
  const byName = new Map(wellsOf(plan).map((well) => [NAMES.well[well.well], well]));
  const kinds = (row) => row.change.split(", ");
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
    textColumn("column.well", (row) =>
      byName.has(row.well) ? wellLink(byName.get(row.well)) : row.well,
    ),
    textColumn("column.change", (row) =>
      kinds(row)
        .map((kind) => say(`change.${kind}`))
        .join(", "),
    ),
    textColumn("column.crew", (row) => step(row.old_crew, row.new_crew)),
    textColumn("column.rig", (row) => step(row.old_rig, row.new_rig)),
    textColumn("column.start", (row) =>
      step(dateOrNull(row.old_start_day), dateOrNull(row.new_start_day)),
    ),
    figureColumn("column.shift", (row) => signed(shift(row), 1)),
  ];
  fillList("changes", rows, columns, 20);
  showEffect(plan);
}

function signed(value, decimals) {
  return (value?.toFixed(decimals) > 0 ? "+" : "") + number(value, decimals);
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

function drawLists() {
  const wells = wellsOf(chosen.plan);
  listTightestMoves(wells);
  listDueDates(wells);
  listDelays(wells);
  if (chosen.plan.changes) listChanges(chosen.plan);
}
