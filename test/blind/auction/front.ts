/** The gateway's own checks of a request, and its way to the trading system (3.2.3, 3.2.4). */
import { Delay } from "./delay.ts";

/** The document names no code. This is the bond platform's. */
export const DUPLICATE = 11270;

export class Front {
  usedIds = new Set();
  /** What came during PreOpen. */
  held = [];

  constructor({ clock, setup, bug, varies }, exchange) {
    Object.assign(this, { setup, bug, varies, exchange });
    this.underWay = new Delay(clock, varies("slow-back-end") ? 150 : 0);
  }

  idOf(fields) {
    const id = `${fields.BizPbu}/${this.bug("ids-ignore-case") ? fields.ClOrdID.toUpperCase() : fields.ClOrdID}`;
    return this.bug("ids-kept-per-partition") ? `${this.exchange.setOf(fields)}/${id}` : id;
  }

  /** The code of the Order Reject, or 0 if the request is taken. */
  take(name, fields, state) {
    const id = this.idOf(fields);
    const code = this.check(name, fields, state);
    if (code === DUPLICATE && this.bug("duplicate-reject-frees-id")) this.usedIds.delete(id);
    if (code && this.varies("refused-ids-stay-used")) this.usedIds.add(id);
    if (code) return code;
    const waits = state === "PreOpen" && !(name === "Cancel" && this.bug("pre-open-cancel-overtakes"));
    if (!(waits && this.bug("held-ids-not-yet-used"))) this.usedIds.add(id);
    const forward = () => this.forward(name, fields);
    if (!waits) this.underWay.add(forward);
    else if (this.held.length < 256 || !this.bug("holds-256-in-pre-open")) this.held.push(forward);
    return 0;
  }

  check(name, fields, state) {
    const used = this.usedIds.has(this.idOf(fields));
    if (used && this.varies("other-front-checks")) return 10_005;
    const lateCancel = state === "Close" && name === "Cancel" && this.bug("cancels-taken-after-close");
    if (state !== "Open" && state !== "PreOpen" && !lateCancel) return 5009;
    if (!/^[0-9a-zA-Z]{10}$/.test(fields.ClOrdID)) return 5016;
    if (!this.exchange.security(fields)) return 4012;
    if (name === "Order" && this.varies("other-front-checks") && !this.exchange.takes(fields)) return 5015;
    return used ? DUPLICATE : 0;
  }

  forward(name, fields) {
    this.usedIds.add(this.idOf(fields));
    if (name === "Order") return this.exchange.enter(this.setup.pbu, fields);
    const cancelled = this.exchange.cancel(this.setup.pbu, fields);
    if (!cancelled && this.bug("refused-cancel-frees-id")) this.usedIds.delete(this.idOf(fields));
  }

  forwardHeld() {
    for (const forward of this.held) forward();
    if (!this.bug("held-orders-forwarded-at-each-open")) this.held = [];
  }
}
