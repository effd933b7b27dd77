// The clock. The page opens on the finished day, or at the time after a # in its address.
const [slider, play, clock] = ["time", "play", "clock"].map(byId);
const SECONDS_A_DAY = 30;
let now = closes;
let frame = null;

function showStatus() {
  const known = day.requests.filter((request) => isKnown(request.place)).length;
  const served = day.requests.filter((request) => request.call?.begin <= now).length;
  let driven = 0;
  for (const vehicle of day.vehicles) sharesDriven(vehicle, now).forEach((share, n) => (driven += share * vehicle.lengths[n]));
  const distance = showDistance(driven) + (day.distanceUnit.endsWith("driving") ? "" : " driven");
  byId("status").textContent = `${showNumber(known)} known, ${showNumber(served)} served, ${distance}`;
}

function show(time) {
  slider.value = now = clamp(time, opens, closes);
  slider.setAttribute("aria-valuetext", (clock.textContent = showTime(now)));
  byId("cursor").style.transform = `translateX(${100 * shareOf(now)}%)`;
  showStatus();
  drawMap();
}

function pause() {
  cancelAnimationFrame(frame);
  frame = null;
  play.textContent = "Play";
}

play.onclick = () => {
  if (frame !== null) return pause();
  if (now >= closes) show(opens);
  play.textContent = "Pause";
  let last = performance.now();
  const step = (instant) => {
    const seconds = clamp((instant - last) / 1000, 0, 0.25); // a hidden tab does not run ahead
    last = instant;
    show(now + (seconds * byId("pace").value * (closes - opens)) / SECONDS_A_DAY);
    if (now >= closes) pause();
    else frame = requestAnimationFrame(step);
  };
  frame = requestAnimationFrame(step);
};

addEventListener("keydown", (event) => {
  if (event.key !== " " || event.target.matches("button, summary, select")) return;
  event.preventDefault();
  play.click();
});

function timeInAddress() {
  const [hours, minutes] = location.hash.slice(1).split(":").map(parseFloat);
  const time = minutes === undefined ? hours : 60 * hours + minutes;
  return Number.isNaN(time) ? closes : time + (day.isClock && time < opens ? 1440 : 0);
}

function resize() {
  setView(view.zoom, view.centre);
  showAxis();
}

Object.assign(slider, { min: opens, max: closes, oninput: () => show(Number(slider.value)) });
clock.style.minWidth = `${showTime(closes).length}ch`;
resize();
new ResizeObserver(resize).observe(canvas);
show(timeInAddress());
