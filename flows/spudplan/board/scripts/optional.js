// Adding an optional well to the draft, and leaving one out.

const isOptional = (well) => runNotes.optional.includes(well);

function showLeftOut() {
  const drilled = new Set(gantt.bars.filter(isDrilling).map((bar) => bar.well));
  const wells = runNotes.optional.filter((well) => !drilled.has(well));
  byId("add-form").hidden = !wells.length;
  byId("add-form").elements.well.replaceChildren(...wells.map((well) => new Option(well, well)));
}

async function choose(well, drilled) {
  const view = await call("choose", { draft: draft.request(), choice: { well, drilled } });
  await takeStep({ edit: view.edit }, view);
  if (drilled) showBar({ well });
}

const addWell = () => choose(byId("add-form").elements.well.value, true);
