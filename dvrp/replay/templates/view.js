// Which part of the map is on the screen: zooming, dragging and the scale bar.
const canvas = byId("map");
const MARGIN = 42;
const MOST_ZOOM = 200;
const view = { zoom: 1, centre: null, scale: 1, width: 0, height: 0 };
const bounds = [0, 1].map((axis) => {
  const values = [...day.points, ...Object.values(day.ways).flat()].map((point) => point[axis]);
  return [Math.min, Math.max].map((end) => values.reduce((a, b) => end(a, b)));
});

const onScreen = ([x, y]) => [
  view.width / 2 + (x - view.centre[0]) * view.scale,
  view.height / 2 - (y - view.centre[1]) * view.scale,
];

function setView(zoom, centre) {
  [view.width, view.height] = [canvas.clientWidth, canvas.clientHeight];
  const fits = [view.width, view.height].map((room, axis) => Math.max(room - 2 * MARGIN, 1) / (bounds[axis][1] - bounds[axis][0]));
  view.zoom = clamp(zoom, 1, MOST_ZOOM);
  view.scale = view.zoom * (fits.some(Number.isFinite) ? Math.min(...fits) : 100);
  view.centre = bounds.map(([low, high], axis) => (view.zoom > 1 ? clamp(centre[axis], low, high) : (low + high) / 2));
  canvas.classList.toggle("zoomed", view.zoom > 1);
  showScale();
  layOutMap();
}

function showScale() {
  if (!day.mapUnit) return;
  const length = roundDown(Math.min(130, view.width / 4) / view.scale);
  const [number, unit] = day.mapUnit === "km" && length < 1 ? [length * 1000, "m"] : [length, day.mapUnit];
  byId("scale").textContent = `${number.toLocaleString("en", { maximumSignificantDigits: 1 })} ${unit}`;
  byId("scale").style.width = `${length * view.scale}px`;
}

/** The point under the pointer stays where it is. */
function zoomBy(factor, { offsetX = view.width / 2, offsetY = view.height / 2 } = {}) {
  const zoom = clamp(view.zoom * factor, 1, MOST_ZOOM);
  const shift = (1 - view.zoom / zoom) / view.scale;
  setView(zoom, [view.centre[0] + (offsetX - view.width / 2) * shift, view.centre[1] - (offsetY - view.height / 2) * shift]);
}

byId("closer").onclick = () => zoomBy(2);
byId("farther").onclick = () => zoomBy(0.5);
byId("whole").onclick = () => setView(1);
canvas.ondblclick = (event) => zoomBy(2, event);
canvas.onwheel = (event) => {
  if (view.zoom === 1 && event.deltaY > 0) return; // so that the page still scrolls
  event.preventDefault();
  zoomBy(event.deltaY < 0 ? 1.2 : 1 / 1.2, event);
};

let grip = null;
canvas.onpointerdown = (event) => {
  grip = { x: event.clientX, y: event.clientY, centre: view.centre };
  canvas.setPointerCapture(event.pointerId);
  pointAt(event);
};
canvas.onpointerup = canvas.onpointercancel = () => (grip = null);
canvas.onpointermove = (event) => {
  if (!grip || view.zoom === 1) return pointAt(event);
  setView(view.zoom, [grip.centre[0] - (event.clientX - grip.x) / view.scale, grip.centre[1] + (event.clientY - grip.y) / view.scale]);
};
