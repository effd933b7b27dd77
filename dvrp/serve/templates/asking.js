// Talking to the server. A page passes on the token of its own address.
const token = new URLSearchParams(location.search).get("token");
const element = (id) => document.getElementById(id);
const inPath = encodeURIComponent;

async function ask(path, body) {
  const headers = { "Content-Type": "application/json", ...(token && { Authorization: `Bearer ${token}` }) };
  const post = body && { method: "POST", body: JSON.stringify(body) };
  let response;
  try {
    response = await fetch(path, { headers, ...post, signal: AbortSignal.timeout(body ? 120_000 : 15_000) });
  } catch {
    throw new Error("The server cannot be reached.");
  }
  const answer = await response.json().catch(() => ({ detail: response.statusText }));
  if (!response.ok) throw new Error(`${answer.detail[0].toUpperCase()}${answer.detail.slice(1)}.`);
  return answer;
}

// Text goes in through textContent only, so that an id is never taken for markup.
function put(parent, tag, className = "", text = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent: text }));
}

/** Calls `update` every so many seconds, and less often if it is slow. Returns one that does it now. */
function keepUpdating(update, seconds) {
  let [timer, last] = [null, Promise.resolve()];
  const once = async () => {
    clearTimeout(timer);
    const started = performance.now();
    const problem = await update().then(() => "", (error) => `${error.message} This page may be out of date.`);
    Object.assign(element("offline"), { textContent: problem, hidden: !problem });
    timer = setTimeout(inTurn, Math.max(1000 * seconds, Math.min(3 * (performance.now() - started), 10_000)));
  };
  const inTurn = () => (last = last.then(once));
  timer = setTimeout(inTurn, 1000 * seconds);
  return inTurn;
}

/** Does what a button asks for, once, and shows in `output` what came of it. */
async function act(button, output, work) {
  button.disabled = true;
  try {
    Object.assign(output, { textContent: await work(), className: "" });
  } catch (error) {
    Object.assign(output, { textContent: error.message, className: "bad" });
  }
  await refresh();
  button.disabled = false;
}
