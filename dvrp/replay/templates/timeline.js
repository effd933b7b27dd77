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
  const { call, pickup, known } = request;
  if (request.window) bar(track, "window", ...windowOf(request));
  if (request.outcome === "refused") return bar(track, "breakdown", known, known);
  bar(track, "ordered", known, call?.begin ?? closes);
  if (call?.lateness) bar(track, "late", call.begin - call.lateness, call.begin);
  if (pickup?.call) bar(track, "pickup", pickup.call.begin, pickup.call.done);
  if (call) bar(track, "serving", call.begin, call.done);
}

/** A row for each measure, in which the load stands as high as its share of the capacity. */
function addLoads(group, vehicle) {
  const { calls, capacities } = vehicle;
  day.measures.forEach((measure, m) => {
    const row = add(group, "div", "row");
    add(row, "span", "name", measure ? `Load: ${measure}` : "Load");
    const track = addTrack(row, vehicle, null);
    const full = capacities[m] ?? Math.max(...calls.map(({ load }) => load[m]));
    calls.forEach(({ load, begin, done }, n) => {
      if (!load[m]) return;
      const tip = `${showAmount(load[m])}${capacities[m] === null ? "" : ` of ${showAmount(full)}`} on board`;
      const until = calls[n + 1]?.[calls[n + 1].purpose === "depot" ? "arrive" : "begin"] ?? done;
      bar(track, "load", begin, until, tip).style.height = `${Math.max((13 * load[m]) / full, 1)}px`;
    });
  });
}

/** Orders get their rows when the group is first opened, which keeps a large day light. */
function addGroup(badge, title, colour, requests, isOpen, vehicle) {
  const group = add(byId("timeline"), "details");
  group.style.setProperty("--colour", colour);
  const row = add(group, "summary", "row");
  const name = add(row, "span", "name");
  add(name, "b", "badge", badge);
  name.append(title);
  const fill = () => {
    if (group.childElementCount > 1) return;
    if (vehicle && day.showsLoad) addLoads(group, vehicle);
    requests.forEach((request) => addOrder(group, request));
  };
  Object.assign(group, { open: isOpen, ontoggle: fill });
  if (isOpen) fill();
  return { row, name };
}

// For each call at which there is work: its kind of bar, and its verb.
const WORK = { depot: ["loading", "Loading at"], pickup: ["pickup", "Picking up"], delivery: ["serving", "Serving"] };

function addActivities(track, { calls, lengths, brokeDown }) {
  const stretch = (kind, from, to, tip) => to - from > 1e-6 && bar(track, kind, from, to, tip);
  calls.forEach((call, n) => {
    const [name, order, next] = [nameOf(call.place), orderOf(call), calls[n + 1]];
    stretch("waiting", call.arrive, call.begin, order ? `Waiting for the window of ${order.id}` : `Waiting at ${name}`);
    stretch("waiting", call.done, call.leave, `Waiting at ${name}`);
    if (!next) return;
    const [way, delay] = [`${next.purpose === "move" ? "Moving to wait at" : "To"} ${nameOf(next.place)}`, Math.max(next.delay ?? 0, 0)];
    stretch("driving", call.leave, next.arrive, `${way}: ${showDistance(lengths[n])}`);
    stretch("delay", Math.max(next.arrive - delay, call.leave), next.arrive, `${way}: delayed by ${showSpan(delay)}`);
  });
  for (const call of calls.filter(({ purpose }) => purpose in WORK)) {
    const [[kind, verb], order] = [WORK[call.purpose], orderOf(call)];
    const lines = [`${verb} ${order?.id ?? nameOf(call.place)}${call.lateness ? `, ${showSpan(call.lateness)} late` : ""}`];
    if (day.showsLoad) lines.push(`Then on board: ${showLoad(call.load)}`);
    if (order || call.done > call.begin) bar(track, kind, call.begin, call.done, lines.join("\n")).classList.toggle("late", !!call.lateness);
  }
  if (brokeDown !== null) bar(track, "breakdown", brokeDown, closes, "Broken down");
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
  const requests = [...new Set(vehicle.calls.filter(({ purpose }) => purpose in WORK && purpose !== "depot").map(orderOf))];
  listed += requests.length;
  const { row, name } = addGroup(vehicle.number, vehicle.name, vehicle.colour, requests, listed <= MOST_OPEN, vehicle);
  const distance = showDistance(vehicle.lengths.reduce((a, b) => a + b));
  const hours = `${showTime(vehicle.calls[0].begin)} to ${showTime(vehicle.calls.at(-1).done)}`;
  name.dataset.tip = `${vehicle.name}\n${hours}\nOrders: ${requests.length}, distance: ${distance}`;
  const track = addTrack(row, vehicle, null);
  track.classList.toggle("windowed", hasWindows);
  addActivities(track, vehicle);
  addWindows(track, requests);
}
for (const outcome of ["unserved", "refused", "left out"]) {
  const missed = day.requests.filter((request) => request.outcome === outcome);
  if (missed.length) addGroup("✕", capitalised(outcome), colourOf(outcome), missed, missed.length <= MOST_OPEN);
}
for (const { name, brokeDown, calls } of day.vehicles.filter(({ brokeDown }) => brokeDown !== null)) {
  add(byId("breakdowns"), "li", "", `${name} at ${showTime(brokeDown)}; its last stop was ${nameOf(calls.at(-1).place)}`);
}
for (const time of day.breakdowns) add(byId("breakdowns"), "li", "", `A vehicle at ${showTime(time)}, before it had made a stop`);
