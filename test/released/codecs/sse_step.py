"""SSE TDGW STEP (bond) 1.80, chapter 4. Every value is a string."""
import re
from collections import deque, namedtuple

from decimals import to_text, to_units

SOH = "\x01"
BEGIN = b"8=FIXT.1.1\x019="
MAX_FRAME = 4096

Row = namedtuple("Row", "name tag kind size places required entry")

# Name, tag and type. A name has one tag and, unless a message says otherwise, one type. G is a group's count.
FIELDS = {name: (int(tag), kind) for name, tag, kind in re.findall(r"(\w+) (\d+) (\S+)", """
    SenderCompID 49 C32     TargetCompID 56 C32     MsgSeqNum 34 N18        PossDupFlag 43 C1
    PossResend 97 C1        SendingTime 52 C21      MessageEncoding 347 C16 EncryptMethod 98 N8
    HeartBtInt 108 N8       ResetSeqNumFlag 141 C1  Username 553 C32        NextExpectedMsgSeqNum 789 N18
    Password 554 C32        DefaultApplVerID 1137 C8    DefaultApplExtID 1407 N8    DefaultCstmApplVerID 1408 C32
    SessionStatus 1409 N4   Text 58 C32             TestReqID 112 C32       BeginSeqNo 7 N18
    EndSeqNo 16 N18         RefSeqNum 45 N18        RefTagID 371 N6         RefMsgType 372 C16
    GapFillFlag 123 C1      NewSeqNo 36 N18         ApplID 1180 C3          SessionRejectReason 373 N5
    ClOrdID 11 C10          SecurityID 48 C12       OwnerType 522 N3        Side 54 C1
    Price 44 N13.5          OrderQty 38 N15.3       OrdType 40 C1           TimeInForce 59 C1
    TransactTime 60 C13     CashMargin 544 C2       OrigClOrdID 41 C10      PartitionNo 10197 N4
    ReportIndex 10079 N16   ExecType 150 C1         OrderEntryTime 8500 C13 LeavesQty 151 N15.3
    LastPx 31 N13.5         LastQty 32 N15.3        CxlQty 84 N15.3         TotalValueTraded 8504 N18.5
    OrdStatus 39 C1         OrdRejReason 103 C5     ExecID 17 C16           OrderID 37 C16
    TradeDate 75 C8         PlatformID 10180 C1     PlatformStatus 10181 C1 GateWayPBU 8560 C8
    BeginReportIndex 8562 N16   EndReportIndex 8563 N16     PartyID 448 C13 PartyRole 452 N4
    Parties 453 G2          GateWayPBUs 8561 G4     Partitions 10196 G4
""")}


def table(text):
    """A row is Name, then :Type if it is not the usual one, ? if optional, and (rows) if a group."""
    rows = []
    for name, own, optional, entry in re.findall(r"(\w+)(?::(\w+))?(\?)?(?:\((.*?)\))?", text):
        tag, kind = FIELDS[name]
        size, _, places = (own or kind)[1:].partition(".")
        rows.append(Row(name, tag, kind[0], int(size), int(places or 0), not optional, entry and table(entry)))
    return rows


HEADER = table("SenderCompID TargetCompID MsgSeqNum PossDupFlag? PossResend? SendingTime MessageEncoding")
ORDER = "ApplID ClOrdID SecurityID OwnerType Side"
WITH_ACCOUNT, WITH_PBU = "Text? Parties(PartyID PartyRole)", "Text? Parties(PartyID:C8 PartyRole)"
STREAM = "GateWayPBU PartitionNo"

MESSAGES = {name: (msg_type, table(rows)) for name, msg_type, rows in [
    ("Logon", "A", "EncryptMethod HeartBtInt ResetSeqNumFlag? NextExpectedMsgSeqNum? Username? Password?"
                   " DefaultApplVerID DefaultApplExtID? DefaultCstmApplVerID"),
    ("Logout", "5", "SessionStatus? Text:C1024?"),
    ("Heartbeat", "0", "TestReqID?"),
    ("TestRequest", "1", "TestReqID?"),
    ("ResendRequest", "2", "BeginSeqNo EndSeqNo"),
    ("Reject", "3", "RefSeqNum RefTagID? RefMsgType? SessionRejectReason? Text:C1024?"),
    ("SequenceReset", "4", "GapFillFlag? NewSeqNo"),
    ("NewOrderSingle", "D", f"{ORDER} Price OrderQty OrdType TimeInForce TransactTime CashMargin? {WITH_ACCOUNT}"),
    ("OrderCancel", "F", f"{ORDER} OrigClOrdID TransactTime {WITH_ACCOUNT}"),
    ("ExecutionReport", "8", f"PartitionNo ReportIndex ExecType {ORDER} OrderEntryTime? Price? OrderQty LeavesQty"
                             " LastPx? LastQty? TotalValueTraded? CxlQty? OrdType? TimeInForce? OrdStatus CashMargin?"
                             f" OrigClOrdID? OrdRejReason? ExecID? OrderID TradeDate TransactTime {WITH_ACCOUNT}"),
    ("CancelReject", "9", "PartitionNo ReportIndex ApplID ClOrdID SecurityID OrigClOrdID TradeDate TransactTime"
                          f" OrdRejReason {WITH_PBU}"),
    ("OrderReject", "U104", f"ApplID ClOrdID SecurityID OrdRejReason TradeDate TransactTime {WITH_PBU}"),
    ("PlatformState", "U109", "PlatformID PlatformStatus"),
    ("ExecRptInfo", "U108", "PlatformID GateWayPBUs(GateWayPBU) Partitions(PartitionNo)"),
    ("ExecRptSync", "U106", f"Partitions({STREAM} BeginReportIndex)"),
    ("ExecRptSyncRsp", "U107", f"Partitions({STREAM} BeginReportIndex EndReportIndex OrdRejReason Text:C64)"),
    ("ExecRptEndOfStream", "U110", f"{STREAM} EndReportIndex"),
]}
NAMES = {msg_type: name for name, (msg_type, _) in MESSAGES.items()}


def spell(row, text):
    if row.kind == "C":
        if len(text) > row.size or SOH in text:
            raise ValueError(f"{row.name} does not fit C{row.size}")
        return text or " "
    units = to_units(text, row.places)
    if abs(units) >= 10**row.size:
        raise ValueError(f"{row.name} does not fit N{row.size}")
    return to_text(units, row.places)


def write(rows, fields):
    text = ""
    for row in rows:
        if row.name in fields:
            value = fields[row.name]
            text += f"{row.tag}={spell(row, str(len(value)) if row.entry else value)}{SOH}"
            text += "".join(write(row.entry, entry) for entry in value) if row.entry else ""
    return text


def read(rows, pairs, in_group=False):
    """Tags may come in any order. An entry of a group ends at a tag that it has had, or that is not its own."""
    by_tag, fields = {row.tag: row for row in rows}, {}
    while pairs:
        row = by_tag.get(pairs[0][0])
        if not row or row.name in fields:
            if in_group:
                break
            raise ValueError(f"tag {pairs[0][0]} is unknown, repeated or out of place")
        value = pairs.popleft()[1]
        if row.entry and not value.isdigit():
            raise ValueError(f"{value} is no count")
        fields[row.name] = [read(row.entry, pairs, True) for _ in range(int(value))] if row.entry else value.rstrip(" ")
    for row in rows:
        if row.required and row.name not in fields:
            raise ValueError(f"{row.name} is missing")
    return fields


def trailer(data):
    return b"10=%03d\x01" % (sum(data) % 256)


def frame_length(held):
    """None until BodyLength has arrived."""
    head = bytes(held[:len(BEGIN) + 10])
    digits, ended, _ = head[len(BEGIN):].partition(b"\x01")
    if not BEGIN.startswith(head[:len(BEGIN)]) or len(digits) > 9 or ((digits or ended) and not digits.isdigit()):
        raise ValueError("no frame begins here")
    length = len(BEGIN) + len(digits) + 1 + int(digits) + 7 if ended else None
    if length and length > MAX_FRAME:
        raise ValueError(f"a frame of {length} bytes")
    return length


def encode(name, header, fields):
    msg_type, rows = MESSAGES[name]
    body = f"35={msg_type}{SOH}{write(HEADER, header)}{write(rows, fields)}".encode("ascii")
    data = BEGIN + b"%d\x01" % len(body) + body
    return data + trailer(data)


def decode(frame):
    """None for an unknown type."""
    if frame[-8:] != b"\x01" + trailer(frame[:-7]):
        raise ValueError("wrong BodyLength or CheckSum")
    parts = [part.split("=", 1) for part in frame[:-8].decode("latin-1").split(SOH)[2:]]
    pairs = deque((int(tag), value) for tag, value in parts)
    if not pairs or pairs[0][0] != 35:
        raise ValueError("MsgType is not the third field")
    name = NAMES.get(pairs.popleft()[1])
    if not name:
        return None
    fields = read(HEADER + MESSAGES[name][1], pairs)
    return name, {row.name: fields.pop(row.name) for row in HEADER if row.name in fields}, fields
