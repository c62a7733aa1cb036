// The words that go with the Gantt charts: a well's details, a blackout's, and the sum of waits.

const detail = (key, text) => element("div", {}, element("span", {}, `${say(key)}: `), text);

function wellDetails(well) {
  const due = dueOf(well);
  const route = () =>
    changesSite(well) ? `${siteName(well.from_site)} → ${siteName(well.site)}, ` : "";
  return [
    element("b", {}, NAMES.well[well.well]),
    DATA.sites.kind[well.site] === "named" && detail("column.site", siteName(well.site)),
    detail("column.crew", NAMES.crew[well.crew]),
    detail("column.rig", rigName(well.rig)),
    detail(
      `mark.${well.status}`,
      `${spanText(well.start_day, well.end_day)}, ${daysText(well.end_day - well.start_day)}`,
    ),
    well.onstream_day > well.end_day && detail("column.onstream", dayText(well.onstream_day)),
    DATA.hasRates && detail("column.rate", number(DATA.wells.rate[well.well] ?? null, 1)),
    well.move_days > 0 && detail("mark.move", route() + daysText(well.move_days)),
    well.slack_days !== null && detail("column.slack", daysText(well.slack_days)),
    well.wait_days > 0 &&
      detail("mark.wait", `${daysText(well.wait_days)} ${say(`wait.${waitReason(well)}`)}`),
    due !== null && detail("column.due", endText(due)),
    well.late_days > 0 && detail("name.late_days", daysText(well.late_days)),
    well.due_chance !== null && detail("column.due_chance", percent(well.due_chance)),
  ].filter(Boolean);
}

function markDetails({ kind, well, blackout }) {
  if (well) return wellDetails(well);
  const title = element("b", {}, say(`mark.${kind}`));
  if (!blackout) return [title];
  const whose =
    blackout.kind === "all"
      ? say("gantt.everywhere")
      : detail(`column.${blackout.kind}`, blackout.target);
  return [
    title,
    element("div", {}, whose),
    element("div", {}, spanText(blackout.from, blackout.to)),
  ];
}

function waitsText(plan) {
  const totals = new Map();
  for (const well of wellsOf(plan)) {
    const [days, reason] = [well.wait_days, waitReason(well)];
    if (days) totals.set(reason, (totals.get(reason) ?? 0) + days);
  }
  const parts = [...totals]
    .sort((a, b) => b[1] - a[1])
    .map(([reason, days]) => `${daysText(days)} ${say(`wait.${reason}`)}`);
  const waits = parts.length
    ? say("gantt.waits", { waits: parts.join("; ") })
    : say("gantt.no_waits");
  return plan.next_plan_day === null
    ? waits
    : `${waits} ${say("gantt.first_free", { date: endText(plan.next_plan_day) })}`;
}

function showTip(event, content) {
  const tip = byId("tip");
  tip.hidden = !content;
  if (!content) return;
  tip.replaceChildren(...content);
  const beside = (pointer, size, room) =>
    Math.max(0, pointer + 16 + size > room ? pointer - 16 - size : pointer + 16);
  tip.style.left = "0";
  tip.style.left = `${beside(event.clientX, tip.offsetWidth, document.body.clientWidth)}px`;
  tip.style.top = `${beside(event.clientY, tip.offsetHeight, innerHeight)}px`;
}
