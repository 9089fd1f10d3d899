/** Negotiated trades, ApplID 053: each side reports its half, and the exchange pairs them (3.9.1, 7.2.1). */
import { CANNOT_CANCEL, INVALID } from "./exchange.ts";

export const TRANS = { new: 0, cancel: 1, replace: 2 };
export const REPORT = { rejected: 1, cancelled: 2, unmatched: 100, matched: 101 };

const valid = (fields) =>
  fields.TradeReportTransType === TRANS.new &&
  fields.TradeReportType === 0 &&
  fields.TradeHandlingInstr === "2" &&
  fields.LastPx > 0n &&
  fields.LastQty > 0n &&
  /^[12]$/.test(fields.Side) &&
  /^[123]$/.test(fields.CashMargin) &&
  [fields.ConfirmID, fields.AccountID, fields.CounterpartyPBUID].every((text) => text !== "");

const agree = (a, b) =>
  a.Side !== b.Side &&
  a.PBUID === b.CounterpartyPBUID &&
  b.PBUID === a.CounterpartyPBUID &&
  ["SecurityID", "ConfirmID", "LastPx", "LastQty"].every((name) => a[name] === b[name]);

export class Negotiation {
  halves = new Map();
  waiting = new Set();

  constructor({ bug, publish, nextId }) {
    Object.assign(this, { bug, publish, nextId });
  }

  acknowledge(fields, TrdRptStatus, TradeReportRejectReason = 0) {
    const TrdAckStatus = TradeReportRejectReason === 0 ? 0 : 1;
    this.publish("CaptureAck", { ...fields, TrdAckStatus, TrdRptStatus, TradeReportRejectReason });
  }

  enter(request) {
    const fields = { ...request, TradeID: this.nextId() };
    if (fields.TradeReportTransType === TRANS.cancel) return this.cancel(fields);
    const half = { fields, status: valid(fields) ? REPORT.unmatched : REPORT.rejected };
    this.halves.set(`${fields.SubmittingPBUID}/${fields.TradeReportID}`, half);
    if (half.status === REPORT.rejected) return this.acknowledge(fields, half.status, INVALID);
    this.acknowledge(fields, half.status);
    const other = [...this.waiting].find((waiting) => agree(waiting.fields, fields));
    if (!other) return this.waiting.add(half);
    this.confirm(other);
    this.confirm(half);
    if (this.bug("second-half-stays-unmatched")) half.status = REPORT.unmatched;
  }

  confirm(half) {
    this.waiting.delete(half);
    half.status = REPORT.matched;
    this.publish("Confirmation", { ...half.fields, TradeReportTransType: TRANS.replace });
  }

  cancel(fields) {
    const half = this.halves.get(`${fields.SubmittingPBUID}/${fields.TradeReportRefID}`);
    if (half?.status !== REPORT.unmatched)
      return this.acknowledge(fields, half?.status ?? REPORT.rejected, CANNOT_CANCEL);
    half.status = REPORT.cancelled;
    if (!this.bug("cancelled-half-still-pairs")) this.waiting.delete(half);
    this.acknowledge(fields, half.status);
  }
}
