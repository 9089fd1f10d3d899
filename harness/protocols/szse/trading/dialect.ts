/**
 * The meaning of SZSE's trading messages. Binary has a form of each message for each business, which says what fields
 * that business has. STEP carries the same fields, so both wires are read and written by way of those forms.
 */
import { merged } from "../../../base/merged.ts";
import type { WireMessage } from "../../../wire/codec.ts";
import type { Fields, Schema } from "../../../wire/schema.ts";
import { fieldsOf, isAnswer, isRequest, platformStates } from "../../message.ts";
import type { AnyMessage, Message, MessageKind } from "../../message.ts";
import type { Envelope } from "../../protocol.ts";
import { asMessage, fromWire, wireName, type Draft, type Names } from "../../translate.ts";
import { CAPTURE, familyOf, fixedKinds, flows, kindOf, namesIn, noticeSubjects, ORDERS } from "./families.ts";
import type { Flow } from "./families.ts";
import { CASH, stampsOf, type Form } from "./stamps.ts";

/** How one wire carries a form. */
export interface Carrier {
  /** The wire's fields, side by side under Binary's names. */
  read(message: WireMessage, form: Form): Fields;
  /** `values` has the names of `Message`. Undefined if the wire has no such message. */
  write(form: Form, values: Fields, time: number): Omit<WireMessage, "header"> | undefined;
  /** Where a field lies, by Binary's name. */
  path(message: Pick<WireMessage, "schema" | "fields">, form: Form, name: string): string;
  /** The MsgType of a request, as a refusal spells it. */
  msgTypeOf(request: Pick<Form, "family" | "schema">): string | number;
}

/** What an order that leaves these out has (STEP table 4-1). */
const NO_LIMITS = { TimeInForce: "0", MaxPriceLevels: 0, MinQty: 0n };

/** OrdStatus by TrdRptStatus. */
const captureStatuses = new Map<unknown, string>([
  [CAPTURE.matched, "2"],
  [CAPTURE.cancelled, "4"],
  [CAPTURE.rejected, "8"],
]);

const familiesByKind = new Map([...fixedKinds].map(([family, kind]) => [kind, family]));
const familiesBySubject = new Map([...noticeSubjects].map(([family, subject]) => [subject, family]));

export class TradingDialect {
  /** By family, then by ApplID. The family's first form is under the empty ApplID too. */
  private readonly forms = new Map<string, Map<unknown, Form>>();
  private readonly families = new WeakMap<Schema, string>();
  private readonly flows = new Map<unknown, Flow>();

  constructor(
    binarySchemas: readonly Schema[],
    private readonly carrier: Carrier,
  ) {
    for (const schema of binarySchemas) {
      const family = familyOf(schema);
      const form = { family, schema, names: namesIn(family) };
      const byApplId = this.forms.get(family) ?? new Map<unknown, Form>([["", form]]);
      this.forms.set(family, byApplId);
      const flow = flows.find(({ request }) => request === family);
      for (const id of schema.when?.["ApplID"] ?? []) {
        byApplId.set(id, form);
        if (flow) this.flows.set(id, flow);
      }
    }
  }

  /** The form in which a business's requests go. One for no known business goes as a cash order, to be refused. */
  requestForm(BizID: string): Form {
    return this.formOf(this.flowOf(BizID).request, BizID);
  }

  formFor({ schema, fields }: Pick<WireMessage, "schema" | "fields">): Form {
    let family = this.families.get(schema);
    if (family === undefined) {
      family = familyOf(schema);
      this.families.set(schema, family);
    }
    return this.formOf(family, fields["ApplID"]);
  }

  read(wire: WireMessage, sequence?: bigint): Message {
    const form = this.formFor(wire);
    const kind = kindOf(form.family, wire.fields);
    if (!kind) return { kind: "unread" };

    const draft = fromWire(this.carrier.read(wire, form), form.names);
    const { layout } = form.schema;
    if ("CashMargin" in layout) draft["CreditTag"] = draft["CreditTag"] === CASH ? "" : (draft["CreditTag"] ?? "");
    if ("MaxPriceLevels" in layout) for (const [name, none] of Object.entries(NO_LIMITS)) draft[name] ??= none;
    if (typeof draft["ValidationCode"] === "number") draft["ValidationCode"] = String(draft["ValidationCode"]);
    if (wire.schema.from === "oms") {
      draft["RefSeqNum"] = sequence;
      draft["RefMsgType"] = this.carrier.msgTypeOf({ family: form.family, schema: wire.schema });
    }
    if (form.family === "TradeCaptureAck") draft["OrdStatus"] = captureStatuses.get(draft["TrdRptStatus"]) ?? "0";
    if ("TradeReportRefID" in layout && !namesItsTarget(kind)) {
      draft["TradeReportRefID"] = draft["OrigClOrdID"];
      draft["OrigClOrdID"] = undefined;
    }
    completeKind(kind, form, draft);
    return asMessage(kind, draft);
  }

  write(message: Message, { now }: Envelope): Omit<WireMessage, "header"> | undefined {
    const fields = fieldsOf(message);
    const family = this.familyFor(message);
    if (family === undefined) return undefined;

    const form = this.formOf(family, fields.BizID);
    const refused = message.kind === "orderReject" ? this.refusedType(fields) : undefined;
    const values = merged(message, stampsOf(message, form, this.flowOf(fields.BizID), refused));
    return this.carrier.write(form, values, message.time ?? now);
  }

  path(wire: Pick<WireMessage, "schema" | "fields">, name: string): string {
    const form = this.formFor(wire);
    const { layout } = form.schema;
    const derivedFrom: Names = {
      State: "PlatformState",
      CxlQty: "CumQty",
      OrdStatus: "TrdRptStatus" in layout ? "TrdRptStatus" : "OrdStatus",
      CxlRejReason: "CxlRejReason" in layout ? "CxlRejReason" : "OrdRejReason",
    };
    return this.carrier.path(wire, form, wireName(layout, form.names, derivedFrom[name] ?? name));
  }

  private flowOf(BizID: string | undefined): Flow {
    return this.flows.get(BizID) ?? ORDERS;
  }

  private formOf(family: string, ApplID: unknown): Form {
    const byApplId = this.forms.get(family);
    const form = byApplId?.get(ApplID) ?? byApplId?.get("");
    if (!form) throw new RangeError(`Binary has no form of ${family}`);
    return form;
  }

  private familyFor(message: Message): string | undefined {
    if (message.kind === "notice") return familiesBySubject.get(message.subject) ?? "UnknownReport";
    if (message.kind === "orderReject" || !(isRequest(message) || isAnswer(message))) {
      return familiesByKind.get(message.kind);
    }
    const { request, response, trade = "TradeReport", transType } = this.flowOf(message.BizID);
    switch (message.kind) {
      case "trade":
        return trade;
      case "cancel":
        return transType ? request : "OrderCancelRequest";
      case "cancelRejected":
        return transType ? response : "CancelReject";
      case "cancelled":
        // A quote that leaves the book is reported as an order is (Binary table 4-30).
        return request === "Quote" ? ORDERS.response : response;
      default:
        return isRequest(message) ? request : response;
    }
  }

  private refusedType({ BizID = "", OrigClOrdID, RefMsgType, ClOrdID }: AnyMessage): string | number {
    if (RefMsgType !== undefined) return RefMsgType;
    // Only a sync has neither.
    if (BizID === "" && ClOrdID === "") return this.carrier.msgTypeOf(this.formOf("ReportSynchronization", ""));
    const ownCancel = OrigClOrdID && !this.flowOf(BizID).transType;
    return this.carrier.msgTypeOf(ownCancel ? this.formOf("OrderCancelRequest", "") : this.requestForm(BizID));
  }
}

/** A trade capture report's reference is to what it cancels, or else to the forwarded report that it answers. */
function namesItsTarget(kind: MessageKind): boolean {
  return kind === "cancel" || kind === "cancelled" || kind === "cancelRejected";
}

/** What a kind has that no one field of the wire says. */
function completeKind(kind: MessageKind, { family }: Form, draft: Draft): void {
  const { OrderQty = 0n, CumQty } = draft;
  switch (kind) {
    case "cancelRejected":
      draft["CxlRejReason"] ??= draft["OrdRejReason"];
      break;
    case "cancelled":
      if (typeof OrderQty === "bigint" && typeof CumQty === "bigint") draft["CxlQty"] = OrderQty - CumQty;
      break;
    case "notice":
      draft["subject"] = noticeSubjects.get(family) ?? "quoteRequest";
      break;
    case "platformState":
      draft["State"] = platformStates[Number(draft["PlatformState"])];
      break;
    case "streamInfo":
      draft["Pbus"] = [{ Pbu: "" }];
      break;
    case "sync":
      draft["Groups"] ??= [{ BeginReportIndex: draft["BeginReportIndex"] }];
      break;
  }
}
