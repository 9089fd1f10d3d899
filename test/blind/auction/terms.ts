/** The terms of an order, and which are allowed (4.3.1). */
import { scaled, timeOf } from "./codec.ts";

export const SPOT = 100010;
export const ISSUE = 300010;

/** A driver's `order`, as the fields of a New Order Single. */
export function orderFields(terms, clock) {
  return {
    CreditTag: "",
    ...terms,
    BizID: Number(terms.BizID),
    Price: scaled(terms.Price ?? "0", 5),
    OrderQty: scaled(terms.OrderQty, 3),
    TransactTime: timeOf(clock),
  };
}

export function isValid({ BizID, Side, Price, OrderQty, OrdType, TimeInForce, CreditTag, Account }) {
  if (Account === "" || OrderQty <= 0n || OrderQty >= 1_000_000_000_000n || Price <= 0n) return false;
  if (TimeInForce !== "0") return false;
  if (BizID !== SPOT) return Side === (BizID === ISSUE ? "1" : "2");
  if (!/^[12]$/.test(Side) || !/^[1-5]$/.test(OrdType)) return false;
  if (Price >= 1_000_000_000n) return false;
  if (OrdType !== "2" && CreditTag === "RQ" && Side === "2") return false;
  return Account.startsWith("E") ? /^(XY|RZ|RQ|PC)$/.test(CreditTag) : CreditTag === "";
}

/** Trading rules from outside the document: a band of 10%, the tick, and whole lots to buy. */
export function isUsual({ Side, Price, OrderQty }, { price, tick = "0.01", lot = "100" }) {
  const close = scaled(price, 5);
  if (10n * Price < 9n * close || 10n * Price > 11n * close || Price % scaled(tick, 5) !== 0n) return false;
  return OrderQty % (Side === "1" ? scaled(lot, 3) : 1000n) === 0n;
}
