# SPDX-License-Identifier: GPL-2.0-only
"""Headless Chromium, driven over its DevTools pipe: no driver, no port and no network."""

import json
import os
import select
import subprocess
from pathlib import Path
from typing import Any


class Browser:
    """One tab. `events` holds all that it has reported."""

    def __init__(self, profile: Path) -> None:
        self.events: list[dict[str, Any]] = []
        self._buffer = b""
        self._count = 0
        self._session: dict[str, str] = {}
        # Chromium reads descriptor 3 and writes 4. Its sandbox is not to be had in containers.
        self._process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null', "sh", "chromium",
             "--headless", "--remote-debugging-pipe", "--no-sandbox", "--disable-gpu",
             "--disable-dev-shm-usage", "--no-first-run", "--disable-background-networking",
             "--disable-component-update", "--no-proxy-server",
             "--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={profile}", "about:blank"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, bufsize=0)
        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        self._session = self.call("Target.attachToTarget", targetId=target, flatten=True)
        for domain in ("Page", "Network", "Log", "Runtime"):
            self.call(f"{domain}.enable")

    def close(self) -> None:
        self._session = {}
        self._send("Browser.close", {})
        self._process.communicate(timeout=60)

    def call(self, method: str, **parameters: Any) -> Any:
        self._send(method, parameters)
        while (message := self._receive()).get("id") != self._count:
            pass
        return message["result"]

    def open(self, page: Path) -> None:
        self.events.clear()
        self.call("Page.navigate", url=page.as_uri())
        while not self.find("Page.loadEventFired"):
            self._receive()

    def evaluate(self, expression: str) -> Any:
        reply = self.call("Runtime.evaluate", expression=expression, returnByValue=True)
        return reply["result"]["value"]

    def find(self, *methods: str) -> list[Any]:
        """Return the parameters of the events of these kinds."""
        return [event["params"] for event in self.events if event["method"] in methods]

    def _send(self, method: str, parameters: dict[str, Any]) -> None:
        assert self._process.stdin
        self._count += 1
        message = {"id": self._count, "method": method, "params": parameters, **self._session}
        self._process.stdin.write(json.dumps(message).encode() + b"\0")

    def _receive(self) -> Any:
        pipe = self._process.stdout
        assert pipe
        while b"\0" not in self._buffer:
            ready = select.select([pipe], [], [], 120)[0]
            more = os.read(pipe.fileno(), 1 << 20) if ready else b""
            if not more:
                raise RuntimeError("chromium does not answer; is it installed?")
            self._buffer += more
        text, self._buffer = self._buffer.split(b"\0", 1)
        message = json.loads(text)
        if "method" in message:
            self.events.append(message)
        return message
