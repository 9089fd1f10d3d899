"""Frames and messages of SSE TDGW Binary: chapter 4 of auction 0.57 and bond 1.93 alike.

SZSE's frames and fields are built the same way, so szse.py uses the functions here too.
"""

from __future__ import annotations

import functools
import struct
import time
from typing import Any

Fields = dict[str, Any]
# A field's type is a struct code or, for a repeating group, the layout of one entry.
Layout = dict[str, Any]

UINT8, UINT16, UINT32, UINT64, INT64 = "B", "H", "I", "Q", "q"
DATE, NTIME = UINT32, UINT64
PRICE = QUANTITY = AMOUNT = INT64
PRICE_PLACES, QUANTITY_PLACES, AMOUNT_PLACES = 5, 3, 5

HEADER = struct.Struct(">IQI")  # MsgType, MsgSeqNum, MsgBodyLen
CHECKSUM = struct.Struct(">I")
NO_GROUPS = struct.Struct(">H")
MAX_BODY = 4096 - HEADER.size - CHECKSUM.size


def char(width: int = 1) -> str:
    return f"{width}s"


STREAM = dict(Pbu=char(8), SetID=UINT32)
REPORT = dict(**STREAM, ReportIndex=UINT64, BizID=UINT32)
IDS = dict(BizPbu=char(8), ClOrdID=char(10), SecurityID=char(12))
OWNER = dict(Account=char(13), OwnerType=UINT8)
TAIL = dict(TradeDate=DATE, TransactTime=NTIME, UserInfo=char(32))
SYNC_RESULT = dict(
    **STREAM, BeginReportIndex=UINT64, EndReportIndex=UINT64, RejReason=UINT32, Text=char(64)
)

MESSAGES: dict[str, tuple[int, Layout]] = {
    "Logon": (40, dict(
        SenderCompID=char(32), TargetCompID=char(32), HeartBtInt=UINT16, PrtclVersion=char(8),
        TradeDate=DATE, QSize=UINT32,
    )),
    "Logout": (41, dict(SessionStatus=UINT32, Text=char(64))),
    "Heartbeat": (33, {}),
    "NewOrderSingle": (58, dict(
        BizID=UINT32, **IDS, **OWNER, Side=char(), Price=PRICE, OrderQty=QUANTITY, OrdType=char(),
        TimeInForce=char(), TransactTime=NTIME, CreditTag=char(2), ClearingFirm=char(8),
        BranchID=char(8), UserInfo=char(32),
    )),
    "OrderCancel": (61, dict(
        BizID=UINT32, **IDS, **OWNER, Side=char(), OrigClOrdID=char(10), TransactTime=NTIME,
        BranchID=char(8), UserInfo=char(32),
    )),
    "ExecutionReport": (32, dict(
        **REPORT, ExecType=char(), **IDS, **OWNER, Side=char(), Price=PRICE, OrderQty=QUANTITY,
        LeavesQty=QUANTITY, CxlQty=QUANTITY, OrdType=char(), TimeInForce=char(), OrdStatus=char(),
        CreditTag=char(2), OrigClOrdID=char(10), ClearingFirm=char(8), BranchID=char(8),
        OrdRejReason=UINT32, OrdCnfmID=char(16), OrigOrdCnfmID=char(16), **TAIL,
    )),
    "CancelReject": (59, dict(
        **REPORT, **IDS, OrigClOrdID=char(10), BranchID=char(8), CxlRejReason=UINT32, **TAIL,
    )),
    "TradeReport": (103, dict(
        **REPORT, ExecType=char(), **IDS, **OWNER, OrderEntryTime=NTIME, LastPx=PRICE,
        LastQty=QUANTITY, GrossTradeAmt=AMOUNT, Side=char(), OrderQty=QUANTITY, LeavesQty=QUANTITY,
        OrdStatus=char(), CreditTag=char(2), ClearingFirm=char(8), BranchID=char(8),
        TrdCnfmID=char(16), OrdCnfmID=char(16), **TAIL,
    )),
    "OrderReject": (204, dict(BizID=UINT32, **IDS, OrdRejReason=UINT32, **TAIL)),
    "PlatformState": (209, dict(PlatformID=UINT16, PlatformState=UINT16)),
    "ExecRptInfo": (208, dict(PlatformID=UINT16, Pbus=dict(Pbu=char(8)), Sets=dict(SetID=UINT32))),
    "ExecRptSync": (206, dict(Streams=dict(**STREAM, BeginReportIndex=UINT64))),
    "ExecRptSyncRsp": (207, dict(Streams=SYNC_RESULT)),
    "ExecRptEndOfStream": (210, dict(**STREAM, EndReportIndex=UINT64)),
}
NAMES = {msg_type: name for name, (msg_type, _) in MESSAGES.items()}

# The response is wider than the request, and must fit in 4K too.
SYNC_RESULT_SIZE = struct.calcsize(">" + "".join(SYNC_RESULT.values()))
STREAMS_PER_SYNC = (MAX_BODY - NO_GROUPS.size) // SYNC_RESULT_SIZE


class WireError(Exception):
    """The gateway sent something that the session cannot go on from."""


def exchange_time() -> tuple[int, int]:
    """The date (YYYYMMDD) and ntime (HHMMSSsssnnnn) in Shanghai."""
    seconds, nanoseconds = divmod(time.time_ns(), 10**9)
    clock = time.gmtime(seconds + 8 * 3600)
    ntime = int(time.strftime("%H%M%S", clock)) * 10**7 + nanoseconds // 100
    return int(time.strftime("%Y%m%d", clock)), ntime


def encode(name: str, seq_num: int, fields: Fields) -> bytes:
    msg_type, layout = MESSAGES[name]
    body = pack(layout, fields, NO_GROUPS)
    return with_checksum(HEADER.pack(msg_type, seq_num, len(body)) + body)


def take_message(buffer: bytearray) -> tuple[str, Fields] | None:
    frame = take_frame(buffer, HEADER, MAX_BODY)
    if frame is None:
        return None
    msg_type, body = frame
    name = NAMES.get(msg_type)
    if name is None:
        return f"MsgType {msg_type}", {}
    return name, decode(name, MESSAGES[name][1], body, NO_GROUPS)


def with_checksum(frame: bytes) -> bytes:
    return frame + CHECKSUM.pack(sum(frame) % 256)


def take_frame(buffer: bytearray, header: struct.Struct, max_body: int) -> tuple[int, bytes] | None:
    """Removes the first frame from the buffer, once it is whole, and gives its type and body."""
    if len(buffer) < header.size:
        return None
    msg_type, *_, length = header.unpack_from(buffer)
    if length > max_body:
        raise WireError(f"a body of {length} bytes is too long")
    end = header.size + length
    if len(buffer) < end + CHECKSUM.size:
        return None
    if CHECKSUM.unpack_from(buffer, end)[0] != sum(buffer[:end]) % 256:
        raise WireError(f"wrong checksum on MsgType {msg_type}")
    body = bytes(buffer[header.size : end])
    del buffer[: end + CHECKSUM.size]
    return msg_type, body


def decode(name: str, layout: Layout, body: bytes, no_groups: struct.Struct) -> Fields:
    """Gives the known fields, and ignores any that a later version has added after them (4.1.2)."""
    try:
        return _unpack(layout, body, 0, no_groups)[0]
    except struct.error:
        raise WireError(f"{len(body)} bytes are too few for {name}") from None


def parse_decimal(text: str, places: int) -> int:
    """Scales exactly: "19.99" with 5 places is 1999000."""
    whole, _, fraction = text.partition(".")
    fraction = fraction.rstrip("0")
    if not (whole + fraction).isdecimal() or len(fraction) > places:
        raise ValueError(f"{text!r} is not a decimal with at most {places} places")
    return int(whole + fraction.ljust(places, "0"))


def format_decimal(value: int, places: int) -> str:
    whole, fraction = divmod(abs(value), 10**places)
    return f"{'-' if value < 0 else ''}{whole}.{fraction:0{places}}"


def pack(layout: Layout, fields: Fields, no_groups: struct.Struct) -> bytes:
    """A field left out takes its default: 0, or spaces (4.1.3)."""
    body = b""
    for name, kind in layout.items():
        if isinstance(kind, dict):
            body += no_groups.pack(len(fields[name]))
            body += b"".join(pack(kind, entry, no_groups) for entry in fields[name])
        elif kind.endswith("s"):
            text, width = fields.get(name, ""), struct.calcsize(kind)
            if len(text) > width:
                raise ValueError(f"{name} {text!r} does not fit in char[{width}]")
            body += text.encode("latin-1").ljust(width)
        else:
            body += struct.pack(">" + kind, fields.get(name, 0))
    return body


@functools.cache
def _reader(kind: str) -> struct.Struct:
    return struct.Struct(">" + kind)


def _unpack(
    layout: Layout, body: bytes, offset: int, no_groups: struct.Struct
) -> tuple[Fields, int]:
    fields: Fields = {}
    for name, kind in layout.items():
        if isinstance(kind, dict):
            (count,) = no_groups.unpack_from(body, offset)
            offset += no_groups.size
            fields[name] = []
            for _ in range(count):
                entry, offset = _unpack(kind, body, offset, no_groups)
                fields[name].append(entry)
        else:
            reader = _reader(kind)
            (value,) = reader.unpack_from(body, offset)
            offset += reader.size
            fields[name] = value.decode("latin-1").rstrip(" ") if kind[-1] == "s" else value
    return fields, offset
