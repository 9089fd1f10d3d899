/** Every frame is well formed, of a type that its sender may send, and numbered in turn. */
import { phrase, say, verbatim, type Wording } from "../../base/wording.ts";
import type { FrameEntry } from "../../link/transcript.ts";
import { isAnswer } from "../../protocols/message.ts";
import { basisOf, isWeak } from "../../protocols/wire-protocol.ts";
import { whatWasFound, type Finding, type FindingCode } from "../../wire/codec.ts";
import { opposite, type Role, type Schema } from "../../wire/schema.ts";
import type { RequirementId } from "../../catalogue/index.ts";
import { ofField, perConnection, type RuleContext, type Evidence, type Rule } from "../rule.ts";
import { fieldsWhere, meaninglessFields } from "../../protocols/fields/resolve.ts";
import { cites } from "../../protocols/protocol.ts";
import { Provoked } from "./provoked.ts";

const requirementFor: Readonly<Record<FindingCode, RequirementId>> = {
  framing: "frame.layout",
  layout: "frame.layout",
  extension: "frame.no-extension",
  oversize: "frame.size",
  checksum: "frame.checksum",
  "unknown-type": "frame.type",
  text: "field.text",
  characters: "field.characters",
  value: "field.values",
  unused: "field.unused",
};
const everyFrameTests = [...new Set(Object.values(requirementFor)), "layout.unconfirmed" as const];

/** Fields of a turned-down request that come back as they were sent, however wrong. */
const ECHOED_WHEN_WRONG = ["BizPbu", "ClOrdID"];

export const frameRules: Rule = (context) => {
  const { check } = context;
  const nextNumbers = perConnection<Partial<Record<Role, bigint>>>((whole) => (whole ? { gateway: 1n, oms: 1n } : {}));
  const tested = { gateway: false, oms: false };
  const provoked = new Provoked(context.protocol);

  return (entry) => {
    const next = nextNumbers(entry);
    if (entry.event === "hole") next[entry.from] = undefined;
    if (entry.event === "garbage" && !provoked.excuses(entry, entry.finding))
      check(requirementOf(context, entry.finding), entry, false, () => evidenceOf(entry.finding));
    if (entry.event !== "frame") return;
    const { frame, from } = entry;

    if (from === "oms") provoked.sent(entry);
    if (!tested[from])
      for (const id of everyFrameTests) tested[from] = check(id, entry, true, () => ({ expected: verbatim("") }));
    for (const finding of frame.findings) {
      if (excused(context, entry, finding)) continue;
      const requirement =
        chineseReason(context, entry, finding) ?? requirementOf(context, finding, frame.decoded.schema);
      check(provoked.repeats(entry, finding) ? "order.refuse-values" : requirement, entry, false, () =>
        evidenceOf(finding, frame.name),
      );
    }
    check("frame.type", entry, frame.decoded.schema?.from !== opposite(from), () => ({
      expected:
        from === "oms"
          ? say("a message that the OMS may send", "柜台可以发送的消息")
          : say("a message that the gateway may send", "交易网关可以发送的消息"),
      received: frame.name,
      field: "MsgType",
    }));

    for (const { requirement, flaw } of context.protocol.messageChecks ? frame.verdicts : []) {
      check(requirement as RequirementId, entry, !flaw, () => ({
        expected: ofField(flaw!.field, flaw!.wanted),
        received: phrase("{0} in {1}", "{0}，见 {1}", frame.quote(flaw!.field), frame.name),
        field: flaw!.field,
      }));
    }
    checkNumber(context, entry, next);
  };
};

function checkNumber({ check, protocol }: RuleContext, entry: FrameEntry, next: Partial<Record<Role, bigint>>): void {
  const { frame, from } = entry;
  const { message, decoded } = frame;
  if (decoded.header["MsgSeqNum"] === undefined) return;
  const number = BigInt(decoded.header["MsgSeqNum"] as number | bigint);
  if (protocol.session.lfixt) {
    // A FIX engine's Logon says where both sequences stand, unless it resets them. A reset or a repeat is outside them.
    if (message.kind === "logon" && from === "oms" && next.oms === 1n && message.ResetSeqNumFlag !== "Y") {
      [next.oms, next.gateway] = [number, message.NextExpectedMsgSeqNum || 1n];
    }
    if (message.kind === "sequenceReset") {
      next[from] = message.NewSeqNo;
      return;
    }
    if (decoded.header["PossDupFlag"] === "Y" && number < (next[from] ?? number + 1n)) return;
  }
  const expected = next[from] ?? number;
  check("frame.sequence", entry, number === expected, () => ({
    expected: verbatim(`MsgSeqNum ${expected}`),
    received: phrase("MsgSeqNum {0} in {1}", "MsgSeqNum {0}，见 {1}", number, frame.name),
    field: "MsgSeqNum",
  }));
  next[from] = number + 1n;
}

function requirementOf({ protocol }: RuleContext, finding: Finding, schema?: Schema): RequirementId {
  if (isWeak(basisOf(protocol, schema, finding))) return "layout.unconfirmed";
  // A length that is explained by a misbuilt header says nothing about size.
  const misframed = finding.code === "oversize" && finding.hint;
  return misframed ? "frame.layout" : requirementFor[finding.code];
}

/** A reason in Chinese is for people to read, and costs no order. Undefined for any other finding. */
function chineseReason(
  { protocol }: RuleContext,
  { frame, from }: FrameEntry,
  finding: Finding,
): RequirementId | undefined {
  const chinese = /\p{Script=Han}/u.test(finding.value.en) || finding.wanted.en === "UTF-8";
  if (finding.code !== "text" || !chinese || !finding.field?.endsWith("Text")) return undefined;
  const { kind } = frame.message;
  if (!["logout", "sessionReject", "syncReply"].includes(kind)) return undefined;
  const requirement = kind === "logout" && from === "gateway" ? "logout.text" : "field.characters";
  return cites(protocol, requirement) ? requirement : undefined;
}

function evidenceOf(finding: Finding, name?: Wording): Evidence {
  const { field, wanted, hint } = finding;
  const received = whatWasFound(finding);
  return {
    expected: field ? ofField(field, wanted) : wanted,
    received: name ? phrase("{0}, in {1}", "{0}，见 {1}", received, name) : received,
    field,
    hint,
  };
}

function excused({ protocol }: RuleContext, { frame, from }: FrameEntry, { code, field, hint }: Finding): boolean {
  const { message } = frame;
  // What the other side must ignore, this side may send.
  if (code === "extension") return protocol.ignoresExtensions.fields.includes(opposite(from));
  if (code === "unknown-type") return !hint && protocol.ignoresExtensions.types.includes(opposite(from));
  if (code === "layout" || code === "checksum") return false;
  // The rule on syncs judges the index, and the answer repeats what was asked.
  if (message.kind === "sync") return code === "value" && /Index$/.test(field ?? "");
  if (message.kind === "syncReply") return code !== "text" && /(Pbu|PBU|Index)$/.test(field ?? "");
  if (!isAnswer(message)) return false;

  const anyReject =
    message.kind === "orderReject" || message.kind === "execRejected" || message.kind === "cancelRejected";
  const { fields } = protocol.trading;
  const { schema } = frame.decoded;
  const repeated = fieldsWhere(fields, message, ({ is }) => is === "echo", schema);
  const echoed = anyReject ? [...ECHOED_WHEN_WRONG, ...repeated] : ["UserInfo"];
  const exempt = [...(code === "text" ? [] : echoed), ...meaninglessFields(fields, message, schema)];
  return exempt.some((name) => frame.pathOf(name) === field);
}
