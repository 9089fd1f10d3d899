"""The day's orders and report streams. Each change is an event: journalled, then applied."""

from __future__ import annotations

import time

from journal import Journal
from platforms import Auction, Bond
from szse import Szse
from wire import Fields, WireError, format_decimal

Stream = tuple[str, int]  # Pbu, SetID
ID_DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"


def stream_of(fields: Fields) -> Stream:
    return fields["Pbu"], fields["SetID"]


def index_of(report: Fields) -> int:
    # The end of a stream takes an index too.
    return report["ReportIndex" if "ReportIndex" in report else "EndReportIndex"]


class Request:
    """An order or a cancel, and what has become of it."""

    def __init__(self, name: str, fields: Fields) -> None:
        self.name = name
        self.fields = fields
        self.sent_through: list[str] = []  # the logon PBU, each time that it went out
        self.status = "pending"
        self.filled = 0
        self.amount = 0
        self.cancelled_on_entry = 0


class Book:
    def __init__(self, platform: Auction | Bond | Szse, journal: Journal | None) -> None:
        self.platform = platform
        self.unsent: dict[str, Request] = {}
        self._sent: dict[str, Request] = {}
        self._last_index: dict[Stream, int] = {}
        self._trade_date: int | None = None
        self._last_id = 0
        self._journal = journal
        for event, fields in journal.history if journal else []:
            self._apply(event, fields)

    def place(self, terms: Fields) -> None:
        self._record("NewOrderSingle", dict(self.platform.order(terms), ClOrdID=self._new_id()))

    def cancel(self, cl_ord_id: str) -> None:
        order = self._sent.get(cl_ord_id)
        if order is None or order.name != "NewOrderSingle":
            raise ValueError(f"no order went out under ClOrdID {cl_ord_id!r}")
        fields = {name: order.fields[name] for name in ("BizPbu", *self.platform.cancel_repeats)}
        self._record("OrderCancel", dict(fields, ClOrdID=self._new_id(), OrigClOrdID=cl_ord_id))

    def view(self, cl_ord_id: str) -> Fields:
        order = self._sent.get(cl_ord_id)
        if order is None or order.name != "NewOrderSingle":
            return {"status": "unknown", "filled": "0"}
        return {
            "status": order.status,
            "filled": format_decimal(order.filled, self.platform.quantity_places),
            "amount": format_decimal(order.amount, self.platform.amount_places),
        }

    def unconfirmed(self) -> list[Request]:
        return [request for request in self._sent.values() if request.status == "pending"]

    def next_index(self, stream: Stream) -> int:
        return self._last_index.get(stream, 0) + 1

    def begin_day(self, trade_date: int) -> None:
        if trade_date != self._trade_date:
            self._record("NewDay", {"TradeDate": trade_date})

    def mark_sent(self, request: Request, pbu: str) -> None:
        """Comes before the write: an order that the exchange may have is never forgotten."""
        self._record("Sent", {"ClOrdID": request.fields["ClOrdID"], "Pbu": pbu})
        if self._journal:
            self._journal.sync()

    def take_reject(self, reject: Fields) -> None:
        self._record("OrderReject", reject)

    def take_report(self, name: str, report: Fields) -> bool:
        """Gives False for a repeat, which changes nothing (3.2.5)."""
        stream, index = stream_of(report), index_of(report)
        expected = self.next_index(stream)
        if index > expected:
            raise WireError(f"stream {stream} skipped from report {expected} to {index}")
        if index == expected:
            self._record(name, report)
        return index == expected

    def _new_id(self) -> str:
        # The time in microseconds, so that ids are new even where no journal is kept.
        number = max(self._last_id + 1, time.time_ns() // 1000)
        return "".join(ID_DIGITS[number // 36**place % 36] for place in reversed(range(10)))

    def _record(self, event: str, fields: Fields) -> None:
        if self._journal:
            self._journal.append([event, fields])
        self._apply(event, fields)

    def _apply(self, event: str, fields: Fields) -> None:
        if event == "NewDay":
            # Orders last a day, and report indexes start again at 1 (3.2.5).
            self._trade_date = fields["TradeDate"]
            self._sent.clear()
            self._last_index.clear()
        elif event in ("NewOrderSingle", "OrderCancel"):
            self._last_id = int(fields["ClOrdID"], 36)
            self.unsent[fields["ClOrdID"]] = Request(event, fields)
        elif event == "Sent":
            cl_ord_id = fields["ClOrdID"]
            if cl_ord_id in self.unsent:
                self._sent[cl_ord_id] = self.unsent.pop(cl_ord_id)
            # Set once: under another BizPbu, a resend would be a second order (3.2.4).
            self._sent[cl_ord_id].fields.setdefault("BizPbu", fields["Pbu"])
            self._sent[cl_ord_id].sent_through.append(fields["Pbu"])
        elif event == "OrderReject":
            self._apply_reject(fields)
        else:
            self._last_index[stream_of(fields)] = index_of(fields)
            if event not in ("ExecRptEndOfStream", "OtherReport"):
                self._apply_report(event, fields)

    def _apply_reject(self, reject: Fields) -> None:
        request = self._own(reject, "ClOrdID")
        if request and request.status == "pending" and not self._is_duplicate(request, reject):
            request.status = "rejected"

    def _is_duplicate(self, request: Request, refusal: Fields) -> bool:
        # A resend refused as a duplicate means that the first copy arrived: its report will tell.
        resent = len(request.sent_through) > 1
        return resent and self.platform.may_mean_duplicate(refusal["OrdRejReason"])

    def _apply_report(self, name: str, report: Fields) -> None:
        request = self._own(report, "ClOrdID")
        if report.get("ExecType") == "4":
            # ClOrdID is the cancel's, or the order's own where the exchange cancelled it.
            for cancelled in (request, self._own(report, "OrigClOrdID")):
                if cancelled:
                    cancelled.status = "cancelled"
        elif request is None:
            return
        elif name == "CancelReject":
            request.status = "rejected"
        elif report["ExecType"] == "8":
            if not (self.platform.reports_duplicates and self._is_duplicate(request, report)):
                request.status = "rejected"
        elif request.name == "NewOrderSingle":
            self._apply_progress(request, report)

    def _apply_progress(self, order: Request, report: Fields) -> None:
        if report["ExecType"] == "F":
            amount = report.get("GrossTradeAmt", -1)  # SZSE gives none
            order.filled += report["LastQty"]
            # -1 stands for an amount above 999,999,999.99999 (auction 4.3.3.3).
            order.amount += self.platform.trade_value(report) if amount == -1 else amount
        elif order.fields.get("OrdType") == "1":
            order.cancelled_on_entry = report.get("CxlQty", 0)  # auction appendix 5
        if order.filled + order.cancelled_on_entry >= order.fields["OrderQty"]:
            order.status = "cancelled" if order.cancelled_on_entry else "filled"
        elif order.status != "cancelled":
            order.status = "open"

    def _own(self, message: Fields, id_field: str) -> Request | None:
        """A ClOrdID alone proves nothing: another PBU may use the same one (3.2.4, 3.4)."""
        request = self._sent.get(message[id_field])
        if request is None or request.fields["BizPbu"] != message["BizPbu"]:
            return None
        if "Pbu" in message and message["Pbu"] not in request.sent_through:
            return None
        return request
