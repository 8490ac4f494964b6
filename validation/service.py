"""Runs studies on a private `ipd serve`, and reads their results.

A study is posted with its own hash as the idempotency key. So a service that has seen it before
answers with the first one, and goes on from wherever that had got to.
"""

import hashlib
import json
import re
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener

import numpy as np

Json = dict[str, Any]


class Service:
    def __init__(self, address: str) -> None:
        self.address = address
        self.opener = build_opener(ProxyHandler({}))

    def request(self, path: str, body: bytes | None = None) -> bytes:
        headers = {"Idempotency-Key": hashlib.sha256(body).hexdigest()} if body else {}
        try:
            with self.opener.open(Request(f"{self.address}/api/v1{path}", body, headers)) as reply:
                return bytes(reply.read())
        except HTTPError as refusal:
            raise SystemExit(f"{path}: {refusal.read().decode()}") from None

    def upload(self, text: str) -> str:
        return str(json.loads(self.request("/files", text.encode()))["id"])

    def run(self, study: Json) -> list["Run"]:
        """Waits for a study, and insists that all its jobs finish."""
        # Jobs side by side use the cores better than threads do, and no figure needs a frame.
        spec = {**study["spec"], "resources": {"threads": 1}, "output": {"frames": 0}}
        body = json.dumps({"spec": spec, "vary": study["vary"]}).encode()
        path = f"/studies/{json.loads(self.request('/studies', body))['id']}"
        self.request(f"{path}?follow=true")
        for case in json.loads(self.request(path))["cases"]:
            if case["state"] != "finished":
                raise SystemExit(f"{spec['name']}, with {case['values']}: {case['error']}")
        rows = json.loads(self.request(f"{path}/table?format=json"))["rows"]
        return [Run(self, row) for row in rows]


@dataclass
class Run:
    """A finished job. Indexing it gives a column of its row in the study's table."""

    service: Service
    row: Json

    def __getitem__(self, column: str) -> Any:
        return self.row[column]

    def series(self, column: str) -> Any:
        """The times, and a column's values at them."""
        text = self.service.request(f"/jobs/{self['job']}/series?columns=t,{column}").decode()
        return np.loadtxt(text.splitlines(), delimiter=",", skiprows=1, unpack=True)


@contextmanager
def private_service(program: Path, data: Path) -> Iterator[Service]:
    """Serves `data` on a free port of loopback. Its jobs save themselves when it is left."""
    data.mkdir(parents=True, exist_ok=True)
    command = [str(program), "serve", "--listen", "127.0.0.1:0", "--data", str(data)]
    log = data / "service.log"
    with log.open("w") as errors, subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=errors, text=True
    ) as daemon:
        try:
            address = re.search(
                r"http://[\d.:]+", daemon.stdout.readline() if daemon.stdout else ""
            )
            if not address:
                raise SystemExit(log.read_text())
            yield Service(address[0])
        finally:
            daemon.terminate()
