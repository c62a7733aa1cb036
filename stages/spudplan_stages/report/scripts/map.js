// Sites and the rigs' routes between them, on plain coordinates.

const MOST_COLOURED_RIGS = 14;

function routesOf(plan) {
  const wells = groupBy(wellsOf(plan), (well) => [well.rig]);
  const used = plan.gantt.resources.filter(({ kind, name }) => kind === "rig" && wells.has(name));
  const style = (index) =>
    used.length > MOST_COLOURED_RIGS ? { color: "#b3cde2" } : lineStyle(index);
  return used.map((rig, index) => ({ ...rig, wells: wells.get(rig.name), style: style(index) }));
}

// `at` gives a site's place in pixels.
function routeShapes({ wells }, style, at, arrows) {
  const legs = wells
    .filter((well) => changesSite(well) && isPlaced(well.from_site) && isPlaced(well.site))
    .map((well) => [at(well.from_site), at(well.site)]);
  const arrow = ([from, to]) => {
    const turn = (Math.atan2(to.y - from.y, to.x - from.x) * 180) / Math.PI;
    const transform = `translate(${to.x} ${to.y}) rotate(${turn})`;
    return shape("path", { d: "M-7 0l-10 4v-8z", fill: style.color, transform });
  };
  const long = legs.filter(([from, to]) => arrows && Math.hypot(to.x - from.x, to.y - from.y) > 24);
  const d = legs.map(([from, to]) => `M${from.x} ${from.y}L${to.x} ${to.y}`).join("");
  return [shape("path", { d, ...strokeOf(style) }), ...long.map(arrow)];
}

function allRouteShapes(routes, at) {
  const followed = routes.find(({ name }) => name === map.rig);
  if (followed) {
    const others = routes.flatMap((route) =>
      routeShapes(route, { color: "#dde3e9", width: 1 }, at),
    );
    return [...others, ...routeShapes(followed, { color: ACCENT, width: 2.5 }, at, true)];
  }
  const few = routes.length <= MOST_COLOURED_RIGS;
  return routes.flatMap((route) =>
    routeShapes(route, { ...route.style, width: few ? 1.6 : 0.8 }, at, few),
  );
}

// The names that fit without touching, taken in the order of `shown`.
function siteLabels(shown, at, frame) {
  const taken = [];
  for (const site of shown) {
    const { x, y } = at(site);
    const width = textWidth(siteName(site));
    const left = x + 10 + width < frame.width ? x + 10 : x - 10 - width;
    const touches = (box) =>
      left < box.left + box.width + 14 && box.left < left + width + 14 && Math.abs(box.y - y) < 18;
    if (left > 0 && !taken.some(touches)) taken.push({ site, left, width, y });
  }
  return taken.map(({ site, left, y }) =>
    shape("text", { x: left, y: y + 4, class: "halo site" }, siteName(site)),
  );
}

function siteShapes(routes, at, frame) {
  const wells = groupBy(wellsOf(chosen.plan), (well) => [well.site]);
  const count = (site) => wells.get(site)?.length ?? 0;
  const visited = new Set(
    routes.find(({ name }) => name === map.rig)?.wells.map((well) => well.site),
  );
  const inside = ({ x, y }) => x >= 0 && x <= frame.width && y >= 0 && y <= frame.height;
  const shown = [...map.places.keys()]
    .filter((site) => inside(at(site)))
    .sort((a, b) => visited.has(b) - visited.has(a) || count(b) - count(a));
  const largest = shown.length > frame.width / 8 ? 3.5 : 8;
  const dot = (site) => {
    const { x, y } = at(site);
    const r = Math.min(largest, 3 + 0.75 * Math.sqrt(count(site)));
    const node = count(site)
      ? shape("circle", { cx: x, cy: y, r, fill: INK, stroke: "#fff" })
      : shape("rect", { x: x - 3, y: y - 3, width: 6, height: 6, fill: "#fff", stroke: INK });
    tipOnHover(node, () => [
      element("b", {}, siteName(site)),
      detail("map.wells", number(count(site))),
    ]);
    return node;
  };
  const named = shown.length > frame.width / 8 ? shown.filter((site) => visited.has(site)) : shown;
  return [...shown.map(dot), ...siteLabels(named, at, frame)];
}

function drawMap() {
  const routes = routesOf(chosen.plan);
  listRigs(routes);
  if (!map.places.size) return;
  const [size, view] = [mapSize(), mapView()];
  const side = (name, half) => ({
    title: say(`map.${name}_${map.axes}`),
    range: [view[name] - half, view[name] + half],
  });
  const frame = drawAxes(
    byId("map"),
    side("x", (view.scale * size.x) / 2),
    side("y", (view.scale * size.y) / 2 / map.stretch),
    MAP_MARGIN,
  );
  const at = (site) => ({ x: frame.x(map.places.get(site).x), y: frame.y(map.places.get(site).y) });
  frame.plot.append(...allRouteShapes(routes, at), ...siteShapes(routes, at, frame));
}

function listRigs(routes) {
  const follow = (route) => () => {
    map.rig = map.rig === route.name ? null : route.name;
    map.view = null;
    drawMap();
    byId("rig-list").querySelectorAll("button")[routes.indexOf(route)].focus();
  };
  const name = (route) => {
    if (!map.places.size) return resourceName(route);
    const look = { class: "link", "aria-pressed": route.name === map.rig };
    const link = button(resourceName(route), follow(route), look);
    if (routes.length <= MOST_COLOURED_RIGS) link.prepend(lineSample(route.style));
    return link;
  };
  const table = figuresTable(routes, [
    textColumn("column.rig", name),
    figureColumn("map.wells", ({ wells }) => number(wells.length)),
    figureColumn("map.moves", ({ wells }) =>
      number(wells.filter((well) => changesSite(well) && well.move_days).length),
    ),
    figureColumn("map.move_days", (route) => number(route.move_days, 1)),
  ]);
  table.tBodies[0].rows[routes.findIndex((route) => route.name === map.rig)]?.classList.add(
    "chosen",
  );
  byId("rig-list").replaceChildren(table);
  byId("rig-list").classList.toggle("long", routes.length > 24);
}

function setUpMap() {
  placeSites();
  const unplaced = new Set(DATA.plans[0].gantt.wells.site.filter((site) => !isPlaced(site))).size;
  const notes = [say("map.note"), unplaced ? say("map.unplaced", { count: number(unplaced) }) : ""];
  byId("map-note").textContent = map.places.size ? notes.join(" ") : say("map.none");
  byId("map-frame").hidden = !map.places.size;
  listenToMap(byId("map"));
  byId("map-zoom").append(
    signButton("+", "zoom_in", () => zoomMap(2)),
    signButton("−", "zoom_out", () => zoomMap(0.5)),
    button(say("control.all"), showWholeMap),
  );
}
