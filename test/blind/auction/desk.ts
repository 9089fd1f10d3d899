/** The OMS's order desk: it turns what the driver asks for into requests (4.3.1, 4.3.2). */
import { timeOf } from "./codec.ts";
import { statusOf } from "./ledger.ts";
import { orderFields, SPOT } from "./terms.ts";

export class Desk {
  constructor({ clock, setup, bug, varies }, ledger, transmit) {
    Object.assign(this, { clock, setup, bug, varies, ledger, transmit });
  }

  place(terms) {
    const fields = { ...orderFields(terms, this.clock), BizPbu: this.setup.pbu, BranchID: "00001" };
    if (this.varies("risk-checks") && isRisky(fields)) return { error: "Refused by a risk check." };
    if (this.varies("own-identifiers"))
      Object.assign(fields, { BranchID: "", UserInfo: `desk 7${"123456".padStart(26)}` });
    if (fields.Side === "2" && fields.CreditTag === "RZ" && this.bug("sale-to-repay-sent-as-collateral"))
      fields.CreditTag = "XY";
    if (this.bug("credit-tag-sticks")) fields.CreditTag ||= this.latestTag;
    if (fields.OrdType === "4" && fields.Side === "2" && this.bug("own-best-sell-unprotected")) fields.Price = 1000n;
    if (this.bug("quantity-in-31-bits")) fields.OrderQty = BigInt.asUintN(31, fields.OrderQty);
    if (this.bug("price-through-float")) fields.Price = BigInt(Math.trunc(Number(terms.Price) * 1e5));
    if (fields.BizID === SPOT) this.latestSecurity = fields.SecurityID;
    this.latestTag = fields.CreditTag;
    this.transmit(this.ledger.add("Order", fields));
  }

  cancel(OrigClOrdID) {
    const order = this.ledger.day.requests.get(OrigClOrdID);
    if (!order) return { error: "There is no such order." };
    const needless = order.cancelling || !["open", "pending"].includes(statusOf(order));
    if (needless && this.varies("no-needless-cancels")) return { error: "It is finished, or being cancelled." };
    const { BizID, BizPbu, SecurityID } = order.fields;
    const fields = { BizID, BizPbu, SecurityID, OrigClOrdID, TransactTime: timeOf(this.clock) };
    if (this.bug("cancel-names-latest-security")) fields.SecurityID = this.latestSecurity ?? SecurityID;
    if (this.bug("cancel-always-spot")) fields.BizID = SPOT;
    order.cancelling = true;
    this.transmit(this.ledger.add("Cancel", fields));
  }
}

/** A buy of an odd lot, or a market order for more than a million shares. */
function isRisky({ BizID, Side, OrdType, OrderQty }) {
  if (BizID !== SPOT) return false;
  return (Side === "1" && OrderQty % 100_000n !== 0n) || (OrdType !== "2" && OrderQty > 1_000_000_000n);
}
