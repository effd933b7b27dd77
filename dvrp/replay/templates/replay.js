"use strict";
const day = JSON.parse(document.getElementById("day").textContent);
const [map, slider, play, clock, statusLine, timeline] =
  ["map", "time", "play", "clock", "status", "timeline"].map((id) => document.getElementById(id));
const COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#B07A00", "#3A9AD0", "#555555"];
const SECONDS_A_DAY = 24;
const MOST_NAMED = 60;
const span = day.closes - day.opens;

// Text goes in through textContent only, so that an id is never taken for markup.
function add(parent, tag, attributes = {}, text = "") {
  const element = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

function showTime(time) {
  if (!day.isClock) return time.toFixed(span < 50 ? 2 : 0);
  const minutes = Math.floor(time + 1e-6);
  return [Math.floor(minutes / 60) % 24, minutes % 60].map((n) => String(n).padStart(2, "0")).join(":");
}

function fitMap() {
  const range = (axis) => [Math.min, Math.max].map((end) => end(...day.places.map((p) => p[axis])));
  const [[left, right], [bottom, top]] = [range(0), range(1)];
  const scale = 720 / (Math.max(right - left, top - bottom) || 1);
  const height = Math.max((top - bottom) * scale, 300) + 80;
  map.setAttribute("viewBox", `0 0 840 ${height}`);
  return day.places.map(([x, y]) => [
    410 + (x - (left + right) / 2) * scale,
    height / 2 - (y - (bottom + top) / 2) * scale,
  ]);
}

const points = fitMap();
const line = (corners) => (corners.length > 1 ? "M" + corners.join("L") : "");
const percent = (time) => `${(100 * time) / span}%`;
const colourOf = (label) => {
  const index = day.vehicles.findIndex((vehicle) => vehicle.label === label);
  return index < 0 ? "#999999" : COLOURS[index % COLOURS.length];
};
const [tentativeLayer, legLayer, stopLayer, vehicleLayer] = [0, 1, 2, 3].map(() => add(map, "g"));

day.requests.forEach((request, index) => {
  const [x, y] = points[index + 1];
  request.group = add(stopLayer, "g", { class: "request" });
  const r = day.requests.length > 300 ? 3 : 7;
  request.dot = add(request.group, "circle", { cx: x, cy: y, r, "stroke-width": r / 3 });
  add(request.group, "title", {}, `${request.id}: size ${request.size}, known at ${showTime(request.known)}`);
  if (day.requests.length <= MOST_NAMED) {
    add(request.group, "text", { class: "name", x: x + 9, y: y - 7 }, request.id);
  }
});
add(stopLayer, "rect", { x: points[0][0] - 10, y: points[0][1] - 10, width: 20, height: 20 });

day.vehicles.forEach((vehicle, index) => {
  const colour = colourOf(vehicle.label);
  vehicle.driven = add(legLayer, "path", { class: "driven", stroke: colour });
  vehicle.committed = add(legLayer, "path", { class: "committed", stroke: colour });
  vehicle.marker = add(vehicleLayer, "g", { class: "vehicle" });
  add(vehicle.marker, "circle", { r: 14, fill: colour, stroke: "white", "stroke-width": 2 });
  add(vehicle.marker, "text", { y: 6 }, index + 1);

  const row = add(timeline, "div", { class: "row", style: `--colour: ${colour}` });
  add(row, "span", {}, `Driver ${index + 1}`);
  const track = add(row, "div", { class: "track" });
  let free = day.opens;
  for (const leg of vehicle.legs) {
    const request = day.requests[leg.to - 1];
    if (request) Object.assign(request, { done: leg.done, colour });
    for (const [kind, from, to] of [
      ["waiting", free, leg.depart],
      ["driving", leg.depart, leg.arrive],
      ["serving", leg.arrive, leg.done],
    ]) {
      if (to <= from) continue;
      const style = `left: ${percent(from - day.opens)}; width: ${percent(to - from)}`;
      const title = `${kind}, ${showTime(from)} to ${showTime(to)}; stop: ${request ? request.id : "depot"}`;
      add(track, "div", { class: kind, style, title });
    }
    free = leg.done;
  }
  add(track, "div", { class: "cursor" });
  track.onclick = (event) => {
    const box = track.getBoundingClientRect();
    show(day.opens + (span * (event.clientX - box.left)) / box.width);
  };
});
const axisRow = add(timeline, "div", { class: "row" });
add(axisRow, "span");
const axis = add(axisRow, "div", { class: "axis" });
for (const share of [0, 0.25, 0.5, 0.75, 1]) add(axis, "span", {}, showTime(day.opens + share * span));

/** Draws a vehicle's legs and place, and returns the distance that it has driven. */
function showVehicle(vehicle, time) {
  const behind = [points[0]];
  const ahead = [];
  let distance = 0;
  for (const leg of vehicle.legs.filter((leg) => leg.decided <= time)) {
    const share = time >= leg.arrive ? 1 : Math.max(0, (time - leg.depart) / (leg.arrive - leg.depart));
    const [from, to] = [points[leg.from], points[leg.to]];
    if (share > 0) behind.push(from.map((start, axis) => start + share * (to[axis] - start)));
    if (share < 1) ahead.push(to);
    distance += share * leg.length;
  }
  vehicle.driven.setAttribute("d", line(behind));
  vehicle.committed.setAttribute("d", line([behind.at(-1), ...ahead]));
  vehicle.marker.setAttribute("transform", `translate(${behind.at(-1)})`);
  const isOut = vehicle.legs[0].depart <= time && time < vehicle.legs.at(-1).arrive;
  vehicle.marker.style.display = isOut ? "" : "none";
  return distance;
}

function showTentative(time) {
  tentativeLayer.replaceChildren();
  const decision = day.decisions.findLast((decision) => decision.time <= time);
  for (const [label, stops] of decision ? decision.routes : []) {
    const legs = day.vehicles.find((vehicle) => vehicle.label === label)?.legs ?? [];
    const fixed = legs.filter((leg) => leg.decided <= time);
    const rest = stops.slice(fixed.filter((leg) => leg.decided === decision.time).length);
    if (!rest.length) continue;
    const corners = [fixed.at(-1)?.to ?? 0, ...rest, 0].map((stop) => points[stop]);
    add(tentativeLayer, "path", { class: "tentative", stroke: colourOf(label), d: line(corners) });
  }
}

function show(time) {
  time = Math.min(Math.max(time, day.opens), day.closes);
  slider.value = time;
  clock.textContent = showTime(time);
  timeline.style.setProperty("--now", percent(time - day.opens));
  showTentative(time);
  const distance = day.vehicles.reduce((sum, vehicle) => sum + showVehicle(vehicle, time), 0);
  for (const request of day.requests) {
    const isServed = request.done <= time;
    request.group.style.display = request.known <= time ? "" : "none";
    request.dot.setAttribute("fill", isServed ? request.colour : "white");
    request.dot.setAttribute("stroke", request.unserved ? "#c00000" : isServed ? request.colour : "#1c2126");
  }
  const count = (key) => day.requests.filter((request) => request[key] <= time).length;
  statusLine.textContent = `${count("known")} known, ${count("done")} served, ${distance.toFixed(1)} driven`;
}

let frame = null;
function pause() {
  cancelAnimationFrame(frame);
  frame = null;
  play.textContent = "Play";
}
play.onclick = () => {
  if (frame !== null) return pause();
  if (Number(slider.value) >= day.closes) show(day.opens);
  play.textContent = "Pause";
  let last = performance.now();
  const step = (now) => {
    const time = Number(slider.value) + (Math.max(now - last, 0) / 1000 / SECONDS_A_DAY) * span;
    last = now;
    show(time);
    if (time >= day.closes) pause();
    else frame = requestAnimationFrame(step);
  };
  frame = requestAnimationFrame(step);
};
Object.assign(slider, { min: day.opens, max: day.closes, oninput: () => show(Number(slider.value)) });
show(day.opens);
