// Where the sites are, and which part of the map is in sight.

const map = { rig: null, view: null };

// Degrees or kilometres, whichever more sites have. `stretch` is a unit of y in units of x.
const places = (() => {
  const { latitude, longitude, x_km, y_km } = DATA.sites;
  const given = (values) => values.filter((value) => value !== null);
  if (given(x_km).length >= given(latitude).length)
    return { x: x_km, y: y_km, stretch: 1, axes: "km" };
  // Counted around the first site, so that a field astride the date line stays whole.
  const first = given(longitude)[0];
  const x = longitude.map((east) =>
    east === null ? null : east - 360 * Math.round((east - first) / 360),
  );
  const middle = (least(given(latitude)) + most(given(latitude))) / 2;
  return {
    x,
    y: latitude,
    stretch: 1 / Math.max(0.05, Math.cos((middle * Math.PI) / 180)),
    axes: "degrees",
  };
})();
const isPlaced = (site) => (places.x[site] ?? null) !== null;
const placedSites = NAMES.site.map((_, site) => site).filter(isPlaced);
const positions = (sites) => ({
  x: sites.map((site) => places.x[site] ?? null),
  y: sites.map((site) => places.y[site] ?? null),
});

// A view is its middle and the units of x in a pixel. This one holds the followed rig's sites,
// or else all.
function fittingView(size) {
  const stops = wellsOf(chosen.plan)
    .filter(({ rig }) => rig === map.rig)
    .flatMap((well) => [well.from_site, well.site]);
  const followed = [...new Set(stops.filter(isPlaced))];
  const sites = followed.length > 1 ? followed : placedSites;
  const extent = (values) => [least, most].map((end) => end(sites.map((site) => values[site])));
  const [[west, east], [south, north]] = [extent(places.x), extent(places.y)];
  const scale = Math.max(
    (east - west) / (size.x - 200),
    ((north - south) * places.stretch) / (size.y - 60),
  );
  return { x: (west + east) / 2, y: (south + north) / 2, scale: scale > 0 ? scale : 0.01 };
}

const MAP_MARGIN = { l: 60, r: 10, t: 6, b: 44 };
const mapSize = () => ({
  x: byId("map").clientWidth - MAP_MARGIN.l - MAP_MARGIN.r,
  y: byId("map").clientHeight - MAP_MARGIN.t - MAP_MARGIN.b,
});

function keepDraggedView() {
  const [x, y] = ["xaxis", "yaxis"].map((name) => byId("map").layout[name].range);
  map.view = { x: sum(x) / 2, y: sum(y) / 2, scale: (x[1] - x[0]) / mapSize().x };
  drawMap();
}

function zoomMap(factor) {
  const view = map.view ?? fittingView(mapSize());
  map.view = { ...view, scale: view.scale / factor };
  drawMap();
}

function showWholeMap() {
  map.rig = null;
  map.view = null;
  drawMap();
}

function onMapKey(event) {
  const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[
    event.key
  ];
  if (!step || event.altKey) return;
  event.preventDefault();
  const { x, y, scale } = map.view ?? fittingView(mapSize());
  map.view = {
    x: x + 100 * scale * step[0],
    y: y + (100 * scale * step[1]) / places.stretch,
    scale,
  };
  drawMap();
}
