import { scaled, timeOf } from "./codec.ts";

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
