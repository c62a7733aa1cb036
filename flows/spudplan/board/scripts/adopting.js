// Putting the draft in force.

function openAdoption() {
  const effects = shown.figures
    .filter(({ change, trend }) => change && trend !== "same")
    .map(({ column, change }) => `${say(`name.${column}`)} ${change}`);
  byId("adopt-effect").textContent = [
    say("adopt.help"),
    effects.length ? say("adopt.effect", { effects: effects.join("; ") }) : "",
    shown.upload ? say("adopt.upload", { file: shown.upload }) : "",
  ].join(" ");
  byId("adopt-form").elements.note.required = Boolean(draft.step.edit);
  byId("adopt-dialog").showModal();
}

async function adopt() {
  const note = byId("adopt-form").elements.note.value.trim();
  const answer = await call("adopt", { draft: draft.request(), note, replacing: draft.replacing });
  draft.forget();
  if (!answer.adopted) {
    // It is a run by now, and goes on as a draft of that run, with its locks.
    const { locks } = draft.step;
    const steps = [
      { edit: null, locks: {} },
      { edit: null, locks },
    ];
    const at = Object.keys(locks).length ? 1 : 0;
    const rest = {
      base: answer.base,
      replacing: answer.inForce,
      steps: steps.slice(0, at + 1),
      at,
    };
    localStorage.setItem(draftKey(planAddress(answer.base)), JSON.stringify(rest));
  }
  sessionStorage.setItem("outcome", answer.adopted ? "adopted" : "overtaken");
  location.assign(answer.adopted ? "./" : planAddress(answer.base));
}

// After the page has loaded anew.
function tellOutcome() {
  const outcome = sessionStorage.getItem("outcome");
  sessionStorage.removeItem("outcome");
  if (outcome === "adopted") toast(say("adopt.done"));
  if (outcome === "overtaken") {
    showNotices([[say("adopt.overtaken"), " ", inForceLink(planAddress(shown.inForce))]]);
  }
}
