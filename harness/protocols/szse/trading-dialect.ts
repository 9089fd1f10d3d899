/** The meaning of SZSE's trading messages. Binary and STEP have the same messages, and differ only in a `Syntax`. */
import { merged } from "../../base/merged.ts";
import type { WireMessage } from "../../wire/codec.ts";
import { selects, type Fields, type Schema } from "../../wire/schema.ts";
import {
  fieldsOf,
  isAnswer,
  isReport,
  isRequest,
  platformStates,
  type Answer,
  type Message,
  type OtherName,
  type Request,
} from "../message.ts";
import type { Envelope } from "../protocol.ts";
import { asMessage, kindsBy, toWire, fromWire, wireName, type Draft, type Names } from "../translate.ts";
import { unpartitionedName } from "./report-layouts.ts";

type Kind = Message["kind"];

export interface Syntax {
  readonly names: Names;
  /** Brings the fields that lie in groups up beside the rest. */
  flatten(draft: Draft): void;
  /** The groups and stamps of an outgoing message. */
  dress(message: Message, family: string, time: number): Fields;
}

const shared: Names = {
  ApplID: "BizID",
  PartitionNo: "SetID",
  OrderID: "OrdCnfmID",
  CashMargin: "CreditTag",
  BusinessRejectRefID: "ClOrdID",
  BusinessRejectReason: "OrdRejReason",
  QuoteMsgID: "ClOrdID",
  QuoteRejectReason: "OrdRejReason",
  IOIID: "ClOrdID",
  IOIRefID: "OrigClOrdID",
  IOIQty: "OrderQty",
  QuoteRespID: "OrdCnfmID",
  TradeReportID: "ClOrdID",
  TradeReportRefID: "OrigClOrdID",
  TradeReportRejectReason: "OrdRejReason",
  TradeID: "OrdCnfmID",
};

/** The names that one family of schemas alone has. A family is a schema's name up to its first dot. */
const own: Readonly<Record<string, Names>> = {
  TradeReport: { ExecID: "TrdCnfmID" },
  TradeConfirmation: { ExecID: "TrdCnfmID" },
  TradeCaptureReport: { LastPx: "Price", LastQty: "OrderQty" },
  TradeCaptureAck: { LastPx: "Price", LastQty: "OrderQty" },
  ReportSynchronization: { Partitions: "Groups", ReportIndex: "BeginReportIndex" },
  ReportFinished: { ReportIndex: "EndReportIndex" },
  PlatformInfo: { Partitions: "Sets" },
};

/** Each request with its response. Only an order has a cancel of its own; the others say so in a field. */
const flows: readonly { request: string; response: string; cancel?: Fields; fresh?: Fields }[] = [
  { request: "NewOrder", response: "OrderResponse" },
  { request: "Quote", response: "QuoteStatusReport" },
  { request: "IOI", response: "IOIResponse", fresh: { IOITransType: "N" }, cancel: { IOITransType: "C" } },
  {
    request: "TradeCaptureReport",
    response: "TradeCaptureAck",
    fresh: { TradeReportTransType: 0 },
    cancel: { TradeReportTransType: 1 },
  },
  {
    request: "Designation",
    response: "DesignationReport",
    fresh: { DesignationTransType: 1 },
    cancel: { DesignationTransType: 3 },
  },
  { request: "Vote", response: "VoteReport" },
  { request: "PasswordService", response: "PasswordServiceReport" },
];

const fixedKinds: Readonly<Record<string, Kind>> = {
  OrderCancelRequest: "cancel",
  CancelReject: "cancelRejected",
  TradeReport: "trade",
  TradeConfirmation: "trade",
  BusinessReject: "orderReject",
  ReportSynchronization: "sync",
  PlatformStateInfo: "platformState",
  ReportFinished: "endOfStream",
  PlatformInfo: "streamInfo",
};

const execTypes: Readonly<Partial<Record<Kind, string>>> = {
  accepted: "0",
  cancelled: "4",
  execRejected: "8",
  cancelRejected: "8",
  trade: "F",
};
const outcomes = kindsBy({ accepted: "0", cancelled: "4", execRejected: "8" });
/** TrdRptStatus by OrdStatus (5.5). */
const captureStatuses: Readonly<Record<string, number>> = { 0: 100, 2: 101, 4: 2, 8: 1 };
/** CashMargin of an order that is not on credit (4.2.8). */
const CASH = "1";

const isUnpartitioned = ({ name }: Schema): boolean => name.endsWith(unpartitionedName(""));
const familyOf = ({ name }: Schema): string => name.replace(/\..*/, "");

function kindOf(family: string, fields: Fields): Kind | undefined {
  const flow = flows.find(({ request, response }) => family === request || family === response);
  if (!flow) return fixedKinds[family];
  const cancels =
    flow.cancel !== undefined && Object.entries(flow.cancel).every(([name, value]) => fields[name] === value);
  if (family === flow.request) return cancels ? "cancel" : "order";
  if (family === "QuoteStatusReport") return fields["QuoteStatus"] === 5 ? "execRejected" : "accepted";
  const byCapture =
    fields["TrdAckStatus"] !== 0
      ? "execRejected"
      : fields["TrdRptStatus"] === captureStatuses[4] || cancels
        ? "cancelled"
        : "accepted";
  const outcome = family === "TradeCaptureAck" ? byCapture : outcomes.get(fields["ExecType"]);
  return cancels && outcome === "execRejected" ? "cancelRejected" : cancels && outcome ? "cancelled" : outcome;
}

function familyIn({ request, response, cancel }: (typeof flows)[number], message: Message): string {
  if (message.kind === "trade") return request === "TradeCaptureReport" ? "TradeConfirmation" : "TradeReport";
  if (message.kind === "cancel" && !cancel) return "OrderCancelRequest";
  if (message.kind === "cancelRejected" && !cancel) return "CancelReject";
  return isRequest(message) ? request : response;
}

export class TradingDialect {
  private readonly families = new Map<string, Schema[]>();
  private readonly names = new Map<string, Names>();

  constructor(
    schemas: readonly Schema[],
    private readonly syntax: Syntax,
  ) {
    // Today's layout goes first in each family, so that it is the one found.
    for (const schema of schemas.toSorted((a, b) => Number(isUnpartitioned(a)) - Number(isUnpartitioned(b)))) {
      const family = familyOf(schema);
      this.families.set(family, [...(this.families.get(family) ?? []), schema]);
      this.names.set(family, { ...shared, ...syntax.names, ...own[family] });
    }
  }

  /** The schema in which a business's requests go. */
  requestSchema(BizID: string): Schema | undefined {
    return flows.map(({ request }) => this.schemaOf(request, { ApplID: BizID })).find((schema) => schema);
  }

  read({ schema, fields }: WireMessage, sequence?: bigint): Message {
    const family = familyOf(schema);
    const kind = kindOf(family, fields);
    if (!kind)
      return family in fixedKinds || "ExecType" in fields
        ? { kind: "unread" }
        : { ...fields, kind: "other", name: schema.name as OtherName };
    const draft = fromWire(fields, this.names.get(family)!);
    this.syntax.flatten(draft);
    if ("CashMargin" in schema.layout)
      draft["CreditTag"] = draft["CreditTag"] === CASH ? "" : (draft["CreditTag"] ?? "");
    if ("MaxPriceLevels" in schema.layout) for (const [name, none] of Object.entries(NO_LIMITS)) draft[name] ??= none;
    if (schema.from === "oms") draft["RefSeqNum"] = sequence;
    if (family === "TradeCaptureAck")
      draft["OrdStatus"] =
        Object.keys(captureStatuses).find((status) => captureStatuses[status] === fields["TrdRptStatus"]) ?? "0";

    if (kind === "cancelRejected") draft["CxlRejReason"] ??= draft["OrdRejReason"];
    if (kind === "cancelled" && typeof fields["CumQty"] === "bigint")
      draft["CxlQty"] = ((draft["OrderQty"] as bigint | undefined) ?? 0n) - fields["CumQty"];
    if (kind === "platformState")
      draft["State"] = platformStates[(fields["PlatformState"] ?? fields["PlatformStatus"]) as number];
    if (kind === "streamInfo") draft["Pbus"] = [{ Pbu: "" }];
    if (kind === "sync") draft["Groups"] ??= [{ BeginReportIndex: draft["BeginReportIndex"] }];
    return asMessage(kind, draft);
  }

  write(message: Message, { now }: Envelope): Omit<WireMessage, "header"> | undefined {
    const schema = this.schemaFor(message);
    if (!schema) return undefined;
    const family = familyOf(schema);
    const whole: Fields = merged(message, {
      PlatformID: fieldsOf(message).PlatformID ?? 1,
      ...(message.kind === "sync" && message.Groups[0]),
      ...(message.kind === "platformState" && {
        PlatformState: platformStates.indexOf(message.State),
        PlatformStatus: platformStates.indexOf(message.State),
      }),
      ...((isRequest(message) || isAnswer(message)) && this.businessFields(message, family)),
      ...this.syntax.dress(message, family, message.time ?? now),
    });
    return { schema, fields: toWire(schema.layout, whole, this.names.get(family)!) };
  }

  path({ schema }: { readonly schema: Schema }, name: string): string {
    const names = { ...this.names.get(familyOf(schema)), PlatformState: "State", PlatformStatus: "State" };
    return wireName(
      schema.layout,
      names,
      name === "CxlQty" ? "CumQty" : name === "OrdStatus" && "TrdRptStatus" in schema.layout ? "TrdRptStatus" : name,
    );
  }

  private businessFields(message: Request | Answer, family: string): Fields {
    const { kind, BizID, BizPbu } = message;
    const { OrigClOrdID } = fieldsOf(message);
    const flow = flows.find(({ request, response }) => family === request || family === response);
    const anyReject = kind === "execRejected" || kind === "cancelRejected";
    const ofCancel = kind === "cancel" || kind === "cancelRejected" || (kind === "cancelled" && OrigClOrdID !== "");
    // Unique in the day, and the same when it is sent again.
    const ExecID = isReport(message) ? `${message.SetID}${String(message.ReportIndex).padStart(12, "0")}` : undefined;
    return {
      ...(ofCancel ? flow?.cancel : flow?.fresh),
      SecurityIDSource: "102",
      ReportingPBUID: BizPbu,
      PBUID: BizPbu,
      CounterpartyPBUID: message["CounterpartyPBUID"] ?? BizPbu,
      ExecType: execTypes[kind],
      ExecID,
      TrdCnfmID: ExecID,
      CreditTag: message["CreditTag"] || CASH,
      OrdRejReason: fieldsOf(message).OrdRejReason ?? fieldsOf(message).CxlRejReason,
      QuoteStatus: anyReject ? 5 : 0,
      TrdAckStatus: anyReject ? 1 : 0,
      TrdRptStatus: captureStatuses[fieldsOf(message).OrdStatus as string],
      QuoteRespType: 2,
      ...(family === "TradeConfirmation" && { TradeReportTransType: 2 }),
      ...(kind === "orderReject" && {
        RefMsgType: (OrigClOrdID
          ? this.families.get("OrderCancelRequest")![0]
          : (this.requestSchema(BizID) ?? this.families.get("NewOrder")![0]))!.msgType,
      }),
    };
  }

  private schemaFor(message: Message): Schema | undefined {
    const { kind } = message;
    const partitioned =
      (kind === "sync"
        ? message.Groups[0]?.SetID
        : kind === "streamInfo"
          ? message.Sets[0]?.SetID
          : fieldsOf(message).SetID) !== "";
    const schema = kind === "other" ? this.families.get(message.name)?.[0] : this.partitionedSchemaFor(message);
    if (partitioned || !schema) return schema;
    return this.families.get(familyOf(schema))!.find(({ name }) => name === unpartitionedName(schema.name));
  }

  private partitionedSchemaFor(message: Message): Schema | undefined {
    const { kind, BizID: ApplID } = fieldsOf(message);
    if (!isRequest(message) && !isReport(message)) {
      return this.families.get(Object.keys(fixedKinds).find((family) => fixedKinds[family] === kind) ?? "")?.[0];
    }
    // An order for no known business goes as a cash order does, so that it can be refused.
    const request = this.requestSchema(ApplID as string);
    const flow = flows.find((candidate) => request && candidate.request === familyOf(request)) ?? flows[0]!;
    const family = familyIn(flow, message);
    return this.schemaOf(family, { ApplID, ExecType: execTypes[kind] }) ?? this.families.get(family)![0];
  }

  private schemaOf(family: string, fields: Fields): Schema | undefined {
    return this.families.get(family)?.find((schema) => selects(schema, fields));
  }
}

/** What an order that leaves these out has (4.2.3). */
const NO_LIMITS = { TimeInForce: "0", MaxPriceLevels: 0, MinQty: 0n };
