"""The loopback socket through which the driver reaches the OMS: both of its ends.

A connection carries the token from control.json, "ready" in return, then commands and answers.
The token keeps out other users, and tells this OMS from whatever has its port after a restart.
"""

from __future__ import annotations

import json
import os
import select
import socket
import time
from collections.abc import Callable

FILE = "control.json"
READY = b"ready\n"
MAX_LINE = 1 << 20
PATIENCE = 10  # seconds for the OMS to come up, or to answer


class ControlServer:
    def __init__(self, folder: str, carry_out: Callable[[dict], dict]) -> None:
        self._carry_out = carry_out
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._token = os.urandom(16).hex()
        self._buffers: dict[socket.socket, bytes] = {}
        self._admitted: set[socket.socket] = set()
        path = os.path.join(folder, FILE)
        draft = path + ".new"
        with open(os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600), "w") as file:
            port = self._listener.getsockname()[1]
            json.dump({"format": 1, "port": port, "token": self._token}, file)
        os.replace(draft, path)

    def sockets(self) -> list[socket.socket]:
        return [self._listener, *self._buffers]

    def serve(self, readable: list[socket.socket]) -> None:
        if self._listener in readable:
            self._buffers[self._listener.accept()[0]] = b""
        for client in [client for client in readable if client in self._buffers]:
            try:
                more = self._read(client)
            except (ConnectionError, ValueError):
                more = False
            if not more:
                del self._buffers[client]
                self._admitted.discard(client)
                client.close()

    def _read(self, client: socket.socket) -> bool:
        """Gives whether the client has more to say."""
        data = client.recv(MAX_LINE)
        line = self._buffers[client] = self._buffers[client] + data
        if not line.endswith(b"\n"):
            return bool(data) and len(line) <= MAX_LINE
        self._buffers[client] = b""
        if client in self._admitted:
            client.sendall(json.dumps(self._carry_out(json.loads(line))).encode() + b"\n")
            return True
        if line.strip() != self._token.encode():
            return False
        self._admitted.add(client)
        client.sendall(READY)
        return True


class ControlClient:
    def __init__(self, folder: str) -> None:
        self._folder = folder
        self._connection: socket.socket | None = None

    def ask(self, command: dict) -> dict:
        """Only the connection is retried: a command sent twice could place two orders."""
        connection, self._connection = self._connection, None
        # Between commands, there is something to read only if the OMS has gone.
        if connection and select.select([connection], [], [], 0)[0]:
            connection.close()
            connection = None
        connection = connection or _connect_patiently(self._folder)
        answer = json.loads(_exchange(connection, json.dumps(command)))
        self._connection = connection
        return answer


def _connect_patiently(folder: str) -> socket.socket:
    deadline = time.monotonic() + PATIENCE
    while True:
        try:
            return _connect(folder)
        except OSError:
            if time.monotonic() > deadline:
                raise
            time.sleep(0.05)


def _connect(folder: str) -> socket.socket:
    with open(os.path.join(folder, FILE)) as file:
        address = json.load(file)
    connection = socket.create_connection(("127.0.0.1", address["port"]), timeout=PATIENCE)
    if _exchange(connection, address["token"]) != READY:
        connection.close()
        raise ConnectionError("another program has the control port")
    return connection


def _exchange(connection: socket.socket, line: str) -> bytes:
    connection.sendall(line.encode() + b"\n")
    with connection.makefile("rb") as reader:
        answer = reader.readline(MAX_LINE)
    if not answer.endswith(b"\n"):
        raise ConnectionError("the control connection closed with no answer")
    return answer
