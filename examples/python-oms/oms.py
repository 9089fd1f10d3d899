"""A small OMS for the Binary interfaces of SSE's and SZSE's trading gateways."""

from __future__ import annotations

import argparse
import select
import socket
import sys
import time

from book import Book
from control import ControlServer
from journal import Journal
from platforms import Auction, Bond
from session import Session, SessionEnded, log
from szse import Szse
from wire import Fields, WireError

PLATFORMS = {"sse-auction": Auction, "sse-bond": Bond, "szse-binary": Szse}
RECONNECT_WAIT = 0.5
SOCKET_TIMEOUT = 5
TICK = 0.05


class Oms:
    """Keeps a session up and carries out its user's commands, all on one thread."""

    def __init__(self, gateway: tuple[str, int], book: Book) -> None:
        self._gateway = gateway
        self._book = book
        self._session: Session | None = None
        self._wants_session = True
        self._connect_at = 0.0

    def run(self, control: ControlServer | None) -> None:
        readable: list[socket.socket] = []
        while True:
            sockets = control.sockets() if control else []
            if self._session:
                sockets.append(self._session.connection)
            # A command may have left an order to send.
            readable = select.select(sockets, [], [], 0 if readable else TICK)[0]
            # The gateway goes first, so that a view includes the reports that have arrived.
            try:
                self._tend_session(readable)
            except (SessionEnded, WireError) as why:
                self._disconnect(why)
            if control:
                control.serve(readable)

    def carry_out(self, command: Fields) -> Fields:
        op = command.get("op")
        try:
            if op == "place":
                self._book.place(command["order"])
            elif op == "cancel":
                self._book.cancel(command["ClOrdID"])
            elif op == "view":
                return self._book.view(command["ClOrdID"])
            elif op == "logOn":
                self._wants_session = True
            elif op == "logOut":
                self._wants_session = False
            else:
                return {"error": f"unknown op {op!r}"}
        except ValueError as error:
            return {"error": str(error)}
        except (KeyError, TypeError, AttributeError) as error:
            return {"error": f"malformed {op} command: {error!r}"}
        return {}

    def _tend_session(self, readable: list[socket.socket]) -> None:
        if self._session:
            if self._session.connection in readable:
                self._session.read()
            self._session.tick()
            if not self._wants_session:
                self._session.log_out()
        elif self._wants_session and time.monotonic() >= self._connect_at:
            self._connect()

    def _connect(self) -> None:
        try:
            connection = socket.create_connection(self._gateway, timeout=SOCKET_TIMEOUT)
        except OSError as error:
            raise SessionEnded(f"cannot reach {self._gateway}: {error}") from None
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._session = Session(connection, self._book)
        self._session.log_on()

    def _disconnect(self, why: Exception) -> None:
        log(f"disconnected: {why}")
        if self._session:
            self._session.connection.close()
        self._session = None
        self._connect_at = time.monotonic() + RECONNECT_WAIT


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--host", default="127.0.0.1", help="the gateway's host")
    parser.add_argument("--port", type=int, required=True, help="the gateway's port")
    parser.add_argument("--protocol", choices=PLATFORMS, default="sse-auction")
    parser.add_argument("--edition", help="0.57, 1.93 or 1.32 if left out")
    parser.add_argument("--pbu", default="000100", help="the PBU, on SZSE")
    parser.add_argument("--state", metavar="DIR", help="a folder for the journal and control port")
    args = parser.parse_args()
    if not 0 < args.port < 65536:
        parser.error("--port must be from 1 to 65535")
    platform = PLATFORMS[args.protocol]
    edition = args.edition or platform.editions[0]
    if edition not in platform.editions:
        parser.error(f"--edition must be {' or '.join(platform.editions)}")
    if len(args.pbu) != 6 or not (args.pbu.isascii() and args.pbu.isalnum()):
        parser.error("--pbu must be six letters or digits")
    exchange = Szse(args.pbu) if platform is Szse else platform(edition)
    try:
        journal = Journal(args.state, args.protocol) if args.state else None
        oms = Oms((args.host, args.port), Book(exchange, journal))
        control = ControlServer(args.state, oms.carry_out) if args.state else None
    except (OSError, ValueError) as error:
        parser.error(f"cannot use --state: {error}")
    try:
        oms.run(control)
    except KeyboardInterrupt:
        pass  # the journal is always up to date
    return 0


if __name__ == "__main__":
    sys.exit(main())
