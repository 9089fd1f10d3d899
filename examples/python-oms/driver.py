"""The gatecert driver for oms.py: JSON lines on standard input and output (docs/drivers.md)."""

from __future__ import annotations

import argparse
import json
import sys

from control import ControlClient

SUPPORTS = ["place", "cancel", "view", "logOut", "logOn"]


def answer(request: dict, oms: ControlClient) -> dict:
    if request["op"] == "hello":  # may come before the OMS is up
        return {"supports": SUPPORTS}
    try:
        return oms.ask(request)
    except OSError as error:
        return {"error": f"cannot reach the OMS: {error}"}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--state", metavar="DIR", required=True, help="as given to oms.py")
    oms = ControlClient(parser.parse_args().state)
    for line in sys.stdin.buffer:
        try:
            request = json.loads(line)
            reply = {"id": request["id"], **answer(request, oms)}
        except (ValueError, KeyError, TypeError):
            parser.error(f"not a JSON object with id and op: {line[:80]!r}")
        print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    main()
