// How the chosen plan uses its crews, rigs and units, and the wells that wait to come onstream.

function waitsText(plan, bars) {
  const sentence = (key, held) => {
    const waits = groupBy(
      held.filter((bar) => bar.idle_days > 0.05),
      (bar) => [waitReason(bar)],
    );
    const parts = [...waits]
      .map(([reason, group]) => [reason, sum(group.map((bar) => bar.idle_days))])
      .sort((a, b) => b[1] - a[1])
      .map(([reason, days]) => `${daysText(days)} ${say(`wait.${reason}`)}`);
    return parts.length ? say(key, { waits: parts.join("; ") }) : "";
  };
  return [
    sentence("gantt.waits", bars.filter(isDrilling)) || say("gantt.no_waits"),
    sentence(
      "gantt.unit_waits",
      bars.filter((bar) => bar.unit),
    ),
    plan.next_plan_day === null
      ? ""
      : say("gantt.first_free", { date: endText(plan.next_plan_day) }),
  ].join(" ");
}

function utilisationMeter({ work_days: work, move_days: moves, available_days: all, utilisation }) {
  const part = (days, style) =>
    element("span", { class: style, style: `width:${(100 * days) / all}%` });
  const meter = element("span", { class: "meter" }, part(work, "works"), part(moves, "moves"));
  return element("span", {}, meter, element("span", { class: "share" }, percent(utilisation)));
}

function listUtilisation(plan) {
  const all = plan.gantt.resources;
  const columns = [
    textColumn("column.resource", resourceName),
    textColumn("column.kind", ({ kind, group }) => group ?? say(`column.${kind}`).toLowerCase()),
    figureColumn("column.work_days", (one) => number(one.work_days)),
    figureColumn("column.move_days", (one) => (one.move_days ? number(one.move_days) : NOTHING)),
    figureColumn("column.utilisation", utilisationMeter),
  ];
  fillList("resources", all, columns, Infinity);
}

function drawBacklog() {
  const waiting = wellsOf(chosen.plan).filter((well) => well.onstream_day > well.end_day);
  byId("backlog-frame").hidden = !waiting.length;
  if (!waiting.length) return;
  const events = waiting.flatMap((well) => [
    [well.end_day, 1],
    [well.onstream_day, -1],
  ]);
  const series = { name: say("map.wells"), type: "steps", x: [gantt.extent.from], y: [0] };
  for (const [day, change] of [...events.sort((a, b) => a[0] - b[0]), [gantt.extent.to, 0]]) {
    const count = series.y.at(-1) + change;
    if (day === series.x.at(-1)) series.y.pop();
    else series.x.push(day);
    series.y.push(count);
  }
  const peak = most(series.y);
  const ticks = peak < 8 ? Array.from({ length: peak + 1 }, (_, count) => count) : undefined;
  drawChart(byId("backlog"), [series], { x: { isDate: true }, y: { ticks }, marks: todayMarks() });
}

const todayMarks = () =>
  DATA.today === null ? [] : [{ at: DATA.today, label: say("mark.today") }];
