// Where the sites are, and which part of the map is in sight.

// `places` has each site's { x, y }, and `stretch` is a unit of y in units of x.
const map = { rig: null, view: null, places: new Map(), axes: "km", stretch: 1 };
const MAP_MARGIN = { left: 46, across: 60, down: 62 };

// In degrees or in kilometres, whichever more sites have.
function placeSites() {
  const having = (column) => [...sites.values()].filter((site) => site[column] !== null);
  const [flat, round] = [having("x_km"), having("latitude")];
  if (flat.length >= round.length) {
    for (const { site, x_km: x, y_km: y } of flat) map.places.set(site, { x, y });
    return;
  }
  // Counted around the first site, so that sites astride the date line stay together.
  for (const { site, longitude: east, latitude: y } of round) {
    map.places.set(site, { x: east - 360 * Math.round((east - round[0].longitude) / 360), y });
  }
  const latitudes = round.map((site) => site.latitude);
  const middle = (least(latitudes) + most(latitudes)) / 2;
  map.stretch = 1 / Math.max(0.05, Math.cos((middle * Math.PI) / 180));
  map.axes = "degrees";
}

const isPlaced = (site) => map.places.has(site);
const mapSize = () => ({
  x: byId("map").clientWidth - MAP_MARGIN.across,
  y: byId("map").clientHeight - MAP_MARGIN.down,
});
const mapView = () => map.view ?? fittingView(mapSize());

// A view is its middle and the units of x in a pixel. This one holds the followed rig's sites,
// or else all.
function fittingView(size) {
  const stops = wellsOf(chosen.plan)
    .filter(({ rig }) => rig === map.rig)
    .flatMap((well) => [well.from_site, well.site]);
  const followed = [...new Set(stops.filter(isPlaced))].map((site) => map.places.get(site));
  const shown = followed.length > 1 ? followed : [...map.places.values()];
  const extent = (side) => [least, most].map((end) => end(shown.map((place) => place[side])));
  const [[west, east], [south, north]] = [extent("x"), extent("y")];
  const scale = Math.max((east - west) / size.x, ((north - south) * map.stretch) / size.y) / 0.86;
  return { x: (west + east) / 2, y: (south + north) / 2, scale: scale > 0 ? scale : 0.01 };
}

function zoomMap(factor) {
  map.view = { ...mapView(), scale: mapView().scale / factor };
  drawMap();
}

function moveMap(right, up) {
  const { x, y, scale } = mapView();
  map.view = { x: x + scale * right, y: y + (scale * up) / map.stretch, scale };
  drawMap();
}

function showWholeMap() {
  map.rig = null;
  map.view = null;
  drawMap();
}

function listenToMap(node) {
  const steps = {
    ArrowLeft: [-100, 0],
    ArrowRight: [100, 0],
    ArrowUp: [0, 100],
    ArrowDown: [0, -100],
  };
  node.addEventListener("keydown", (event) => {
    if (!steps[event.key] || event.altKey) return;
    event.preventDefault();
    moveMap(...steps[event.key]);
  });
  let last;
  node.addEventListener("pointerdown", (event) => {
    last = event;
    node.setPointerCapture(event.pointerId);
  });
  node.addEventListener("pointermove", (event) => {
    if (!node.hasPointerCapture(event.pointerId)) return;
    moveMap(last.clientX - event.clientX, event.clientY - last.clientY);
    last = event;
  });
}
