// Wires the page together, and opens the draft.

const gantt = new Gantt(byId("chart"), { onSelect: showSelection, onKey, canDrag, onDrag, onDrop });
byId("selection").prepend(gantt.parts.details);
byId("chart").append(byId("selection"));

onClick("undo", () => travel(-1));
onClick("redo", () => travel(1));
onClick("discard", discardDraft);
onClick("improve", improve);
onClick("adopt", openAdoption);
onClick("lock", () => setLock(false));
onClick("lock_date", () => setLock(true));
onClick("unlock", () => setLock(null));
onClick("leave_out", () => choose(gantt.selected.well, false));
onClick("runs", openRuns);
onClick("upload", () => byId("upload-dialog").showModal());
onClick("try", tryCampaign);
onClick("first", tryCampaign);
byId("file").addEventListener("change", () => inTurn(sendFile));
wholePad().addEventListener("change", showSelection);
gantt.parts.views.addEventListener("click", showSelection);

const FORMS = { "move-form": moveByForm, "add-form": addWell, "adopt-form": adopt };
for (const [id, action] of Object.entries(FORMS)) {
  byId(id).addEventListener("submit", (event) => {
    event.preventDefault();
    if (!turnsWaiting) inTurn(action);
  });
}

addEventListener("keydown", (event) => {
  const steps = { KeyZ: event.shiftKey ? 1 : -1, KeyY: 1 }[event.code];
  const typing = event.target.matches("input[type=search], dialog *");
  if (!steps || typing || !shown || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  inTurn(() => travel(steps));
});

inTurn(async () => {
  if (DATA.problem) showNotices([[DATA.problem]]);
  if (!draft.base) return (byId("empty").hidden = false);
  try {
    const view = await call("show", draft.request());
    runNotes = await call("open", draft.base);
    show(view);
    zoomToWork();
    showRunNotes();
    tellOutcome();
  } catch ({ message }) {
    const discard = button(say("button.discard"), discardDraft);
    showNotices([[message, " ", draft.steps.length > 1 ? discard : ""]]);
  }
});
