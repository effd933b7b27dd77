"""Headless Chromium, driven through its DevTools pipe. It can reach nothing but loopback."""

import json
import os
import select
import subprocess
from contextlib import contextmanager
from itertools import count

from tests.helpers import chromium

UNTIL = """new Promise((resolve, reject) => {
  const look = (left) => {
    const seen = (() => { try { return %s; } catch {} })();
    if (seen) resolve(seen); else if (left) setTimeout(look, 50, left - 1); else reject("never");
  };
  look(600);
})"""


class Page:
    def __init__(self, orders, news):
        self._orders, self._news, self._buffer, self._ids = orders, news, b"", count(1)
        self._session, self.errors, self._events = {}, [], []
        target = self.call("Target.createTarget", url="about:blank")
        self._session = self.call("Target.attachToTarget", **target, flatten=True)
        self.call("Runtime.enable")
        self.call("Page.enable")

    def call(self, method, **params):
        message = {"id": next(self._ids), "method": method, "params": params, **self._session}
        os.write(self._orders, json.dumps(message).encode() + b"\0")
        while (reply := self._next()).get("id") != message["id"]:
            pass
        return reply["result"]

    def open(self, address, width=1400, height=900):
        screen = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": width < 600}
        self.call("Emulation.setDeviceMetricsOverride", **screen)
        self._events.clear()
        self.call("Page.navigate", url=address)
        while "Page.loadEventFired" not in self._events:
            self._next()

    def run(self, script):
        reply = self.call(
            "Runtime.evaluate", expression=script, awaitPromise=True, returnByValue=True
        )
        assert "exceptionDetails" not in reply, (script, reply, self.errors)
        return reply["result"].get("value")

    def until(self, condition):
        return self.run(UNTIL % condition)

    def shows(self, selector, text):
        """Waits for it."""
        found = f"document.querySelector({json.dumps(selector)}).textContent"
        return self.until(f"{found}.includes({json.dumps(text)})")

    def _next(self):
        while b"\0" not in self._buffer:
            assert select.select([self._news], [], [], 90)[0], "Chromium does not answer"
            more = os.read(self._news, 2**16)
            assert more, "Chromium has ended"
            self._buffer += more
        text, _, self._buffer = self._buffer.partition(b"\0")
        message = json.loads(text)
        self._events.append(message.get("method"))
        if message.get("method") == "Runtime.exceptionThrown":
            self.errors.append(message["params"]["exceptionDetails"])
        return message


@contextmanager
def browser(folder):
    (theirs_in, ours_out), (ours_in, theirs_out) = os.pipe(), os.pipe()
    redirected = 'exec "$@" --remote-debugging-pipe 3<&0 4>&1 </dev/null >/dev/null 2>&1'
    command = ["sh", "-c", redirected, "sh", *chromium(folder)]
    with subprocess.Popen(command, stdin=theirs_in, stdout=theirs_out) as process:
        os.close(theirs_in)
        os.close(theirs_out)
        try:
            yield Page(ours_out, ours_in)
        finally:
            process.terminate()
            os.close(ours_out)
            os.close(ours_in)
