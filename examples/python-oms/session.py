"""One connection to the gateway, from Logon to close: chapter 3 of SSE's specifications."""

from __future__ import annotations

import socket
import sys
import time

from book import Book, Request, Stream, stream_of
from wire import Fields, WireError, exchange_time

LOGOUT_WAIT = 5  # 3.1.2
RESEND_WAIT = 1  # 3.3 leaves this to the OMS
REFUSING_STATES = (0, 3, 4)  # NotOpen, Break, Close (3.2.3)
REPORTS = ("ExecutionReport", "CancelReject", "TradeReport", "ExecRptEndOfStream", "OtherReport")


class SessionEnded(Exception):
    """The connection is to be closed, for the reason given."""


def log(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


class Session:
    def __init__(self, connection: socket.socket, book: Book) -> None:
        self.connection = connection
        self._book = book
        self._platform = book.platform
        self._buffer = bytearray()
        self._seq_num = 0
        self._interval = self._platform.heart_bt_int  # the gateway's reply decides (3.1.3)
        self._last_sent = self._last_received = time.monotonic()
        self._logged_on = False
        self._logout_sent_at: float | None = None
        self._platform_refuses = True  # until the gateway says otherwise
        self._pbu: str | None = None
        self._synced: set[Stream] = set()
        # The last index that each stream's replay will reach; None until the gateway says.
        self._replay_ends: dict[Stream, int | None] = {}
        self._in_doubt: list[Request] = []
        self._resend_at: float | None = None

    def log_on(self) -> None:
        self._send("Logon", dict(
            SenderCompID="PYTHONOMS", TargetCompID=self._platform.gateway_id,
            HeartBtInt=self._interval, PrtclVersion=self._platform.version,
            TradeDate=exchange_time()[0],
        ))

    def log_out(self, status: int = 0) -> None:
        if self._logged_on and self._logout_sent_at is None:
            self._send("Logout", dict(SessionStatus=status, Text="Normal Logout"))
            self._logout_sent_at = time.monotonic()

    def read(self) -> None:
        """Takes what has arrived, which may be part of a frame or many frames."""
        try:
            data = self.connection.recv(1 << 20)
        except OSError as error:
            raise SessionEnded(f"cannot read: {error}") from None
        if not data:
            raise SessionEnded("the gateway closed the connection")
        self._buffer += data
        while message := self._platform.take_message(self._buffer):
            self._last_received = time.monotonic()
            name, fields = message
            if name.startswith("MsgType"):
                log(f"ignored unknown {name}")  # 4.1.2
            else:
                self._receive(name, fields)

    def tick(self) -> None:
        """Does whatever has fallen due."""
        now = time.monotonic()
        if self._logout_sent_at is not None:
            if now - self._logout_sent_at > LOGOUT_WAIT:
                raise SessionEnded("the gateway did not finish the logout")
            return
        if now - self._last_received > 2 * self._interval:
            raise SessionEnded("the gateway was silent for two intervals")
        if self._pbu is not None and not self._platform_refuses:
            for request in self._due_again(now) + list(self._book.unsent.values()):
                self._book.mark_sent(request, self._pbu)
                self._send(request.name, dict(request.fields, TransactTime=exchange_time()[1]))
        if self._logged_on and now - self._last_sent >= self._interval:
            self._send("Heartbeat", {})

    def _receive(self, name: str, fields: Fields) -> None:
        if name == "Logout":
            self._on_logout(fields)
        elif not self._logged_on:
            if name != "Logon":
                raise WireError(f"{name} came before the Logon reply")
            self._on_logon(fields)
        elif name == "PlatformState":
            self._platform_refuses = fields["PlatformState"] in REFUSING_STATES
        elif name == "ExecRptInfo":
            self._on_info(fields)
        elif name == "ExecRptSyncRsp":
            self._on_sync_response(fields)
        elif name == "OrderReject":
            log(f"OrderReject {fields['OrdRejReason']} for {fields['ClOrdID']!r}")
            self._book.take_reject(fields)
        elif name in REPORTS:
            if not self._book.take_report(name, fields):
                log(f"ignored a repeated {name} on stream {stream_of(fields)}")
            if not self._platform.answers_sync:
                self._resend_at = None  # only a pause shows that the replay is over

    def _on_logon(self, reply: Fields) -> None:
        self._logged_on = True
        self._interval = reply["HeartBtInt"]
        self._book.begin_day(reply["TradeDate"])
        self._in_doubt = self._book.unconfirmed()
        log(f"logged on for {reply['TradeDate']}, with a heartbeat of {self._interval} s")

    def _on_logout(self, logout: Fields) -> None:
        log(f"Logout {logout['SessionStatus']} {logout['Text']!r}")
        if not self._logged_on:
            raise SessionEnded("the logon was refused")
        if self._logout_sent_at is not None:
            raise SessionEnded("logged out")
        self.log_out(self._platform.logout_answer)  # the side that began the logout closes (3.1.2)

    def _on_info(self, info: Fields) -> None:
        pbus = [entry["Pbu"] for entry in info["Pbus"]]
        if not pbus:
            raise WireError("ExecRptInfo names no PBU")
        self._pbu = pbus[0]  # the logon PBU comes first
        groups = []
        for stream in [(pbu, entry["SetID"]) for pbu in pbus for entry in info["Sets"]]:
            if stream not in self._synced:  # needless syncs are forbidden
                self._synced.add(stream)
                self._replay_ends[stream] = None if self._platform.answers_sync else 0
                begin = self._book.next_index(stream)
                groups.append(dict(Pbu=stream[0], SetID=stream[1], BeginReportIndex=begin))
        most = self._platform.streams_per_sync
        for start in range(0, len(groups), most):
            self._send("ExecRptSync", dict(Streams=groups[start : start + most]))

    def _on_sync_response(self, response: Fields) -> None:
        for result in response["Streams"]:
            stream, refusal = stream_of(result), result["RejReason"]
            if refusal:
                log(f"sync of stream {stream} refused: {refusal} {result['Text']!r}")
            self._replay_ends[stream] = 0 if refusal else result["EndReportIndex"]

    def _due_again(self, now: float) -> list[Request]:
        """3.3: recover the reports, wait a little, then send again what is still unconfirmed."""
        if not self._in_doubt:
            return []
        if self._resend_at is None and self._replay_is_over():
            self._resend_at = now + RESEND_WAIT
        if self._resend_at is None or now < self._resend_at:
            return []
        in_doubt, self._in_doubt = self._in_doubt, []
        return [request for request in in_doubt if request.status == "pending"]

    def _replay_is_over(self) -> bool:
        return all(
            end is not None and self._book.next_index(stream) > end
            for stream, end in self._replay_ends.items()
        )

    def _send(self, name: str, fields: Fields) -> None:
        if self._logout_sent_at is not None:
            return  # nothing follows a Logout (3.1.2)
        self._seq_num += 1
        try:
            self.connection.sendall(self._platform.encode(name, self._seq_num, fields))
        except OSError as error:
            raise SessionEnded(f"cannot write: {error}") from None
        self._last_sent = time.monotonic()
