"""SZSE Binary trading 1.32, for the cash auction, under the names that the session knows."""

from __future__ import annotations

import struct

import wire
from platforms import positive, term
from wire import INT64, UINT16, UINT32, Fields, Layout, char

INT32 = "i"
HEADER = struct.Struct(">II")  # MsgType, BodyLength
NO_GROUPS = struct.Struct(">I")
MAX_BODY = 1 << 20  # the specification sets none
CASH_AUCTION = "010"

# BizID is the specification's ApplID, BizPbu its SubmittingPBUID, and SetID its PartitionNo.
SUBJECT = dict(
    BizPbu=char(6), SecurityID=char(8), SecurityIDSource=char(4), OwnerType=UINT16,
    ClearingFirm=char(2), TransactTime=INT64, UserInfo=char(8),
)
INDEX = dict(SetID=INT32, ReportIndex=INT64)
REQUEST = dict(BizID=char(3), **SUBJECT, ClOrdID=char(10))
REPORT = dict(**INDEX, BizID=char(3), ReportingPBUID=char(6), **SUBJECT)

# A report is read only as far as its last field that matters here.
MESSAGES: dict[str, tuple[int, Layout]] = {
    "Logon": (1, dict(
        SenderCompID=char(20), TargetCompID=char(20), HeartBtInt=INT32, Password=char(16),
        PrtclVersion=char(32),
    )),
    "Logout": (2, dict(SessionStatus=INT32, Text=char(200))),
    "Heartbeat": (3, {}),
    "OrderReject": (4, dict(
        BizID=char(3), TransactTime=INT64, BizPbu=char(6), SecurityID=char(8),
        SecurityIDSource=char(4), RefSeqNum=INT64, RefMsgType=UINT32, ClOrdID=char(10),
        OrdRejReason=UINT16,
    )),
    "ExecRptSync": (5, dict(Streams=dict(SetID=INT32, BeginReportIndex=INT64))),
    "PlatformState": (6, dict(PlatformID=UINT16, PlatformState=UINT16)),
    "ExecRptEndOfStream": (7, INDEX),
    "ExecRptInfo": (9, dict(PlatformID=UINT16, Sets=dict(SetID=INT32))),
    "NewOrderSingle": (100101, dict(
        **REQUEST, Account=char(12), BranchID=char(4), OrderRestrictions=char(4), Side=char(),
        OrdType=char(), OrderQty=INT64, Price=INT64, StopPx=INT64, MinQty=INT64,
        MaxPriceLevels=UINT16, TimeInForce=char(), CreditTag=char(),
    )),
    "OrderCancel": (190007, dict(
        **REQUEST, OrigClOrdID=char(10), Side=char(), OrderID=char(16), OrderQty=INT64,
    )),
    "ExecutionReport": (200102, dict(
        **REPORT, OrderID=char(16), ClOrdID=char(10), OrigClOrdID=char(10), ExecID=char(16),
        ExecType=char(), OrdStatus=char(), OrdRejReason=UINT16,
    )),
    "TradeReport": (200115, dict(
        **REPORT, OrderID=char(16), ClOrdID=char(10), ExecID=char(16), ExecType=char(),
        OrdStatus=char(), LastPx=INT64, LastQty=INT64,
    )),
    "CancelReject": (290008, dict(**REPORT, ClOrdID=char(10))),
}
NAMES = {msg_type: name for name, (msg_type, _) in MESSAGES.items()}


class Szse:
    editions = ("1.32",)
    version = "1.18"
    gateway_id = "TGW"
    heart_bt_int = 5
    logout_answer = 4
    answers_sync = False
    reports_duplicates = True  # in the stream, as well as by a business reject
    streams_per_sync = 1000
    price_places, quantity_places, amount_places = 4, 2, 4
    cancel_repeats = (
        "BizID", "SecurityID", "SecurityIDSource", "OwnerType", "ClearingFirm", "Side", "OrderQty",
    )

    def __init__(self, pbu: str) -> None:
        self._pbu = pbu  # which the gateway never names

    def order(self, terms: Fields) -> Fields:
        order = dict(
            BizID=term(terms, "BizID", CASH_AUCTION),
            SecurityID=term(terms, "SecurityID", "[0-9A-Za-z]{1,8}"),
            Account=term(terms, "Account", "[0-9A-Za-z]{1,12}"),
            Side=term(terms, "Side", "1|2"),
            OrdType=term(terms, "OrdType", "1|2|U", default="2"),
            OrderQty=positive(terms, "OrderQty", digits=15, places=self.quantity_places),
            MinQty=wire.parse_decimal(terms.get("MinQty", "0"), self.quantity_places),
            MaxPriceLevels=terms.get("MaxPriceLevels", 0),
            TimeInForce=term(terms, "TimeInForce", "0|3", default="0"),
            CreditTag=term(terms, "CreditTag", "[1-3]", default="1"),
            SecurityIDSource="102", OwnerType=1, ClearingFirm="01", BranchID="AA",
        )
        if order["MaxPriceLevels"] not in (0, 1, 5):
            raise ValueError("MaxPriceLevels must be 0, 1 or 5")
        if order["OrdType"] == "2":
            order["Price"] = positive(terms, "Price", digits=13, places=self.price_places)
        return order

    def may_mean_duplicate(self, code: int) -> bool:
        return code == 20099

    def trade_value(self, trade: Fields) -> int:
        return trade["LastPx"] * trade["LastQty"] // 10**self.quantity_places

    def encode(self, name: str, _seq_num: int, fields: Fields) -> bytes:
        msg_type, layout = MESSAGES[name]
        date, ntime = wire.exchange_time()
        body = wire.pack(layout, dict(fields, TransactTime=date * 10**9 + ntime // 10**4), NO_GROUPS)
        return wire.with_checksum(HEADER.pack(msg_type, len(body)) + body)

    def take_message(self, buffer: bytearray) -> tuple[str, Fields] | None:
        frame = wire.take_frame(buffer, HEADER, MAX_BODY)
        if frame is None:
            return None
        msg_type, body = frame
        if msg_type in NAMES:
            name, layout = NAMES[msg_type], MESSAGES[NAMES[msg_type]][1]
        elif msg_type // 100000 == 2:
            name, layout = "OtherReport", INDEX  # it takes an index, whatever else it says
        else:
            return f"MsgType {msg_type}", {}
        fields = wire.decode(name, layout, body, NO_GROUPS)
        today = wire.exchange_time()[0]
        return name, dict(fields, Pbu=self._pbu, Pbus=[{"Pbu": self._pbu}], TradeDate=today)
