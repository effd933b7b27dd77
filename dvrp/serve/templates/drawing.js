// What the board adds to the replay's drawing, in place of its player.
let now = opens;
const show = () => {}; // a click on the timeline cannot set a live day's time

function showNow(time) {
  now = clamp(time, opens, closes);
  byId("clock").textContent = showTime(now);
  byId("cursor").style.transform = `translateX(${100 * shareOf(now)}%)`;
  const count = (test) => day.requests.filter(test).length;
  const counts = {
    served: count(({ call }) => call?.begin <= now),
    "to go": count(({ call, outcome }) => call?.begin > now || outcome === "waiting"),
    late: count(({ call }) => call?.lateness),
    "not served": count(({ outcome }) => outcome && outcome !== "waiting"),
  };
  const parts = Object.entries(counts).filter(([, number], n) => number || n < 2);
  byId("status").textContent = parts.map(([what, number]) => `${showNumber(number)} ${what}`).join(", ") + (now >= closes ? ". The day is over" : "");
  drawMap();
}

function listTroubles() {
  const late = day.requests.filter(({ call }) => call?.lateness).map(({ id, call, vehicle }) => [id, `${showSpan(call.lateness)} late, at ${showTime(call.begin)} with ${vehicle.name}`]);
  const missed = day.requests.filter(({ outcome }) => outcome).map(({ id, outcome, reason }) => [id, `${outcome}, as ${reason}`]);
  const broken = board.drivers.filter(({ brokeDown }) => brokeDown !== null).map(({ title, brokeDown }) => [title, `broke down at ${showTime(brokeDown)}`]);
  const lines = [...broken, ...late.reverse(), ...missed.reverse()];
  byId("trouble").replaceChildren();
  for (const [subject, words] of lines) add(byId("trouble"), "li", "", `: ${words}`).prepend(Object.assign(document.createElement("b"), { textContent: subject }));
  byId("troubles").hidden = !lines.length;
}

/** The coordinates under the pointer. */
function placeAt({ offsetX, offsetY }) {
  const [x, y] = [view.centre[0] + (offsetX - view.width / 2) / view.scale, view.centre[1] - (offsetY - view.height / 2) / view.scale];
  if (day.mapUnit !== "km") return { x: x.toFixed(2), y: y.toFixed(2) };
  const [[lon, lat], [east, north], kmInADegree] = [board.depot, day.points[0], 111.195];
  const across = kmInADegree * Math.cos((lat * Math.PI) / 180);
  return { lat: (lat + (y - north) / kmInADegree).toFixed(5), lon: (lon + (x - east) / across).toFixed(5) };
}

function resize({ zoom, centre } = view) {
  setView(zoom, centre);
  showAxis();
}

listTroubles();
return { showNow, resize, view, placeAt, showTime, isClock: day.isClock, minute: day.minute ?? 1, closes };
