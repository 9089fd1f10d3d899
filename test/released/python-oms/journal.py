"""An append-only file of JSON lines, from which the book is rebuilt at each start."""

from __future__ import annotations

import json
import os

from wire import Fields


class Journal:
    def __init__(self, folder: str, protocol: str) -> None:
        os.makedirs(folder, exist_ok=True)
        path = os.path.join(folder, "journal.jsonl")
        self._file = open(path, "a+b")
        self._file.seek(0)
        stored = self._file.read()
        # A kill can leave half a line, which nothing was done about.
        whole = stored[: stored.rfind(b"\n") + 1]
        try:
            lines = [json.loads(line) for line in whole.splitlines()]
        except ValueError:
            raise ValueError(f"{path} is damaged") from None
        header = {"format": 1, "protocol": protocol}
        if lines and lines[0] != header:
            raise ValueError(f"{path} is not a format 1 journal of {protocol}")
        self._file.truncate(len(whole))
        if not lines:
            self.append(header)
        self.history: list[tuple[str, Fields]] = lines[1:]

    def append(self, entry: object) -> None:
        """The entry outlives this process, however it ends."""
        self._file.write(json.dumps(entry).encode() + b"\n")
        self._file.flush()

    def sync(self) -> None:
        """What was appended outlives a power cut too."""
        os.fsync(self._file.fileno())
