// The day, and the words for it.
const byId = (id) => document.getElementById(id);
const day = JSON.parse(byId("day").textContent);
const [opens, closes] = day.span;
const COLOURS = ["#0072B2", "#D55E00", "#00875F", "#B5528C", "#9A6B00", "#5B4FC4", "#1593A8", "#6B7A1E", "#8C4A3A", "#55606B"];
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const requestAt = (place) => day.requests[place - day.depots];
const nameOf = (place) => day.names[place];
const orderOf = (call) => (call.purpose === "delivery" ? requestAt(call.place) : requestAt(call.order));
const pickupsAt = new Map();
const vehicleWith = new Map(day.vehicles.map((vehicle) => [vehicle.label, vehicle]));

day.requests.forEach((request, index) => {
  request.place = day.depots + index;
  [request.outcome, request.reason] = request.missed ?? [];
  const from = request.pickup?.place;
  if (request.pickup) (pickupsAt.get(from) ?? pickupsAt.set(from, []).get(from)).push(request);
});
day.vehicles.forEach((vehicle, index) => {
  Object.assign(vehicle, { number: index + 1, colour: COLOURS[index % COLOURS.length] });
  for (const call of vehicle.calls) {
    if (call.purpose === "delivery") Object.assign(orderOf(call), { vehicle, call });
    if (call.purpose === "pickup") Object.assign(orderOf(call).pickup, { vehicle, call });
  }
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

const showSpan = (length) => (day.minute ? `${showNumber(length / day.minute, length < day.minute ? 1 : 0)} min` : showNumber(length, 1));
const capitalised = (text) => text[0].toUpperCase() + text.slice(1);
const showAmount = (amount) => `${Number(amount.toPrecision(12))}`;
const showLoad = (amounts) => amounts.map((amount, n) => `${day.measures[n]} ${showAmount(amount)}`.trim()).join(", ");

/** When and by whom a pickup or a delivery was made. */
function showVisit(verb, { vehicle, call }) {
  const late = call.lateness ? `, ${showSpan(call.lateness)} late` : "";
  return `${verb} at ${showTime(call.begin)} by ${vehicle.name}${late}`;
}

function describeOrder(request) {
  const { pickup, call } = request;
  const lines = [request.id, `Demand ${showLoad(request.sizes)}, known at ${showTime(request.known)}`];
  if (request.collects) lines.push(`To collect: ${showLoad(request.collects)}`);
  if (request.skills) lines.push(`Needs: ${request.skills.join(", ")}`);
  if (request.prize) lines.push(`Optional, with a prize of ${showAmount(request.prize)}`);
  if (pickup?.window) lines.push(`Pickup window: ${showWindow(pickup.window)}`);
  if (request.window) lines.push(`Window: ${showWindow(request.window)}`);
  if (pickup?.call) lines.push(showVisit("Picked up", pickup));
  lines.push(call ? showVisit("Served", request) : `${capitalised(request.outcome)}: ${request.reason}`);
  if (call && day.showsLoad) lines.push(`Then on board: ${showLoad(call.load)}`);
  return lines.join("\n");
}

const MOST_DESCRIBED = 8; // of the orders that are picked up at one place

function describe(place) {
  const [request, fetched] = [requestAt(place), pickupsAt.get(place) ?? []];
  const lines = fetched.map(({ id, pickup }) => (pickup.call ? showVisit(`${id} picked up`, pickup) : `${id} not picked up`));
  if (lines.length > MOST_DESCRIBED) lines.splice(MOST_DESCRIBED, Infinity, `and ${lines.length - MOST_DESCRIBED} more`);
  return [request ? describeOrder(request) : nameOf(place), ...lines].join("\n");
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
