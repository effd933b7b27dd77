// The day, and the words for it.
const byId = (id) => document.getElementById(id);
const day = JSON.parse(byId("day").textContent);
const [opens, closes] = day.span;
const COLOURS = ["#0072B2", "#D55E00", "#00875F", "#B5528C", "#9A6B00", "#5B4FC4", "#1593A8", "#6B7A1E", "#8C4A3A", "#55606B"];
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const requestAt = (place) => day.requests[place - day.depots.length];
const nameOf = (place) => requestAt(place)?.id ?? day.depots[place];
const vehicleWith = new Map(day.vehicles.map((vehicle) => [vehicle.label, vehicle]));

day.requests.forEach((request, index) => (request.place = day.depots.length + index));
day.vehicles.forEach((vehicle, index) => {
  Object.assign(vehicle, { number: index + 1, colour: COLOURS[index % COLOURS.length] });
  for (const call of vehicle.calls) Object.assign(requestAt(call.place) ?? {}, { vehicle, call });
});

// Text goes in through textContent only, so that an id is never taken for markup.
function add(parent, tag, className = "", text = "") {
  const element = Object.assign(document.createElement(tag), { className, textContent: text });
  return parent.appendChild(element);
}

const formats = [0, 1, 2].map(
  (digits) => new Intl.NumberFormat("en", { minimumFractionDigits: digits, maximumFractionDigits: digits }),
);
const showNumber = (value, digits = 0) => formats[digits].format(value);
const showDistance = (length) => `${showNumber(length, day.minute === 60 ? 0 : 1)} ${day.distanceUnit}`.trim();

function showTime(time) {
  if (!day.isClock) return showNumber(time, closes - opens < 50 ? 2 : 0) + ({ 1: " min", 60: " s" }[day.minute] ?? "");
  const minutes = ((Math.floor(time + 1e-6) % 1440) + 1440) % 1440;
  return [Math.floor(minutes / 60), minutes % 60].map((n) => String(n).padStart(2, "0")).join(":");
}

function showWindow([earliest, latest]) {
  if (earliest === null) return `by ${showTime(latest)}`;
  return latest === null ? `from ${showTime(earliest)}` : `${showTime(earliest)} to ${showTime(latest)}`;
}

function describe(place) {
  const request = requestAt(place);
  if (!request) return nameOf(place);
  const lines = [request.id, `Demand ${request.size}, known at ${showTime(request.known)}`];
  if (request.window) lines.push(`Window: ${showWindow(request.window)}`);
  if (request.unserved) lines.push(`Unserved: ${request.unserved}`);
  else lines.push(`Served at ${showTime(request.call.begin)} by ${request.vehicle.name}`);
  return lines.join("\n");
}

/** The largest of 1, 2, 5, 10, 20, ... that is at most `limit`. */
function roundDown(limit) {
  const power = 10 ** Math.floor(Math.log10(limit));
  return power * ([5, 2].find((factor) => factor * power <= limit) ?? 1);
}

function showTip(event, text) {
  const tip = Object.assign(byId("tip"), { hidden: !text, textContent: text });
  const [width, height] = [tip.offsetWidth, tip.offsetHeight];
  tip.style.left = `${clamp(event.clientX + 14, 0, document.documentElement.clientWidth - width - 4)}px`;
  tip.style.top = `${event.clientY + (event.clientY + height + 20 > innerHeight ? -height - 10 : 16)}px`;
}
