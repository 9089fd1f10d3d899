import { printable, shorten } from "../base/printable.ts";
import { joined, phrase, say, verbatim, type Wording } from "../base/wording.ts";
import type { Message } from "../protocols/message.ts";
import type { Protocol } from "../protocols/protocol.ts";
import { valueWording } from "../protocols/value-names/index.ts";
import type { Decoded, Finding, Span } from "../wire/codec.ts";
import { inspect } from "../wire/inspect.ts";

import { isScalar, type Field, type Fields, type Role, type Value } from "../wire/schema.ts";

/** What is worth saying about a message in a line, where it has them. */
const HEADLINE = [
  "SessionStatus",
  "State",
  "HeartBtInt",
  "ExecType",
  "ClOrdID",
  "OrigClOrdID",
  "OrdRejReason",
  "CxlRejReason",
  "LastQty",
  "LastPx",
  "SetID",
  "ReportIndex",
  "EndReportIndex",
  "Text",
];

interface Verdict {
  readonly requirement: string;
  readonly flaw?: { readonly field: string; readonly wanted: Wording };
}

/** One frame as it crossed the wire: its bytes, its fields, and its meaning. */
export class Frame {
  readonly decoded: Decoded;
  readonly message: Message;
  private inspected: readonly Finding[] | undefined;

  constructor(
    readonly protocol: Protocol,
    readonly bytes: Buffer,
    /** It tells a request from its response, where the two share a layout. */
    private readonly from?: Role,
  ) {
    this.decoded = protocol.codec.decode(bytes);
    const { schema, header, fields } = this.decoded;
    const unknown = schema || from === "oms" ? undefined : protocol.dialect.readUnknown?.(bytes);
    this.message =
      schema && fields ? protocol.dialect.read({ schema, header, fields }, from) : (unknown ?? { kind: "unread" });
  }

  /** On framing, layout and values. */
  get findings(): readonly Finding[] {
    this.inspected ??= inspect(this.protocol.codec, this.bytes, this.decoded);
    return this.inspected;
  }

  /** What each of the protocol's statements about such a message makes of it. */
  get verdicts(): Verdict[] {
    const { schema, header, fields } = this.decoded;
    const { messageChecks } = this.protocol;
    const verdicts: Verdict[] = [];
    if (!schema || !fields || !messageChecks) return verdicts;
    const wire = { schema, header, fields };
    for (const check of messageChecks) {
      const verdict = check.judge(wire, this.message, this.from);
      if (verdict !== undefined)
        verdicts.push({ requirement: check.requirement, flaw: verdict === true ? undefined : verdict });
    }
    return verdicts;
  }

  get name(): Wording {
    const { schema, msgType } = this.decoded;
    if (schema) return verbatim(schema.name);
    const type = printable(shorten(msgType, 20));
    return say(`a message of type ${type}`, `类型为 ${type} 的消息`);
  }

  /** The wire path of a field of `message`. */
  pathOf(name: string): string {
    const { schema, fields } = this.decoded;
    return schema && fields ? this.protocol.dialect.path({ schema, fields }, name) : name;
  }

  /** Where a field of `message`, or a wire path, lies. */
  spanOf(name: string): Span | undefined {
    const path = this.pathOf(name);
    return this.protocol.codec.spans(this.bytes).find((span) => span.path === path);
  }

  /** A field under its wire name, with a value (its own, by default) as that field would show it: `Price 10.00000`. */
  show(name: string, value: Value | undefined = (this.message as Fields)[name]): Wording {
    const span = this.spanOf(name);
    const label = span?.path.replace(/^.*\./, "").replace(/^PartyID$/, name) ?? name;
    if (value === undefined) return say(`${label} absent`, `${label} 缺失`);
    return phrase("{0} {1}", "{0} {1}", label, showAs(span?.field, value));
  }

  /** A wire field's bytes as text, for one that `message` does not hold. */
  quote(path: string): Wording {
    const span = this.spanOf(path);
    if (!span) return say(`no ${path}`, `缺少 ${path}`);
    const binary = span.field.tag === undefined && span.field.kind !== "text";
    const bytes = this.bytes.subarray(span.offset, span.offset + span.length);
    const value = binary
      ? BigInt(`0x0${bytes.toString("hex")}`)
      : `"${printable(shorten(bytes.toString().trimEnd()))}"`;
    return verbatim(`${path} ${value}`);
  }

  /** `ExecutionReport, ExecType "0" (accepted), ClOrdID "K3F0000007"` */
  describe(): Wording {
    const fields: Fields = this.message;
    const telling = HEADLINE.filter((name) => fields[name] || (name === "SessionStatus" && fields[name] === 0));
    return joined([this.name, ...telling.map((name) => this.show(name))]);
  }
}

function showAs(field: Field | undefined, value: Value): Wording {
  const fits = field && isScalar(field) && (field.kind !== "decimal" || typeof value === "bigint");
  if (fits) return valueWording(field, value);
  return typeof value === "object" ? say("(a list)", "（列表）") : verbatim(printable(shorten(String(value))));
}
