// A row for each vehicle, which opens into a row for each of its orders.
const MOST_OPEN = 40; // orders that are listed from the start
const [LANES_TOP, LANES_HEIGHT] = [20, 12];
const hasWindows = day.requests.some((request) => request.window);
const shareOf = (time) => (clamp(time, opens, closes) - opens) / (closes - opens);
const windowOf = ({ window: [earliest, latest], known }) => [earliest ?? known, latest ?? closes];

function bar(track, kind, from, to, tip) {
  const element = add(track, "div", kind);
  element.style.left = `${100 * shareOf(from)}%`;
  element.style.width = `${100 * (shareOf(to) - shareOf(from))}%`;
  if (tip) element.dataset.tip = `${tip}\n${showTime(from)} to ${showTime(to)}`;
  return element;
}

function addTrack(row, vehicle, place) {
  const track = add(row, "div", "track");
  track.onclick = (event) => {
    event.preventDefault(); // it sets the time; the name opens the row
    const box = track.getBoundingClientRect();
    show(opens + ((closes - opens) * (event.clientX - box.left)) / box.width);
  };
  row.onpointermove = (event) => {
    setFocus(vehicle ?? null, place);
    showTip(event, place === null ? event.target.dataset.tip : describe(place));
  };
  return track;
}

function addOrder(group, request) {
  const row = add(group, "div", "row");
  add(row, "span", "name", request.id);
  const track = addTrack(row, request.vehicle, request.place);
  if (request.window) bar(track, "window", ...windowOf(request));
  bar(track, "ordered", request.known, request.call?.begin ?? closes);
  if (request.call) bar(track, "serving", request.call.begin, request.call.done);
}

/** Orders get their rows when the group is first opened, which keeps a large day light. */
function addGroup(badge, title, colour, requests, isOpen) {
  const group = add(byId("timeline"), "details");
  group.style.setProperty("--colour", colour);
  const row = add(group, "summary", "row");
  const name = add(row, "span", "name");
  add(name, "b", "badge", badge);
  name.append(title);
  const fill = () => group.childElementCount > 1 || requests.forEach((request) => addOrder(group, request));
  Object.assign(group, { open: isOpen, ontoggle: fill });
  if (isOpen) fill();
  return { row, name };
}

function addActivities(track, { calls, lengths }) {
  calls.forEach((call, n) => {
    const [name, isDepot] = [nameOf(call.place), !requestAt(call.place)];
    const stretches = [
      ["waiting", call.arrive, call.begin, isDepot ? `Waiting at ${name}` : `Waiting for the window of ${name}`],
      isDepot ? ["loading", call.begin, call.done, `Loading at ${name}`] : ["serving", call.begin, call.done, `Serving ${name}`],
      ["waiting", call.done, call.leave, `Waiting at ${name}`],
    ];
    const next = calls[n + 1];
    if (next) stretches.push(["driving", call.leave, next.arrive, `To ${nameOf(next.place)}: ${showDistance(lengths[n])}`]);
    for (const [kind, from, to, tip] of stretches) if (to - from > 1e-6 || kind === "serving") bar(track, kind, from, to, tip);
  });
}

/** Under the vehicle's bar, each in the first lane with room for it. */
function addWindows(track, requests) {
  const ends = [];
  const placed = requests
    .filter((request) => request.window)
    .map((request) => [request, ...windowOf(request)])
    .sort((a, b) => a[1] - b[1])
    .map(([request, from, to]) => {
      const free = ends.findIndex((end) => end < from);
      const lane = free < 0 ? ends.length : free;
      ends[lane] = to;
      return [lane, bar(track, "window", from, to, `Window of ${request.id}`)];
    });
  const height = Math.min(LANES_HEIGHT / ends.length, 3);
  for (const [lane, { style }] of placed) {
    Object.assign(style, { top: `${LANES_TOP + lane * height}px`, height: `${Math.max(height - 1, height / 2)}px` });
  }
}

function showAxis() {
  const [axis, grid] = [byId("axis"), byId("grid")];
  const room = Math.max(showTime(closes).length * 7 + 16, 44);
  const least = ((closes - opens) * room) / axis.clientWidth;
  const clockSteps = day.minute ? [1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360].map((n) => n * day.minute) : [];
  const step = clockSteps.find((step) => step >= least) ?? roundDown(2.5 * least);
  axis.replaceChildren();
  grid.replaceChildren();
  for (let n = Math.ceil(opens / step); n * step <= closes; n++) {
    const left = `${100 * shareOf(n * step)}%`;
    add(grid, "div").style.left = left;
    const isAtEdge = (1 - shareOf(n * step)) * axis.clientWidth < room / 2 - 14;
    if (!isAtEdge) add(axis, "span", "", showTime(n * step)).style.left = left;
  }
}

let listed = 0;
for (const vehicle of day.vehicles) {
  const requests = vehicle.calls.map((call) => requestAt(call.place)).filter(Boolean);
  listed += requests.length;
  const { row, name } = addGroup(vehicle.number, vehicle.name, vehicle.colour, requests, listed <= MOST_OPEN);
  const distance = showDistance(vehicle.lengths.reduce((a, b) => a + b));
  const hours = `${showTime(vehicle.calls[0].begin)} to ${showTime(vehicle.calls.at(-1).arrive)}`;
  name.dataset.tip = `${vehicle.name}\n${hours}\nOrders: ${requests.length}, distance: ${distance}`;
  const track = addTrack(row, vehicle, null);
  track.classList.toggle("windowed", hasWindows);
  addActivities(track, vehicle);
  addWindows(track, requests);
}
const unserved = day.requests.filter((request) => request.unserved);
if (unserved.length) addGroup("✕", "Unserved", BAD, unserved, unserved.length <= MOST_OPEN);
