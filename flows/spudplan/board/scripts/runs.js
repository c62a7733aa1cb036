// The list of past runs, each with its alternatives, report and workbook.

async function openRuns() {
  const { runs, unreadable } = await request("runs");
  const faults = unreadable.map((text) => element("p", { class: "note" }, text));
  const entries = runs.length ? runs.map(runEntry) : [element("p", {}, say("board.empty"))];
  byId("run-list").replaceChildren(...entries, ...faults);
  byId("runs-dialog").showModal();
}

function runEntry({ run, made, note, money, plans }) {
  const inForce = shown?.inForce ?? DATA.inForce;
  const badge = (shows) =>
    shows ? element("span", { class: "badge" }, say("standing.in_force")) : "";
  const link = ({ plan }) => {
    const href = samePlan({ run, plan }, inForce) && !draft.at ? "./" : planAddress({ run, plan });
    return element("a", { href }, say("page.plan", { plan }).replace(" ", "\u00a0"));
  };
  const remarks = ({ plan, labels }) =>
    element("span", {}, labels.join(" · "), " ", badge(samePlan({ run, plan }, inForce)));
  const columns = [
    textColumn("name.plan", link),
    figureColumn(money ? "name.npv" : "name.cost", (plan) => plan.value),
    figureColumn("name.finish_day", (plan) => plan.finish),
    textColumn("", remarks),
  ];
  const files = element(
    "p",
    { class: "controls" },
    element("a", { href: fileAddress(run, "report.html"), target: "_blank" }, say("runs.report")),
    element("a", { href: fileAddress(run, "plan.xlsx") }, say("runs.workbook")),
    element("span", { class: "note" }, run),
  );
  return element(
    "details",
    run === draft.base?.run ? { open: "" } : {},
    element("summary", {}, made, note && ` · “${note}”`, " ", badge(run === inForce?.run)),
    files,
    element("div", { class: "scrolls" }, figuresTable(plans, columns)),
  );
}
