"""Where SSE's auction and bond platforms differ: what goes in an order and a cancel."""

from __future__ import annotations

import re

import wire
from wire import PRICE_PLACES, QUANTITY_PLACES, Fields, parse_decimal

BRANCH_ID = "01001"


class Sse:
    """What the session and the book ask of an exchange. szse.py answers the same."""

    gateway_id = "TDGW"
    heart_bt_int = 30
    logout_answer = 0
    answers_sync = True
    reports_duplicates = False
    streams_per_sync = wire.STREAMS_PER_SYNC
    quantity_places, amount_places = QUANTITY_PLACES, wire.AMOUNT_PLACES
    encode = staticmethod(wire.encode)
    take_message = staticmethod(wire.take_message)

    def __init__(self, version: str) -> None:
        self.version = version


class Auction(Sse):
    """SSE TDGW Binary (auction) 0.57, and the 0.58 draft."""

    editions = ("0.57", "0.58")
    cancel_repeats = ("BizID", "SecurityID")  # 4.3.2; the other fields are reserved

    def order(self, terms: Fields) -> Fields:
        order = _shared_terms(terms, businesses="100010|300010|300020|300021")
        if self.version == "0.57" and order["OrderQty"] >= 10 ** (9 + QUANTITY_PLACES):
            raise ValueError("OrderQty must be below 1000000000")
        if order["BizID"] != 100010:
            # Side is fixed; OrdType, CreditTag and ClearingFirm keep their defaults (4.3.1).
            side = "1" if order["BizID"] == 300010 else "2"
            return dict(order, Side=term(terms, "Side", side, default=side))
        if order["Price"] >= 10 ** (4 + PRICE_PLACES):
            raise ValueError("Price must be below 10000")
        order.update(
            Side=term(terms, "Side", "1|2"),
            OrdType=term(terms, "OrdType", "[1-5]", default="2"),
            CreditTag=term(terms, "CreditTag", "(XY|RZ|RQ|PC)?"),
            ClearingFirm=term(terms, "ClearingFirm", "([0-9A-Za-z]{5})?"),
        )
        if (order["CreditTag"], order["Side"]) == ("RQ", "2") and order["OrdType"] != "2":
            raise ValueError("a short sale must be a limit order")  # appendix 6
        return order

    def may_mean_duplicate(self, code: int) -> bool:
        # 3.2.4 names no code, so it may be any that appendix 3 gives no other meaning.
        return code != 4012 and not 5000 <= code <= 5016

    def trade_value(self, trade: Fields) -> int:
        return trade["LastPx"] * trade["LastQty"] // 10**QUANTITY_PLACES


class Bond(Sse):
    """SSE TDGW Binary (bond) 1.93 and 1.94."""

    editions = ("1.93", "1.94")
    cancel_repeats = ("BizID", "SecurityID", "Account", "OwnerType", "Side", "BranchID")  # 4.3.2

    def order(self, terms: Fields) -> Fields:
        return dict(
            _shared_terms(terms, businesses="1|2"),
            OwnerType=int(term(terms, "OwnerType", "1|103|104", default="1")),
            Side=term(terms, "Side", "1|2"),
            OrdType=term(terms, "OrdType", "2", default="2"),
            CreditTag=term(terms, "CreditTag", "(XY|RZ|PC)?"),
        )

    def may_mean_duplicate(self, code: int) -> bool:
        return code == 11270  # 3.2.4

    def trade_value(self, trade: Fields) -> int:
        # Appendix 5: a lot is 1000 yuan of face value, and a repo's price is a yield.
        price = 100 * 10**PRICE_PLACES if trade["BizID"] == 2 else trade["LastPx"]
        return price * trade["LastQty"] * 10 // 10**QUANTITY_PLACES


def _shared_terms(terms: Fields, businesses: str) -> Fields:
    return dict(
        BizID=int(term(terms, "BizID", businesses)),
        SecurityID=term(terms, "SecurityID", "[0-9A-Za-z]{1,12}"),
        Account=term(terms, "Account", "[0-9A-Za-z]{1,13}"),
        Price=positive(terms, "Price", digits=13, places=PRICE_PLACES),
        OrderQty=positive(terms, "OrderQty", digits=15, places=QUANTITY_PLACES),
        TimeInForce=term(terms, "TimeInForce", "0", default="0"),
        BranchID=BRANCH_ID,
    )


def term(terms: Fields, name: str, pattern: str, default: str = "") -> str:
    value = terms.get(name, "")
    if not isinstance(value, str):
        raise ValueError(f"{name} must be a string")
    value = value.strip() or default
    if not re.fullmatch(pattern, value):
        raise ValueError(f"{name} {value!r} does not match {pattern}")
    return value


def positive(terms: Fields, name: str, digits: int, places: int) -> int:
    value = parse_decimal(term(terms, name, r"[0-9]+(\.[0-9]+)?"), places)
    if not 0 < value < 10**digits:
        raise ValueError(f"{name} must be above 0 and fit in N{digits}({places})")
    return value
