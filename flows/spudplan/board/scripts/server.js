// Calls to the server, and telling the planner how they went.

async function request(path, options) {
  const response = await fetch(`api/${path}`, options).catch(() => {
    throw new Error(say("board.unreachable"));
  });
  const answer = await response.json().catch(() => ({}));
  if (response.ok) return answer;
  throw new Error(answer.error ?? say("board.failed", { status: response.status }));
}

const call = (name, body) => request(name, { method: "POST", body: JSON.stringify(body) });

let toastTimer;

function toast(text) {
  clearTimeout(toastTimer);
  Object.assign(byId("toast"), { textContent: text, hidden: !text });
  toastTimer = setTimeout(() => (byId("toast").hidden = true), 4000 + 50 * text.length);
}

let lastTurn = Promise.resolve();
let turnsWaiting = 0;

// Actions run one after the other, so that each sees the draft as the one before left it.
// An error is shown in the open dialog, or else over the page.
function inTurn(action) {
  const place = () => document.querySelector("dialog[open] .error");
  const count = (change) => document.body.classList.toggle("busy", (turnsWaiting += change) > 0);
  count(1);
  lastTurn = lastTurn
    .then(() => {
      place()?.replaceChildren();
      toast("");
      return action();
    })
    .catch(({ message }) => (place() ? place().replaceChildren(message) : toast(message)))
    .finally(() => count(-1));
}

const onClick = (id, action) => byId(id).addEventListener("click", () => inTurn(action));

// Starts a job and shows its progress. Gives its result, or null if it was cancelled.
async function runJob(name, body) {
  const { job } = await call(name, body);
  const dialog = byId("job-dialog");
  const onLeaving = () => navigator.sendBeacon("api/job", JSON.stringify({ job, cancel: true }));
  byId("job-title").textContent = say(`job.${name}`);
  byId("cancel").onclick = () => dialog.close();
  addEventListener("pagehide", onLeaving);
  dialog.showModal();
  try {
    let state = { running: true };
    while (state.running && dialog.open) {
      showProgress(state);
      await new Promise((resume) => setTimeout(resume, 250));
      state = await call("job", { job });
    }
    if (!dialog.open) return call("job", { job, cancel: true }).then(() => null);
    if (!state.result) throw new Error(state.error ?? say("job.died"));
    return state.result;
  } finally {
    removeEventListener("pagehide", onLeaving);
    dialog.close();
  }
}

function showProgress({ stage, share }) {
  const bar = document.querySelector("progress");
  byId("stage").textContent = WORDS[`stage.${stage}`] ?? say("stage.other");
  if (share) bar.value = share;
  else bar.removeAttribute("value");
}
