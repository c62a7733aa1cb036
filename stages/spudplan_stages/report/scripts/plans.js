// The plans with their tables, and which plan is chosen.

const chosen = { plan: DATA.plans[0] };
const sites = new Map();

async function unpackTables() {
  const bytes = Uint8Array.from(atob(DATA.packed), (letter) => letter.charCodeAt(0));
  const text = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const tables = await new Response(text).json();
  DATA.plans.forEach((plan, index) => Object.assign(plan, tables.plans[index]));
  for (const site of rowsOf(tables.sites)) sites.set(site.site, site);
}

// In order of start.
function wellsOf(plan) {
  plan.wells ??= rowsOf(plan.gantt.wells);
  return plan.wells;
}

const planName = (plan) => say("page.plan", { plan: plan.plan });
const siteName = (site) => (sites.get(site)?.kind === "rig" ? say("map.rig_base") : site);
