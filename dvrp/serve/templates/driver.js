// A driver's stops, in order. The first is the one to do now.
const driver = inPath(document.body.dataset.name);
let shown = "";

function addStop(list, stop, { isNext = false, mayFinish = true } = {}) {
  const item = put(list, "li", [isNext && "next", !stop.isFixed && "open"].filter(Boolean).join(" "));
  put(item, "time", "", stop.time);
  const words = put(item, "div");
  put(words, "h2", "", stop.title);
  const notes = put(words, "p");
  for (const note of stop.notes) put(notes, "span", "", note);
  if (stop.isPast) put(words, "p", "", "Should be done by now");
  else if (stop.late) put(words, "p", "bad", `${stop.late} min late`);
  if (stop.geo) Object.assign(put(item, "a", "", "Map"), { href: `geo:${stop.geo}?q=${stop.geo}` });
  if (!mayFinish || stop.order === null || !stop.isFixed) return;
  const button = put(item, "button", "done", stop.isPickup ? "Picked up" : "Done");
  const finish = () => ask(`/orders/${inPath(stop.order)}/done`, { pickup: stop.isPickup }).then(() => `${stop.title}: done.`);
  button.onclick = () => act(button, element("result"), finish);
}

function take({ now, stops, brokeDown }) {
  element("clock").textContent = now;
  const key = JSON.stringify([stops, brokeDown]);
  if (shown === key) return; // so that no button is replaced under a finger
  shown = key;
  const [past, ahead] = [true, false].map((isPast) => stops.filter((stop) => brokeDown === null && stop.isPast === isPast));
  // The last stop that should be over stays in view, as the driver may still be on the way to it.
  const [earlier, current] = [past.slice(0, -1), [...past.slice(-1), ...ahead]];
  const [list, folded] = [element("stops"), element("earlier").querySelector("ol")];
  list.replaceChildren();
  folded.replaceChildren();
  earlier.forEach((stop) => addStop(folded, stop));
  element("earlier").hidden = !earlier.length;
  element("earlier").firstChild.textContent = `${earlier.length} earlier ${earlier.length > 1 ? "stops" : "stop"}, not confirmed`;
  const firstOrder = ahead.find((stop) => stop.order !== null);
  current.forEach((stop, n) => {
    if (!stop.isFixed && (n === 0 || current[n - 1].isFixed)) put(list, "li", "divider", "Planned, and may still change");
    addStop(list, stop, { isNext: stop === ahead[0], mayFinish: stop.isPast || stop === firstOrder });
  });
  const notice = brokeDown !== null ? `This vehicle broke down at ${brokeDown}, and has no more stops.` : ahead.length ? "" : "No more stops for now. This page updates itself.";
  Object.assign(element("notice"), { textContent: notice, hidden: !notice });
  element("late").hidden = brokeDown !== null;
}

const refresh = keepUpdating(async () => take(await ask(`/stops/${driver}`)), 2);

function offerMinutes(isOffered) {
  element("minutes").hidden = !isOffered;
  element("late").textContent = isOffered ? "Cancel" : "Running late";
}

element("late").onclick = () => offerMinutes(element("minutes").hidden);
for (const button of element("minutes").children) {
  const minutes = Number(button.value);
  button.onclick = () => {
    offerMinutes(false);
    act(button, element("result"), () => ask(`/vehicles/${driver}/delay`, { minutes }).then(() => `Your delay of ${minutes} min is reported.`));
  };
}
take(JSON.parse(element("news").textContent));
