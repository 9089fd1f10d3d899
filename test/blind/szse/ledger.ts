/** What the OMS stores: its requests, how each stands, and how far it has read each partition (3.15). */
import { decimal } from "../auction/codec.ts";
import { REPORT, TRANS } from "./negotiation.ts";

const DUPLICATE = 20099;
const REPO_MATURITY = "029";

/** The refusal of a request that was sent twice may only mean that the first arrived. */
const isSecondCopy = (request, code) => request.sends > 1 && code === DUPLICATE;

export class Ledger {
  /** `store` is a Map that outlives a restart. */
  constructor(store, bug) {
    if (!store.has("day")) store.set("day", { requests: new Map(), indexes: new Map(), execIds: new Set() });
    Object.assign(this, store.get("day"), { bug });
    if (bug("index-stored-every-16-reports"))
      for (const [partition, index] of this.indexes) this.indexes.set(partition, index - (index % 16));
  }

  add(name, fields) {
    const id = `B${String(this.requests.size + 1).padStart(9, "0")}`;
    const ids = { ClOrdID: id, TradeReportID: id };
    const request = { name, fields: { ...fields, ...ids }, sends: 0, status: "pending", filled: 0n, amount: 0n };
    this.requests.set(id, request);
    return request;
  }

  find(pbu, id) {
    const request = this.requests.get(id);
    return request?.fields.SubmittingPBUID === pbu ? request : undefined;
  }

  unanswered() {
    return [...this.requests.values()].filter(({ status }) => status === "pending");
  }

  lastIndex(partition) {
    return this.indexes.get(partition) ?? 0;
  }

  refused({ SubmittingPBUID, BusinessRejectRefID, BusinessRejectReason }) {
    const request = this.find(SubmittingPBUID, BusinessRejectRefID);
    if (request?.status !== "pending" || isSecondCopy(request, BusinessRejectReason)) return;
    request.status = "rejected";
    if (request.original) request.original.cancelling = false;
  }

  report(name, fields) {
    const { PartitionNo, ReportIndex, SubmittingPBUID } = fields;
    const expected = this.lastIndex(PartitionNo) + 1;
    // 4.1: a report of an unknown type leaves a gap.
    if (ReportIndex < expected || (ReportIndex > expected && this.bug("waits-for-a-gap-to-fill"))) return;
    this.indexes.set(PartitionNo, ReportIndex);
    const request = this.find(SubmittingPBUID, fields.ClOrdID ?? fields.TradeReportID);
    const original = this.find(SubmittingPBUID, fields.OrigClOrdID ?? fields.TradeReportRefID);
    if (fields.ApplID === REPO_MATURITY && !this.bug("repo-maturity-booked-as-a-fill")) return;
    const code = fields.OrdRejReason ?? fields.CxlRejReason ?? fields.TradeReportRejectReason;
    if (request && isSecondCopy(request, code)) return;
    if (request?.status === "pending" || request?.status === "rejected") request.status = "open";
    if (name === "Response") this.responded(request, original, fields);
    else if (name === "CaptureAck") this.acknowledged(request, original, fields);
    else if (name === "CancelReject" && original) original.cancelling = this.bug("refused-cancel-blocks-the-next");
    else if (request && (name === "Trade" || name === "Confirmation")) this.traded(request, fields);
  }

  responded(request, original, { ExecType }) {
    if (request && ExecType === "8") request.status = "rejected";
    const order = this.bug("cancellation-needs-orig-id") ? original : (original ?? request);
    if (order && ExecType === "4") order.status = "cancelled";
  }

  acknowledged(request, original, { TradeReportTransType, TrdAckStatus, TrdRptStatus }) {
    if (TradeReportTransType === TRANS.cancel) {
      if (!original) return;
      original.cancelling = false;
      if (TrdAckStatus === 0 || this.bug("any-ack-of-a-cancel-cancels")) original.status = "cancelled";
    } else if (request && TrdAckStatus === 1) request.status = "rejected";
    else if (request && TrdRptStatus === REPORT.cancelled && !this.bug("failed-pairing-read-as-accepted"))
      request.status = "cancelled";
  }

  traded(order, { ExecID, LastPx, LastQty }) {
    if (this.bug("exec-ids-kept-as-numbers")) {
      const key = `${order.fields.ClOrdID}/${Number(ExecID)}`;
      if (this.execIds.has(key)) return;
      this.execIds.add(key);
    }
    order.filled += LastQty;
    order.amount += (LastPx * LastQty) / 100n;
    if (order.filled >= order.fields.OrderQty) order.status = "filled";
  }

  view(id) {
    const order = this.requests.get(id);
    if (!order || order.original) return { status: "unknown", filled: "0" };
    // A repo's price is a rate.
    const amount = order.fields.ApplID === "020" ? undefined : decimal(order.amount, 4);
    return { status: order.status, filled: decimal(order.filled, 2), amount };
  }
}
