import { BUY, SELL, type Cancel, type NoticeFields, type Order } from "../../protocols/message.ts";
import { requestKey, type Protocol } from "../../protocols/protocol.ts";
import { HANDLING, REPORT_TYPE, TRANS_TYPE } from "../../protocols/szse/trading/families.ts";
import type { Answers, Status } from "../answers.ts";
import type { Stream } from "../report-store.ts";
import type { Resting } from "./book.ts";

interface Capture {
  readonly report: Resting;
  status: Status;
  /** What went to each counterparty. */
  readonly forwarded: readonly NoticeFields[];
  /** Their acceptances, by the id of what each answers. */
  readonly acceptances: Map<string, Resting>;
}

/** A repurchase at maturity cannot be taken back (table 3-5). */
const AT_MATURITY: readonly unknown[] = [1032, 1042];

/**
 * Trade capture reports that are forwarded to their counterparties (SZSE trading 1.32, 7.2.2 to 7.2.4).
 * The gateway's one member is every counterparty.
 */
export class Captures {
  private readonly byKey = new Map<string, Capture>();
  private readonly byForwardedId = new Map<string, Capture>();

  constructor(
    protected readonly protocol: Protocol,
    protected readonly answers: Answers,
  ) {}

  enter(report: Resting): void {
    if (report.order.TradeReportType === REPORT_TYPE.submit) this.open(report);
    else this.answer(report);
  }

  cancel(cancel: Cancel, stream: Stream): void {
    const { answers } = this;
    const capture = this.byKey.get(requestKey(this.protocol, cancel, cancel.OrigClOrdID));
    if (capture?.status !== "accepted") {
      const code = answers.code("cannotCancel", capture ? undefined : "no-such-order");
      stream.append(answers.cancelRejected(cancel, code, capture?.status));
      return;
    }
    capture.status = "cancelled";
    stream.append(answers.cancelled(capture.report, cancel));
    for (const notice of capture.forwarded) this.withdraw(capture, notice);
  }

  protected open(report: Resting): void {
    const { order, stream } = report;
    const sides =
      order.TradeHandlingInstr === HANDLING.claim ? [buyerIn(order), sellerIn(order)] : [otherSideOf(order)];
    const twoParty = order.TradeHandlingInstr === HANDLING.twoParty;
    const forwarded = sides.map((side) => ({
      ...side,
      ClOrdID: this.answers.forwardedId(),
      OrdCnfmID: report.OrdCnfmID,
      TradeReportType: twoParty ? REPORT_TYPE.submit : REPORT_TYPE.forwarded,
    }));
    const status = twoParty && AT_MATURITY.includes(order.TrdType) ? "filled" : "accepted";
    const capture: Capture = { report, status, forwarded, acceptances: new Map() };
    this.byKey.set(report.key, capture);
    if (!twoParty) for (const { ClOrdID } of forwarded) this.byForwardedId.set(ClOrdID, capture);

    stream.append(this.answers.accepted(report));
    if (twoParty) this.confirm([report]);
    for (const notice of forwarded) this.forward(stream, { ...notice, TradeReportTransType: TRANS_TYPE.fresh });
  }

  protected answer(answer: Resting): void {
    const { order, stream } = answer;
    const { TradeReportRefID = "" } = order;
    const capture = this.byForwardedId.get(TradeReportRefID);
    if (capture?.status !== "accepted" || capture.acceptances.has(TradeReportRefID)) {
      stream.append(this.answers.rejected(order, this.answers.code("invalid", "nothing-to-answer")));
      return;
    }
    stream.append(this.answers.accepted(answer));
    if (order.TradeReportType === REPORT_TYPE.decline) return this.decline(capture, TradeReportRefID);

    capture.acceptances.set(TradeReportRefID, answer);
    if (!this.isAgreed(capture)) return;
    capture.status = "filled";
    this.confirm([capture.report, ...capture.acceptances.values()]);
  }

  protected isAgreed({ acceptances, forwarded }: Capture): boolean {
    return acceptances.size === forwarded.length;
  }

  protected decline(capture: Capture, declinedId: string): void {
    const { order, stream, OrdCnfmID } = capture.report;
    capture.status = "cancelled";
    this.forward(stream, {
      ...order,
      ClOrdID: this.answers.forwardedId(),
      OrdCnfmID,
      TradeReportRefID: order.ClOrdID,
      TradeReportTransType: TRANS_TYPE.cancel,
      TradeReportType: REPORT_TYPE.decline,
    });
    for (const notice of capture.forwarded) if (notice.ClOrdID !== declinedId) this.withdraw(capture, notice);
  }

  private withdraw({ report }: Capture, notice: NoticeFields): void {
    const ids = { ClOrdID: this.answers.forwardedId(), TradeReportRefID: notice.ClOrdID };
    this.forward(report.stream, { ...notice, ...ids, TradeReportTransType: TRANS_TYPE.cancel });
  }

  private confirm(parties: readonly Resting[]): void {
    const id = this.answers.tradeId();
    for (const party of parties) {
      const trade = this.answers.trade(party, party.order.Price, party.order.OrderQty, id);
      party.stream.append({ ...trade, TrdMatchID: party.order.TrdMatchID || id });
    }
  }

  private forward(stream: Stream, fields: NoticeFields): void {
    stream.append(this.answers.notice("tradeCapture", fields));
  }
}

/** A request as its counterparty sees it. The sender's account and private text stay with the sender. */
export function otherSideOf(order: Order): NoticeFields {
  return {
    ...order,
    Side: order.Side === BUY ? SELL : BUY,
    Account: "",
    BranchID: "",
    UserInfo: "",
    MemberID: order.CounterpartyMemberID ?? order.MemberID,
    InvestorType: order.CounterpartyInvestorType ?? order.InvestorType,
    InvestorID: order.CounterpartyInvestorID ?? order.InvestorID,
    InvestorName: order.CounterpartyInvestorName,
    TraderCode: order.CounterpartyTraderCode ?? order.TraderCode,
    ...asCounterparty(order),
  };
}

export function asCounterparty(order: Order): NoticeFields {
  return {
    CounterpartyMemberID: order.MemberID,
    CounterpartyInvestorType: order.InvestorType,
    CounterpartyInvestorID: order.InvestorID,
    CounterpartyInvestorName: order.InvestorName,
    CounterpartyTraderCode: order.TraderCode,
  };
}

/** In a report for claim, each party trades with the third party that sent it. */
function submitterIn(order: Order): NoticeFields {
  return {
    Account: "",
    BranchID: "",
    UserInfo: "",
    CounterpartyMemberID: order.SubmittingMemberID,
    CounterpartyInvestorType: order.SubmittingInvestorType,
    CounterpartyInvestorID: order.SubmittingInvestorID,
    CounterpartyInvestorName: order.SubmittingInvestorName,
    CounterpartyTraderCode: order.SubmittingTraderCode,
  };
}

function buyerIn(order: Order): NoticeFields {
  return { ...order, ...submitterIn(order) };
}

function sellerIn(order: Order): NoticeFields {
  const terms = { Price: order.CounterpartyLastPx, OrderQty: order.CounterpartyLastQty, Memo: order.CounterpartyMemo };
  return {
    ...otherSideOf(order),
    ...submitterIn(order),
    ...terms,
    ConfirmID: order.CounterpartyConfirmID || order.ConfirmID,
  };
}
