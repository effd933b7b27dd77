// The board keeps up with the server, and sends it orders and reports.
const MOST_OPEN_AT_FIRST = 12; // orders
let [drawing, drawn, version, heard] = [null, null, "", null];

const groups = () => [...document.querySelectorAll("#timeline details")];
const nameIn = (group) => group.querySelector(".name").lastChild.textContent;

function redraw(board) {
  const [wasOpen, top] = [new Map(groups().map((group) => [nameIn(group), group.open])), element("rows").scrollTop];
  drawn?.abort();
  drawn = new AbortController();
  groups().forEach((group) => group.remove());
  element("breakdowns").replaceChildren();
  const view = drawing?.view;
  drawing = draw(board, drawn.signal);
  for (const group of groups()) {
    group.open = wasOpen.get(nameIn(group)) ?? board.scene.requests.length <= MOST_OPEN_AT_FIRST;
    if (group.open) group.ontoggle();
  }
  element("rows").scrollTop = top;
  drawing.resize(view);
  listDrivers(board);
}

function listDrivers({ drivers, scene }) {
  const [select, links, out] = [element("vehicle"), element("links"), new Set(scene.vehicles.map(({ label }) => label))];
  const working = drivers.filter(({ brokeDown }) => brokeDown === null);
  const idle = working.filter(({ label }) => !out.has(label)).map(({ title }) => title);
  element("idle").textContent = idle.length ? `Nothing planned for: ${idle.join(", ")}` : drivers.length ? "" : "No orders yet.";
  const key = JSON.stringify(drivers);
  if (select.dataset.key === key) return; // a list that is open stays open
  const chosen = select.value;
  select.dataset.key = key;
  select.replaceChildren(new Option("Choose…", ""), ...working.map(({ name, title }) => new Option(title, name, false, name === chosen)));
  links.replaceChildren(drivers.length ? "Drivers' pages: " : "");
  for (const { title, link } of drivers) Object.assign(put(links, "a", "", title), { href: link, target: "_blank" });
}

function take(news) {
  if (news.scene) redraw(news);
  version = news.version ?? version;
  heard = { now: news.now, speed: news.speed, at: performance.now() };
  tick();
}

/** Between two updates the clock runs on by itself, but not for long. */
function tick() {
  drawing.showNow(heard.now + heard.speed * Math.min((performance.now() - heard.at) / 1000, 1));
}

const refresh = keepUpdating(async () => take(await ask(`/board?seen=${version}`)), 1);
const timeIn = (text) => String(text).match(/\d\d:\d\d/)?.[0] ?? Number(text).toFixed(1);
const chosenVehicle = () => [`/vehicles/${inPath(element("vehicle").value)}`, element("vehicle").selectedOptions[0].text];

element("order").onsubmit = (event) => {
  event.preventDefault();
  const form = event.target;
  act(form.querySelector("button"), element("ordered"), async () => {
    const { id, accepted, eta, vehicle, reason } = await ask("/orders", Object.fromEntries([...new FormData(form)].filter(([, value]) => value.trim())));
    if (accepted === false) throw new Error(`${id} is refused: ${reason}.`);
    form.reset();
    return accepted ? `${id} is accepted for ${timeIn(eta)}, with ${/^\d+$/.test(vehicle) ? "Driver " : ""}${vehicle}.` : `${id} is taken in.`;
  });
};

element("report").onsubmit = (event) => {
  event.preventDefault();
  const [[path, title], minutes] = [chosenVehicle(), element("minutes").valueAsNumber];
  act(element("delay"), element("reported"), () => ask(`${path}/delay`, { minutes }).then(() => `${title} is delayed by ${minutes} min.`));
};

element("breakdown").onclick = ({ target }) => {
  const [path, title] = chosenVehicle();
  if (!element("vehicle").reportValidity() || !confirm(`Take ${title} out for the rest of the day?`)) return;
  act(target, element("reported"), () => ask(`${path}/breakdown`, {}).then(() => `${title} has broken down.`));
};

element("later")?.addEventListener("click", ({ target }) => {
  const time = heard.now + 15 * drawing.minute;
  const clock = [Math.floor(time / 60), Math.floor(time % 60)].map((n) => String(n).padStart(2, "0")).join(":");
  act(target, element("reported"), () => ask("/clock", { to: drawing.isClock ? clock : time }).then(() => ""));
});

let pressed = null;
element("map").addEventListener("pointerdown", (event) => (pressed = event));
element("map").addEventListener("click", (event) => {
  const isDragged = pressed && Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY) > 4;
  for (const [name, value] of isDragged ? [] : Object.entries(drawing.placeAt(event))) {
    Object.assign(element("order").elements[name] ?? {}, { value });
  }
});

element("csv").href = `/orders.csv${location.search}`;
element("plan").href = `/plan${location.search}`;
take(JSON.parse(element("news").textContent));
new ResizeObserver(() => drawing.resize()).observe(element("map"));
if (heard.speed) setInterval(tick, heard.speed > 0.1 ? 100 : 1000);
