// Drawing what the server says of the draft.

// Its last answer.
let shown = null;

// The server names an activity by step, well, site and batch.
const activityOf = ({ step, well, site, batch }) =>
  well === null ? [step, null, site, batch] : [step, well, null, null];
const keyOfActivity = ([step, well, site, batch]) => barKey({ step, well, site, batch });
const fileAddress = (run, file) => `runs/${encodeURIComponent(run)}/${file}`;
const items = (lines, style = "") => lines.map((line) => element("li", { class: style }, line));

function show(view) {
  shown = view;
  byId("plan").hidden = false;
  byId("figures").replaceChildren(...view.figures.map(tile));
  showFindings(view);
  showStanding(view);
  gantt.setData(view.gantt);
  const ahead = new Set(gantt.bars.filter(isAhead).map((bar) => bar.key));
  gantt.setFlags({
    changed: view.changed.map(keyOfActivity),
    locked: Object.keys(view.locks)
      .map((well) => barKey({ well }))
      .filter((key) => ahead.has(key)),
  });
  byId("improve").disabled = !ahead.size;
  showSelection();
  showLeftOut();
}

function tile({ column, value, unit, change = "", trend = "" }) {
  return element(
    "div",
    { "data-column": column, title: say(`meaning.${column}`) },
    element("dt", {}, say(`name.${column}`)),
    element(
      "dd",
      {},
      element("b", {}, value),
      element("span", { class: "unit" }, unit),
      element("small", { class: trend, title: say("board.against") }, change),
    ),
  );
}

function showFindings({ violations, alerts, findings, edit }) {
  const link = (href, text) => element("a", { href }, text);
  const { warnings, news } = runNotes;
  const messages = link("#messages", say("alert.messages", { count: warnings.length }));
  const latest = link("#changes", `${say("changes.news")}: ${news[0]}${news[1] ? "; …" : ""}`);
  const lines = [
    ...items(
      violations.map((cause) => say("board.broken", { cause })),
      "broken",
    ),
    ...items([...alerts, ...(warnings.length ? [messages] : [])], "alert"),
    ...items([...(news.length && !edit ? [latest] : []), ...findings]),
  ];
  byId("findings").replaceChildren(...(lines.length ? lines : items([say("board.all_well")])));
}

function showStanding({ inForce, violations, upload }) {
  const standing = draft.at ? "draft" : samePlan(draft.base, inForce) ? "in_force" : "other";
  byId("standing").className = standing;
  byId("standing").textContent = say(`standing.${standing}`);
  byId("undo").disabled = !draft.at;
  byId("redo").disabled = draft.at === draft.steps.length - 1;
  byId("discard").disabled = draft.steps.length === 1;
  byId("adopt").disabled = violations.length > 0 || (standing === "in_force" && !upload);
  const notices = [];
  if (upload) notices.push([say("board.upload", { file: upload })]);
  if (inForce && !samePlan(draft.replacing, inForce)) {
    notices.push([say("board.overtaken"), " ", inForceLink(planAddress(inForce))]);
  } else if (inForce && !samePlan(draft.base, inForce)) {
    notices.push([say("board.other"), " ", inForceLink("./")]);
  }
  showNotices(notices);
}

const BAR_PIXELS = 48;

// From about today on, and near enough for a usual well to be read and picked up.
function zoomToWork() {
  const days = gantt.bars.filter(isDrilling).map((bar) => bar.end_day - bar.start_day);
  const span = (days.sort((a, b) => a - b)[days.length >> 1] * gantt.scale.width) / BAR_PIXELS;
  if (span < 0.8 * gantt.span) gantt.showDays((gantt.data.today ?? -Infinity) - span / 6, span);
}

const inForceLink = (href) => element("a", { href }, say("board.open_in_force"));

function showNotices(notices) {
  byId("notices").replaceChildren(...notices.map((parts) => element("p", {}, ...parts)));
}

// What the draft's run says of itself.
let runNotes = null;

function showRunNotes() {
  const { made, news, warnings, changes } = runNotes;
  byId("made").textContent = `${say("page.plan", draft.base)} · ${made}`;
  for (const [id, file] of Object.entries({ report: "report.html", workbook: "plan.xlsx" })) {
    Object.assign(byId(id), { href: fileAddress(draft.base.run, file), hidden: false });
  }
  byId("changes").hidden = !changes && !news.length;
  byId("news").replaceChildren(...items(news));
  if (changes) listChanges(changes);
  byId("messages").hidden = !warnings.length;
  byId("messages")
    .querySelector("ul")
    .replaceChildren(...items(warnings));
}

const showBar = (bar) => gantt.show(barKey(bar));
