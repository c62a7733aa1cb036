// The draft and its history, kept in the browser so that it survives a reload.
// A step names an edit that the server keeps, and has the changes to the locks.

// Each address has its own, so that looking at another run doesn't disturb it.
const draftKey = (address) => `spudplan ${DATA.board} ${address}`;

class Draft {
  #key = draftKey(location.search);

  constructor() {
    const fresh = { base: DATA.base, replacing: DATA.inForce, steps: [{ edit: null, locks: {} }] };
    Object.assign(this, fresh, { at: 0 }, JSON.parse(localStorage.getItem(this.#key)));
    // A draft that is wholly undone must not hide a newer plan.
    if (!this.at && !samePlan(this.replacing, DATA.inForce)) Object.assign(this, fresh);
  }

  get step() {
    return this.steps[this.at];
  }

  // As the server takes it.
  request(step = this.step) {
    return { base: this.base, ...step };
  }

  add(step) {
    this.steps.splice(this.at + 1, Infinity, step);
    this.goTo(this.at + 1);
  }

  goTo(index) {
    this.at = index;
    localStorage.setItem(this.#key, JSON.stringify(this));
  }

  forget() {
    localStorage.removeItem(this.#key);
  }
}

const samePlan = (a, b) => a?.run === b?.run && a?.plan === b?.plan;
const planAddress = ({ run, plan }) => `?${new URLSearchParams({ run, plan })}`;
const draft = new Draft();

// The history moves only once the server has answered.
async function takeStep(changes, view) {
  const step = { ...draft.step, ...changes };
  view ??= await call("show", draft.request(step));
  draft.add(step);
  show(view);
}

async function travel(steps) {
  const index = draft.at + steps;
  if (!draft.steps[index]) return;
  const view = await call("show", draft.request(draft.steps[index]));
  draft.goTo(index);
  show(view);
}

function discardDraft() {
  if (draft.at && !confirm(say("board.discard"))) return;
  draft.forget();
  location.reload();
}

async function improve() {
  const found = await runJob("improve", draft.request());
  if (found?.edit) await takeStep({ edit: found.edit });
  if (found?.unkept.length) toast(say("job.unkept", { names: found.unkept.join(", ") }));
  else if (found) toast(say(found.edit ? "job.improved" : "job.no_better"));
}
