// The words that go with a Gantt chart's marks: a well's details, a step's, a blackout's.

function drillingDetails(well, data) {
  const origin = well.from_base ? say("map.rig_base") : well.from_site;
  const route = changesSite(well) ? `${origin} → ${well.site}, ` : "";
  return [
    well.on_pad && detail("column.site", well.site),
    data.crews && detail("column.crew", well.crew),
    detail("column.rig", well.rig),
    detail(`mark.${well.status}`, durationText(well)),
    well.onstream_day > well.end_day && detail("column.onstream", dayText(well.onstream_day)),
    well.rate != null && detail("column.rate", number(well.rate, 1)),
    well.move_days > 0 && detail("mark.move", route + daysText(well.move_days)),
    well.slack_days != null && data.crews && detail("column.slack", daysText(well.slack_days)),
    well.delay_cost != null &&
      detail("column.delay_cost", `${number(well.delay_cost)} ${data.currency}`),
    well.due != null && detail("column.due", endText(well.due)),
    well.late_days > 0 && detail("name.late_days", daysText(well.late_days)),
    well.due_chance != null && detail("column.due_chance", percent(well.due_chance)),
  ];
}

function stepDetails(bar) {
  return [
    bar.unit && detail("column.unit", bar.unit),
    detail(bar.status === "finished" ? "mark.finished" : "column.dates", durationText(bar)),
    bar.well === null && detail("map.wells", number(bar.wells.length)),
    bar.move_days > 0 && detail("mark.move", daysText(bar.move_days)),
  ];
}

const durationText = ({ start_day: start, end_day: end }) =>
  `${spanText(start, end)}, ${daysText(end - start)}`;

function barDetails(bar, data) {
  return [
    element("b", {}, barName(bar)),
    ...(isDrilling(bar) ? drillingDetails(bar, data) : stepDetails(bar)),
    bar.idle_days > 0.05 &&
      detail("mark.wait", `${daysText(bar.idle_days)} ${say(`wait.${waitReason(bar)}`)}`),
  ].filter(Boolean);
}

function markDetails({ kind, bar, blackout }, data) {
  if (bar) return barDetails(bar, data);
  const title = element("b", {}, say(`mark.${kind}`));
  if (!blackout) return [title];
  return [
    title,
    blackout.kind === "all"
      ? element("div", {}, say("gantt.everywhere"))
      : detail(`column.${blackout.kind}`, blackout.target),
    element("div", {}, spanText(blackout.from, blackout.to)),
    kind === "pause" ? detail("column.pace", percent(blackout.pace ?? 0)) : "",
  ];
}
