// Choosing a plan redraws everything that depends on it.

const gantt = new Gantt(byId("gantt"));

function showBar(bar) {
  gantt.show(barKey(bar));
  gantt.parts.lanes.focus({ preventScroll: true });
}

function setUpChoice() {
  const option = (plan) =>
    new Option([planName(plan), ...plan.labels.slice(0, 1)].join(" · "), plan.plan);
  byId("plan-choice").append(...DATA.plans.map(option));
  for (const control of [byId("plan-choice"), byId("plans")]) {
    control.addEventListener("change", ({ target }) => choosePlan(Number(target.value)));
  }
  for (const row of document.querySelectorAll(".plans [data-plan]")) {
    row.addEventListener("click", () => choosePlan(Number(row.dataset.plan)));
  }
}

function choosePlan(planNumber) {
  const plan = (chosen.plan = DATA.plans.find((one) => one.plan === planNumber));
  const isChosen = (node) => Number(node.dataset.plan) === planNumber;
  for (const node of document.querySelectorAll(".verdict")) node.hidden = !isChosen(node);
  for (const row of document.querySelectorAll(".plans [data-plan]")) {
    row.classList.toggle("chosen", isChosen(row));
  }
  for (const name of document.querySelectorAll(".plan-name")) name.textContent = planName(plan);
  document.querySelector("#plans .chosen input").checked = true;
  byId("plan-choice").value = planNumber;
  gantt.setData(plan.gantt);
  gantt.setFlags({ changed: reassigned(plan).map(barKey) });
  byId("waits").textContent = waitsText(plan, gantt.bars);
  drawLists();
  listUtilisation(plan);
  if (plan.money) listMoney(plan);
  drawCharts();
}

function drawCharts() {
  for (const draw of [drawTradeoff, drawBacklog, drawMap, drawProduction]) draw();
  if (chosen.plan.money) drawCash();
}

unpackTables().then(() => {
  for (const node of document.querySelectorAll("[data-drawn]")) node.hidden = false;
  for (const setUp of [setUpChoice, setUpTradeoff, setUpMap, setUpProduction]) setUp();
  byId("cash-period")?.addEventListener("change", drawCash);
  onNewWidth(drawCharts);
  choosePlan(chosen.plan.plan);
});
