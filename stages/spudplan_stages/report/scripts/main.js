// Choosing a plan redraws everything that depends on it.

function markChosenPlan() {
  for (const row of document.querySelectorAll(".plans [data-plan]")) {
    row.classList.toggle("chosen", Number(row.dataset.plan) === chosen.plan.plan);
  }
  for (const name of document.querySelectorAll(".plan-name"))
    name.textContent = planName(chosen.plan);
  document.querySelector("#plans .chosen input").checked = true;
  byId("plan-choice").value = chosen.plan.plan;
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

function drawCharts() {
  for (const draw of [drawTradeoff, drawGantt, drawMap, drawProduction]) draw();
}

function showChosenPlan() {
  markChosenPlan();
  loadGantt();
  drawLists();
  drawCharts();
}

byId("chosen").hidden = false;
for (const setUp of [setUpChoice, setUpTradeoff, setUpGantt, setUpMap, setUpProduction]) setUp();
chosen.listeners.push(showChosenPlan);
onNewWidth(drawCharts);
showChosenPlan();
