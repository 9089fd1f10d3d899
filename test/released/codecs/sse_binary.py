"""SSE TDGW Binary, chapter 4 of the auction (0.57) and bond (1.93) documents. Every value is a string."""
import io
import struct

from decimals import to_text, to_units

HEADER = struct.Struct(">IQI")  # MsgType, MsgSeqNum, MsgBodyLen
MAX_FRAME = 4096


def take(body, size):
    data = body.read(size)
    if len(data) < size:
        raise ValueError("the body is too short")
    return data


class Char:
    def __init__(self, width):
        self.width = width

    def write(self, text):
        data = text.encode("ascii")
        if len(data) > self.width:
            raise ValueError(f"{text} does not fit char[{self.width}]")
        return data.ljust(self.width)

    def read(self, body):
        return take(body, self.width).decode("latin-1").rstrip(" ")


class Number:
    def __init__(self, size, places=0):
        self.size, self.places, self.signed = size, places, places > 0

    def write(self, text):
        try:
            return to_units(text, self.places).to_bytes(self.size, "big", signed=self.signed)
        except OverflowError:
            raise ValueError(f"{text} does not fit {self.size} bytes") from None

    def read(self, body):
        return to_text(int.from_bytes(take(body, self.size), "big", signed=self.signed), self.places)


class Group:
    def __init__(self, names):
        self.names = names

    def write(self, entries):
        return Number(2).write(str(len(entries))) + b"".join(write(self.names, entry) for entry in entries)

    def read(self, body):
        return [read(self.names, body) for _ in range(int(Number(2).read(body)))]


# A name has one type wherever it stands. What follows a colon tells two groups of one name apart.
TYPES = {name: kind for kind, names in [
    (Char(1), "Side OrdType TimeInForce ExecType OrdStatus DividendSelect"),
    (Char(2), "CreditTag"),
    (Char(3), "Custodian"),
    (Char(8), "PrtclVersion Pbu BizPbu ClearingFirm BranchID ValidationCode"),
    (Char(10), "ClOrdID OrigClOrdID"),
    (Char(12), "SecurityID DestSecurity"),
    (Char(13), "Account"),
    (Char(16), "OrdCnfmID OrigOrdCnfmID TrdCnfmID"),
    (Char(32), "SenderCompID TargetCompID UserInfo"),
    (Char(64), "Text"),
    (Number(1), "OwnerType"),
    (Number(2), "HeartBtInt PlatformID PlatformState"),
    (Number(4), "TradeDate QSize SessionStatus BizID SetID OrdRejReason CxlRejReason RejReason"),
    (Number(8), "MsgSeqNum TransactTime OrderEntryTime ReportIndex BeginReportIndex EndReportIndex"),
    (Number(8, places=5), "Price LastPx GrossTradeAmt"),
    (Number(8, places=3), "OrderQty LeavesQty CxlQty LastQty"),
    (Group("Pbu"), "Pbus"),
    (Group("SetID"), "Sets"),
    (Group("Pbu SetID BeginReportIndex"), "Groups:request"),
    (Group("Pbu SetID BeginReportIndex EndReportIndex RejReason Text"), "Groups:response"),
] for name in names.split()}

ORDER = "BizID BizPbu ClOrdID SecurityID Account OwnerType"
REPORT = "Pbu SetID ReportIndex BizID ExecType BizPbu ClOrdID SecurityID Account OwnerType"
CLOSING = "TradeDate TransactTime UserInfo"

# Name: (MsgType, fields, the BizIDs that select it if it is an extension of another).
COMMON = {
    "Logon": (40, "SenderCompID TargetCompID HeartBtInt PrtclVersion TradeDate QSize", ()),
    "Logout": (41, "SessionStatus Text", ()),
    "Heartbeat": (33, "", ()),
    "NewOrderSingle": (58, f"{ORDER} Side Price OrderQty OrdType TimeInForce TransactTime CreditTag ClearingFirm"
                           " BranchID UserInfo", ()),
    "OrderCancel": (61, f"{ORDER} Side OrigClOrdID TransactTime BranchID UserInfo", ()),
    "ExecutionReport": (32, f"{REPORT} Side Price OrderQty LeavesQty CxlQty OrdType TimeInForce OrdStatus CreditTag"
                            f" OrigClOrdID ClearingFirm BranchID OrdRejReason OrdCnfmID OrigOrdCnfmID {CLOSING}", ()),
    "CancelReject": (59, "Pbu SetID ReportIndex BizID BizPbu ClOrdID SecurityID OrigClOrdID BranchID CxlRejReason"
                         f" {CLOSING}", ()),
    "TradeReport": (103, f"{REPORT} OrderEntryTime LastPx LastQty GrossTradeAmt Side OrderQty LeavesQty OrdStatus"
                         f" CreditTag ClearingFirm BranchID TrdCnfmID OrdCnfmID {CLOSING}", ()),
    "OrderReject": (204, f"BizID BizPbu ClOrdID SecurityID OrdRejReason {CLOSING}", ()),
    "PlatformState": (209, "PlatformID PlatformState", ()),
    "ExecRptInfo": (208, "PlatformID Pbus Sets", ()),
    "ExecRptSync": (206, "Groups:request", ()),
    "ExecRptSyncRsp": (207, "Groups:response", ()),
    "ExecRptEndOfStream": (210, "Pbu SetID EndReportIndex", ()),
}

# The auction platform adds what its edition 0.55 had.
AUCTION = {
    **COMMON,
    "PasswordRequest": (306, f"{ORDER} TransactTime BranchID Side ValidationCode UserInfo", ()),
    "PasswordResponse": (308, f"{ORDER} BranchID Side ValidationCode OrdRejReason {CLOSING}", ()),
    **{
        f"{base}.{name}": (COMMON[base][0], f"{COMMON[base][1]} {field}", businesses)
        for base in ("NewOrderSingle", "ExecutionReport")
        for name, field, businesses in [
            ("FundCustody", "Custodian", [300060]),
            ("FundDividend", "DividendSelect", [300070]),
            ("FundSwitch", "DestSecurity", [300080]),
            ("Transfer", "DestSecurity", range(300090, 300096)),
        ]
    },
}


def write(names, fields):
    return b"".join(TYPES[name].write(fields[name.split(":")[0]]) for name in names.split())


def read(names, body):
    return {name.split(":")[0]: TYPES[name].read(body) for name in names.split()}


def checksum(data):
    return (sum(data) % 256).to_bytes(4, "big")


class Codec:
    def __init__(self, messages):
        self.messages = messages

    def frame_length(self, held):
        """None until the header has arrived."""
        if len(held) < HEADER.size:
            return None
        length = HEADER.size + HEADER.unpack_from(held)[2] + 4
        if length > MAX_FRAME:
            raise ValueError(f"a frame of {length} bytes")
        return length

    def encode(self, name, header, fields):
        msg_type, names, _ = self.messages[name]
        body = write(names, fields)
        data = msg_type.to_bytes(4, "big") + write("MsgSeqNum", header) + len(body).to_bytes(4, "big") + body
        return data + checksum(data)

    def decode(self, frame):
        """None for an unknown type. Bytes after the last known field are ignored (4.1.2)."""
        if frame[-4:] != checksum(frame[:-4]):
            raise ValueError("wrong checksum")
        msg_type, sequence, _ = HEADER.unpack_from(frame)
        body, decoded = io.BytesIO(frame[HEADER.size:-4]), None
        for name, (own_type, names, businesses) in self.messages.items():
            if own_type != msg_type or (businesses and int(decoded[2]["BizID"]) not in businesses):
                continue
            body.seek(0)
            try:
                decoded = name, {"MsgSeqNum": str(sequence)}, read(names, body)
            except ValueError:
                # Since 0.56 an order has no extension, whatever its business.
                if not businesses:
                    raise
        return decoded
