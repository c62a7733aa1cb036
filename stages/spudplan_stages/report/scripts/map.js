// Sites and the rigs' routes between them, on plain coordinates.

const MOST_COLOURED_RIGS = 14;

function routesOf(plan) {
  const routes = NAMES.rig.map((_, rig) => ({ rig, wells: [] }));
  for (const well of wellsOf(plan)) routes[well.rig].wells.push(well);
  const used = routes.filter(({ wells }) => wells.length);
  const style = (index) =>
    used.length > MOST_COLOURED_RIGS ? { color: "#b3cde2", dash: "solid" } : lineStyle(index);
  return used.map((route, index) => ({ ...route, style: style(index) }));
}

function routeTrace(routes, line, arrows) {
  const stops = routes.flatMap(({ wells }) => [
    wells[0].from_site,
    ...wells.map((well) => well.site),
    null,
  ]);
  const path = stops.filter((site, index) => site !== stops[index - 1]);
  return {
    ...positions(path),
    mode: arrows ? "lines+markers" : "lines",
    line,
    marker: {
      symbol: "arrow",
      angleref: "previous",
      size: 7 + 2 * line.width,
      standoff: 6,
      color: line.color,
    },
    hoverinfo: "skip",
  };
}

function routeTraces(routes) {
  const followed = routes.filter(({ rig }) => rig === map.rig);
  if (followed.length) {
    const others = routeTrace(routes, { color: "#dde3e9", width: 1 }, false);
    return [others, routeTrace(followed, { color: ACCENT, width: 2.5 }, true)];
  }
  if (routes.length > MOST_COLOURED_RIGS)
    return [routeTrace(routes, { ...routes[0].style, width: 0.8 }, false)];
  return routes.map((route) => routeTrace([route], { ...route.style, width: 1.6 }, true));
}

// The names that fit without touching, taken in the order of `sites`.
function labelTrace(sites, view, size) {
  const taken = [];
  for (const site of sites) {
    const reach = 3.6 * siteName(site).length + 8;
    const x = (places.x[site] - view.x) / view.scale + reach;
    const y = ((places.y[site] - view.y) * places.stretch) / view.scale;
    const inside = Math.abs(x) + reach < size.x / 2 && Math.abs(y) < size.y / 2;
    const touches = (box) => Math.abs(box.x - x) < box.reach + reach && Math.abs(box.y - y) < 16;
    if (inside && !taken.some(touches)) taken.push({ site, x, y, reach });
  }
  return {
    ...positions(taken.map(({ site }) => site)),
    mode: "markers+text",
    marker: { size: 10, opacity: 0 },
    text: taken.map(({ site }) => asTyped(siteName(site))),
    textposition: "middle right",
    textfont: { size: 11, shadow: "auto" },
    hoverinfo: "skip",
  };
}

function siteTraces(routes, view, size) {
  const wells = NAMES.site.map(() => 0);
  for (const well of wellsOf(chosen.plan)) wells[well.site]++;
  const visited = new Set(
    routes.find(({ rig }) => rig === map.rig)?.wells.map((well) => well.site),
  );
  const sites = placedSites
    .slice()
    .sort((a, b) => visited.has(b) - visited.has(a) || wells[b] - wells[a]);
  const largest = sites.length > 100 ? 8 : 16;
  const dots = {
    ...positions(sites),
    mode: "markers",
    hoverinfo: "text",
    hovertext: sites.map(
      (site) => `<b>${asTyped(siteName(site))}</b><br>${say("map.wells")}: ${wells[site]}`,
    ),
    marker: {
      size: sites.map((site) => Math.min(largest, 6 + 1.5 * Math.sqrt(wells[site]))),
      symbol: sites.map((site) => (wells[site] ? "circle" : "square-open")),
      color: INK,
      opacity: 0.85,
      line: { color: "#fff", width: 1 },
    },
  };
  return [dots, labelTrace(sites, view, size)];
}

function drawMap() {
  const routes = routesOf(chosen.plan);
  listRigs(routes);
  if (!placedSites.length) return;
  const size = mapSize();
  const view = map.view ?? fittingView(size);
  const side = (name, half) =>
    axis(say(`map.${name}_${places.axes}`), {
      range: [view[name] - half, view[name] + half],
      fixedrange: false,
      automargin: false,
    });
  drawChart(
    byId("map"),
    [...routeTraces(routes), ...siteTraces(routes, view, size)],
    {
      xaxis: side("x", (view.scale * size.x) / 2),
      yaxis: side("y", (view.scale * size.y) / 2 / places.stretch),
      margin: MAP_MARGIN,
      dragmode: "pan",
      hovermode: "closest",
    },
    { plotly_relayout: keepDraggedView },
  );
}

function listRigs(routes) {
  const follow = (rig) => () => {
    map.rig = map.rig === rig ? null : rig;
    map.view = null;
    drawMap();
    byId(`follow-${rig}`).focus();
  };
  const name = ({ rig, style }) => {
    if (!placedSites.length) return rigName(rig);
    const link = button(rigName(rig), follow(rig), {
      class: "link",
      id: `follow-${rig}`,
      "aria-pressed": rig === map.rig,
    });
    if (routes.length <= MOST_COLOURED_RIGS) link.prepend(lineSample(style, 2));
    return link;
  };
  const table = figuresTable(routes, [
    textColumn("column.rig", name),
    figureColumn("map.wells", ({ wells }) => number(wells.length)),
    figureColumn("map.moves", ({ wells }) =>
      number(wells.filter((well) => changesSite(well) && well.move_days).length),
    ),
    figureColumn("map.move_days", ({ wells }) =>
      number(sum(wells.map((well) => well.move_days)), 1),
    ),
  ]);
  table.tBodies[0].rows[routes.findIndex(({ rig }) => rig === map.rig)]?.classList.add("chosen");
  byId("rig-list").replaceChildren(table);
  byId("rig-list").classList.toggle("long", routes.length > 24);
}

function setUpMap() {
  const unplaced = new Set(DATA.plans[0].schedule.site.filter((site) => !isPlaced(site))).size;
  const notes = [say("map.note"), unplaced ? say("map.unplaced", { count: number(unplaced) }) : ""];
  byId("map-note").textContent = placedSites.length ? notes.join(" ") : say("map.none");
  byId("map-frame").hidden = !placedSites.length;
  byId("map").addEventListener("keydown", onMapKey);
  byId("map-zoom").append(
    signButton("+", "zoom_in", () => zoomMap(2)),
    signButton("−", "zoom_out", () => zoomMap(0.5)),
    button(say("control.all"), showWholeMap),
  );
}
