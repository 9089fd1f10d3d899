/** The fields that SZSE's businesses add to a request and to a report, from its data dictionary. */
import type { FieldsOf } from "../../wire/schema.ts";
import type { FieldsOn } from "./dictionary/layouts.ts";

type Dictionary = FieldsOf<FieldsOn<"binary">>;
type Named<Name extends keyof Dictionary> = Pick<Dictionary, Name>;
type Entries<Name extends keyof Dictionary> = readonly Named<Name>[];

/** `Message` has other names for these, or works them out. */
type Renamed =
  | ("ApplID" | "SubmittingPBUID" | "AccountID" | "PartitionNo" | "OrderID" | "CashMargin" | "TradeDate" | "TradeID")
  | ("QuoteMsgID" | "IOIID" | "IOIRefID" | "IOIQty" | "TradeReportID" | "TransactTime" | "RefSeqNum" | "ExecType")
  | `${"Business" | "Quote" | "QuoteRequest" | "TradeReport"}RejectReason`
  | ("BusinessRejectRefID" | "OrdRejReason" | "CxlRejReason" | "OrigClOrdID" | "ReportIndex" | "RefMsgType");
type OfPlatform = Extract<
  keyof Dictionary,
  `${"Platform" | "TradSes" | "TradingSession" | "Market" | "Filler"}${string}`
>;
type InGroups =
  Extract<keyof Dictionary, `${"Leg" | "Underlying" | "Delivery" | "Margin"}${string}`> | Quoted | "BasketID";
type Quoted = "QuotePrice" | "QuoteQty";
/** Text, though Binary has it as bytes or as a number. */
type AsText = "MemoEx" | "SupplementaryAgreement" | "IMCRejectText" | "ValidationCode";
type Reported =
  | (
      | "ExecID"
      | "OrdStatus"
      | "LastPx"
      | "LastQty"
      | "LeavesQty"
      | "CumQty"
      | "ReportingPBUID"
      | "InsufficientSecurityID"
    )
  | ("TrdAckStatus" | "TrdRptStatus" | "QuoteStatus" | "QuoteRequestStatus" | "QuoteRequestType")
  | Exclude<Extract<keyof Dictionary, `${string}RejectText`>, AsText>;

export type ShenzhenRequestValues = Omit<Dictionary, Renamed | OfPlatform | InGroups | AsText | Reported> &
  Record<Exclude<AsText, "IMCRejectText">, string> & {
    OrdCnfmID: string;
    /** The TradeDate of a bidding. */
    BidDate: number;
    Accounts: readonly (Named<"MarketID" | "PBUID"> & { Account: string })[];
    Baskets: Entries<"BasketID">;
    Counterparties: Entries<`Counterparty${"MemberID" | "InvestorType" | "InvestorID" | "InvestorName" | "TraderCode"}`>;
    CounterpartyPBUs: Entries<"CounterpartyPBUID">;
    Legs: Entries<Extract<InGroups, `Leg${string}`>>;
    Quotes: Entries<"QuoteID" | Quoted>;
    Securities: Entries<Extract<InGroups, `${"Underlying" | "Delivery"}${string}`> | "SubstCash">;
  };

export type ShenzhenReportValues = Named<Reported> & {
  IMCRejectText: string;
  RefMsgType: string | number;
  MarginItems: Entries<"MarginItem" | "MarginAmount">;
};

export type TradingSessionValues = Named<Extract<OfPlatform, `${"TradSes" | "TradingSession" | "Market"}${string}`>>;
