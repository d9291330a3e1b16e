"""Headless Chromium, driven through its DevTools pipe: no port, no driver and no network."""

import json
import os
import select
import subprocess
from base64 import b64decode

FLAGS = [
    *("--headless", "--no-first-run", "--disable-quic", "--disable-sync", "--remote-debugging-pipe"),
    *("--disable-background-networking", "--disable-component-update", "--window-size=1280,900"),
    *("--use-angle=swiftshader", "--enable-unsafe-swiftshader"),  # WebGL without a graphics card
]
FRAME = "new Promise(requestAnimationFrame)"


class Browser:
    def __init__(self, program, profile):
        flags = [*FLAGS, f"--user-data-dir={profile}", *["--no-sandbox"] * (os.geteuid() == 0)]
        # Chromium reads commands from descriptor 3 and answers on 4.
        command = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", program, *flags]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
        self._unread, self._count, self._session, self._events = b"", 0, {}, []
        target = self.call("Target.createTarget", url="about:blank")
        self._session = self.call("Target.attachToTarget", **target, flatten=True)
        for domain in ("Page", "Runtime", "Network", "Log"):
            self.call(f"{domain}.enable")

    def close(self):
        self._process.stdin.close()
        self._process.wait(60)
        self._process.stdout.close()

    def _read(self):
        while b"\0" not in self._unread:
            assert select.select([self._process.stdout], [], [], 180)[0], "Chromium does not answer"
            more = self._process.stdout.read(2**20)
            assert more, "Chromium has ended"
            self._unread += more
        message, _, self._unread = self._unread.partition(b"\0")
        self._events.append(json.loads(message))
        return self._events[-1]

    def call(self, method, **params):
        self._count += 1
        message = {"id": self._count, "method": method, "params": params, **self._session}
        self._process.stdin.write(json.dumps(message).encode() + b"\0")
        while (answer := self._read()).get("id") != self._count:
            pass
        assert "error" not in answer, answer
        return answer["result"]

    def _seen(self, method):
        return [event["params"] for event in self._events if event.get("method") == method]

    def open(self, path):
        self._events.clear()
        self.call("Page.navigate", url=path.as_uri())
        while not self._seen("Page.loadEventFired"):
            self._read()
        self.run("started")

    @property
    def faults(self):
        """Since the page was opened: errors, and requests for anything but the page."""
        logged = [event["entry"] for event in self._seen("Log.entryAdded") if event["entry"]["level"] == "error"]
        urls = [event["request"]["url"] for event in self._seen("Network.requestWillBeSent")][1:]
        return [*self._seen("Runtime.exceptionThrown"), *logged, *(u for u in urls if not u.startswith("data:"))]

    def run(self, script):
        answer = self.call("Runtime.evaluate", expression=script, awaitPromise=True, returnByValue=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def text(self, name):
        return self.run(f"byId('{name}').hidden ? '' : byId('{name}').innerText")

    def choose(self, **values):
        """Sets controls by their ids. A list takes the text of an option."""
        for name, value in values.items():
            self.run(f"""{{
                const control = byId('{name}'), value = {json.dumps(value)};
                if (control.options) [...control.options].find((own) => own.text.startsWith(value)).selected = true;
                else control[control.type === 'checkbox' ? 'checked' : 'value'] = value;
                control.dispatchEvent(new Event('input', {{bubbles: true}}));
                pending.then(() => null) }}""")

    def mouse(self, kind, x, y, **more):
        self.call("Input.dispatchMouseEvent", type=f"mouse{kind}", x=x, y=y, **more)
        self.run(f"{FRAME}.then(() => {FRAME})")

    def drag(self, x, y, across, down):
        self.mouse("Moved", x, y)
        self.mouse("Pressed", x, y, button="left", buttons=1, clickCount=1)
        for share in (0.3, 0.6, 1):
            self.mouse("Moved", x + share * across, y + share * down, button="left", buttons=1)
        self.mouse("Released", x + across, y + down, button="left", clickCount=1)

    def screenshot(self):
        return b64decode(self.call("Page.captureScreenshot")["data"])
