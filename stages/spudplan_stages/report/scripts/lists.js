// The chosen plan's lists of wells: tightest moves, due dates, causes of delay, and those left out.

const ifCrews = (column) => (chosen.plan.gantt.crews ? [column] : []);
const WELL = textColumn("column.well", barLink);
const CREW = textColumn("column.crew", (well) => well.crew);
const RIG = textColumn("column.rig", (well) => well.rig);
const START = figureColumn("column.start", (well) => dayText(well.start_day));
const END = figureColumn("column.end", (well) => endText(well.end_day));

function listTightestMoves(wells) {
  const moves = wells.filter((well) => well.slack_days !== null && well.status === "planned");
  // A rig's own crew travels with it, so there is no slack to speak of.
  byId("tightest").hidden = !chosen.plan.gantt.crews;
  fillList(
    "tightest",
    moves.sort((a, b) => a.slack_days - b.slack_days || b.move_days - a.move_days),
    [
      WELL,
      RIG,
      textColumn("column.from", (well) => siteName(well.from_site)),
      textColumn("column.to", (well) => well.site),
      figureColumn("column.leaves", (well) => dayText(well.move_start_day)),
      START,
      figureColumn("column.move_days", (well) => number(well.move_days, 1)),
      figureColumn("column.slack_days", (well) => number(well.slack_days, 1)),
    ],
  );
}

function listDueDates(wells) {
  const due = wells.filter((well) => well.due !== null || well.late_days > 0);
  const chance = (well) => well.due_chance ?? 1;
  byId("due").hidden = !due.length;
  if (!due.length) return;
  fillList(
    "due",
    due.sort((a, b) => b.late_days - a.late_days || chance(a) - chance(b)),
    [
      WELL,
      chosen.plan.gantt.crews ? CREW : RIG,
      figureColumn("column.due", (well) => endText(well.due)),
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
      ...[WELL, ...ifCrews(CREW), RIG, START, END],
      figureColumn("column.delay_chance", (well) => percent(well.delay_chance)),
    ],
  );
}

function listLeftOut(wells) {
  byId("left_out").hidden = !wells.length;
  fillList("left_out", wells, [
    textColumn("column.well", (row) => row.well),
    textColumn("column.reason", (row) => say(`left_out_reason.${row.reason}`)),
  ]);
}

function drawLists() {
  const wells = wellsOf(chosen.plan);
  listTightestMoves(wells);
  listDueDates(wells);
  listDelays(wells);
  if (byId("left_out")) listLeftOut(rowsOf(chosen.plan.leftOut));
  if (chosen.plan.changes) {
    listChanges(chosen.plan.changes);
    showEffect(chosen.plan);
  }
}
