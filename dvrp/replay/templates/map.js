// The map at one time of day. It is a canvas, which stays smooth with thousands of orders.
const pen = canvas.getContext("2d");
const [INK, PAPER, BAD, STREET, SPARE] = ["#1c2126", "#f6f7f8", "#b3261e", "#e0e4e7", "#99a1a8"];
const colourOf = (outcome) => (outcome === "left out" ? SPARE : BAD);
const LABEL_FONT = "11px system-ui, sans-serif";
const MOST_NAMED = 250; // in view; more would hide the routes
const LONGEST_NAME = 22;
const MARKER = 10; // a vehicle's radius
const singledOut = { vehicle: null, place: null };
const layout = { points: [], ways: new Map(), labels: [], radius: 5 };

const wayBetween = (here, there) => layout.ways.get(`${here},${there}`) ?? [layout.points[here], layout.points[there]];

function layOutMap() {
  const ratio = devicePixelRatio || 1;
  [canvas.width, canvas.height] = [view.width * ratio, view.height * ratio];
  pen.scale(ratio, ratio);
  Object.assign(pen, { lineJoin: "round", lineCap: "round", textBaseline: "middle", font: LABEL_FONT });
  layout.points = day.points.map(onScreen);
  layout.ways = new Map(Object.entries(day.ways).map(([key, way]) => [key, way.map(onScreen)]));

  const marks = layout.points
    .map(([x, y], place) => ({ x, y, place }))
    .filter(({ x, y }) => x > 0 && y > 0 && x < view.width && y < view.height);
  layout.radius = clamp(0.075 * Math.sqrt((view.width * view.height) / (marks.length || 1)), 1.8, 5.5);
  for (const mark of marks) {
    const [letters, isDepot] = [[...nameOf(mark.place)], mark.place < day.depots];
    mark.text = letters.length > LONGEST_NAME ? `${letters.slice(0, LONGEST_NAME - 1).join("")}…` : letters.join("");
    mark.radius = isDepot ? 8 : layout.radius + (requestAt(mark.place) ? 1 : 3);
    mark.width = isDepot || marks.length <= MOST_NAMED ? pen.measureText(mark.text).width : 0;
  }
  const furniture = [...document.querySelectorAll("#zoom, .corner")].map((element) => ({
    x: element.offsetLeft,
    y: element.offsetTop,
    width: Math.max(element.offsetWidth, element.scrollWidth),
    height: element.offsetHeight,
  }));
  layout.labels = placeLabels(marks, furniture, view, marks.length <= 60 ? MARKER + 1 : 0); // clear of a vehicle that calls
  drawMap();
}

/** The two parts of a way, divided at a share of its length. */
function divide(way, share) {
  const steps = way.slice(1).map(([x, y], n) => Math.hypot(x - way[n][0], y - way[n][1]));
  let [left, n] = [share * steps.reduce((a, b) => a + b), 0];
  while (n < steps.length - 1 && left > steps[n]) left -= steps[n++];
  const point = way[n].map((start, axis) => start + (left / (steps[n] || 1)) * (way[n + 1][axis] - start));
  return [[...way.slice(0, n + 1), point], [point, ...way.slice(n + 1)]];
}

/** How much of each leg is behind the vehicle. */
const sharesDriven = ({ calls }, time) =>
  calls.slice(1).map(({ arrive }, n) => (time >= arrive ? 1 : Math.max((time - calls[n].leave) / (arrive - calls[n].leave), 0)));

function progressOf(vehicle, time) {
  const [behind, ahead] = [[], []];
  sharesDriven(vehicle, time).forEach((share, n) => {
    if (vehicle.decided[n] > time) return;
    const way = wayBetween(vehicle.calls[n].place, vehicle.calls[n + 1].place);
    const [done, rest] = share === 1 ? [way] : share === 0 ? [null, way] : divide(way, share);
    if (done) behind.push(done);
    if (rest) ahead.push(rest);
  });
  return { behind, ahead, at: behind.at(-1)?.at(-1) ?? layout.points[vehicle.calls[0].place] };
}

/** What the last decision planned beyond the legs that it committed. */
function tentativeRoutes(time) {
  const decision = day.decisions.findLast((decision) => decision.time <= time);
  return (time < closes && decision ? decision.routes : []).flatMap(([label, start, stops, end]) => {
    const vehicle = vehicleWith.get(label);
    const fixed = vehicle?.decided.filter((decided) => decided <= time) ?? [];
    const rest = time >= (vehicle?.brokeDown ?? Infinity) ? [] : [...stops];
    fixed.forEach((decided, n) => {
      const { place, purpose } = vehicle.calls[n + 1];
      if (decided >= decision.time && purpose !== "move" && rest.includes(place)) rest.splice(rest.indexOf(place), 1);
    });
    const places = [vehicle?.calls[fixed.length].place ?? start, ...rest, ...(end === null ? [] : [end])];
    return rest.length ? [{ vehicle, places }] : [];
  });
}

function stroke(ways, colour, width, alpha, dashes = []) {
  pen.beginPath();
  for (const way of ways) way.forEach(([x, y], n) => (n ? pen.lineTo(x, y) : pen.moveTo(x, y)));
  Object.assign(pen, { strokeStyle: colour, lineWidth: width, globalAlpha: alpha }).setLineDash(dashes);
  pen.stroke();
  Object.assign(pen, { globalAlpha: 1 }).setLineDash([]);
}

function disc([x, y], radius, fill, edge, width) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  Object.assign(pen, { fillStyle: fill, strokeStyle: edge ?? fill, lineWidth: width ?? 1 });
  if (fill) pen.fill();
  if (edge) pen.stroke();
}

function polygon([x, y], corners, radius, fill, edge) {
  pen.beginPath();
  for (let n = 0; n < corners; n++) {
    pen.lineTo(x + radius * Math.sin((2 * Math.PI * n) / corners), y - radius * Math.cos((2 * Math.PI * n) / corners));
  }
  pen.closePath();
  Object.assign(pen, { fillStyle: fill, strokeStyle: edge, lineWidth: 1.5 }).fill();
  pen.stroke();
}

const emphasis = (vehicle) => (!singledOut.vehicle || singledOut.vehicle === vehicle ? 1 : 0.15);

function drawMap() {
  pen.clearRect(0, 0, view.width, view.height);
  const width = layout.radius < 3 ? 1 : layout.radius / 2;
  stroke(layout.ways.values(), STREET, width + 2, 1);
  for (const { vehicle, places } of tentativeRoutes(now)) {
    const ways = places.slice(1).map((place, n) => wayBetween(places[n], place));
    stroke(ways, vehicle?.colour ?? SPARE, Math.max(width / 2, 1), 0.7 * emphasis(vehicle), [4, 5]);
  }
  const progress = day.vehicles.map((vehicle) => ({ vehicle, ...progressOf(vehicle, now) }));
  for (const { vehicle, ahead } of progress) stroke(ahead, vehicle.colour, width, 0.35 * emphasis(vehicle));
  for (const { vehicle, behind } of progress) stroke(behind, vehicle.colour, width, 0.85 * emphasis(vehicle));
  drawPlaces();
  drawLabels();
  for (const { vehicle, at } of progress) drawVehicle(vehicle, at);
  for (const place of [singledOut.place, requestAt(singledOut.place ?? -1)?.pickup?.place]) {
    if (layout.points[place]) disc(layout.points[place], layout.radius + 6, null, INK, 2);
  }
}

const hasCome = (request) => Math.min(request.known, closes) <= now;

function isKnown(place) {
  if (requestAt(place)) return hasCome(requestAt(place));
  return place < day.depots || day.ownEnds.includes(place) || pickupsAt.get(place).some(hasCome);
}

/** Hollow while goods wait there. After that it has the colour of the last vehicle to call. */
function drawPickup(place, orders) {
  const known = orders.filter(hasCome).map(({ pickup }) => pickup);
  if (!known.length) return;
  const made = known.filter(({ call }) => call).sort((a, b) => a.call.begin - b.call.begin);
  const last = made.at(-1)?.call.begin <= now ? made.at(-1) : null;
  pen.globalAlpha = Math.max(...known.map(({ vehicle }) => emphasis(vehicle)));
  polygon(layout.points[place], 3, 1.5 * layout.radius, last?.vehicle.colour ?? "white", last ? "white" : INK);
}

function drawPlaces() {
  const r = layout.radius;
  for (const [place, orders] of pickupsAt) drawPickup(place, orders);
  for (const { place, vehicle, call, outcome, collects } of day.requests) {
    if (!isKnown(place)) continue;
    const [x, y] = layout.points[place];
    pen.globalAlpha = emphasis(vehicle);
    if (outcome) stroke([-r, r].map((d) => [[x - r, y - d], [x + r, y + d]]), colourOf(outcome), r / 2, pen.globalAlpha);
    else if (call.begin <= now) disc([x, y], r, vehicle.colour, r > 3 ? "white" : null);
    else disc([x, y], r * 0.85, "white", INK, Math.max(r / 3.5, 1));
    if (call && collects) disc([x, y], r * 0.4, "white", call.begin <= now ? null : INK);
    if (call?.lateness && call.begin - call.lateness <= now) disc([x, y], r + 2, null, BAD, 2);
  }
  pen.globalAlpha = 1;
  for (const place of day.ownEnds) polygon(layout.points[place], 4, 8, INK, "white");
  Object.assign(pen, { globalAlpha: 1, fillStyle: INK, strokeStyle: "white", lineWidth: 1.5 });
  for (const [x, y] of layout.points.slice(0, day.depots)) {
    pen.fillRect(x - 7, y - 7, 14, 14);
    pen.strokeRect(x - 7, y - 7, 14, 14);
  }
}

function drawLabels() {
  Object.assign(pen, { font: LABEL_FONT, textAlign: "left", fillStyle: "#39424a", strokeStyle: PAPER, lineWidth: 3 });
  for (const { x, y, height, text, place } of layout.labels) {
    if (!isKnown(place)) continue;
    pen.globalAlpha = requestAt(place) ? emphasis(requestAt(place).vehicle) : 1;
    pen.strokeText(text, x, y + height / 2);
    pen.fillText(text, x, y + height / 2);
  }
  pen.globalAlpha = 1;
}

function drawVehicle(vehicle, at) {
  const isBroken = now >= (vehicle.brokeDown ?? Infinity);
  if (!isBroken && (now < vehicle.calls[0].begin || now >= (vehicle.brokeDown ?? vehicle.calls.at(-1).done))) return;
  const isNumbered = isBroken || day.vehicles.length <= 30 || view.zoom >= 3 || singledOut.vehicle === vehicle;
  pen.globalAlpha = emphasis(vehicle);
  disc(at, isNumbered ? MARKER : 5, isBroken ? BAD : vehicle.colour, "white", isNumbered ? 2 : 1.5);
  Object.assign(pen, { font: "bold 11px system-ui, sans-serif", textAlign: "center", fillStyle: "white" });
  if (isNumbered) pen.fillText(isBroken ? "!" : vehicle.number, at[0], at[1] + 1, 18);
  pen.globalAlpha = 1;
}

function setFocus(vehicle, place) {
  if (vehicle === singledOut.vehicle && place === singledOut.place) return;
  Object.assign(singledOut, { vehicle, place });
  drawMap();
}

function pointAt(event) {
  let [nearest, least] = [null, 14];
  layout.points.forEach(([x, y], place) => {
    const distance = Math.hypot(x - event.offsetX, y - event.offsetY);
    if (distance < least && isKnown(place)) [nearest, least] = [place, distance];
  });
  setFocus(null, nearest);
  showTip(event, nearest === null ? "" : describe(nearest));
}

canvas.onpointerleave = byId("timeline").onpointerleave = (event) => {
  if (event.pointerType === "touch") return; // a finger leaves as it lifts
  setFocus(null, null);
  showTip(event, "");
};
addEventListener("scroll", () => (byId("tip").hidden = true));
