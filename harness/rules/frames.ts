/** Every frame is well formed, of a type that its sender may send, and numbered in turn. */
import type { FrameEntry } from "../link/transcript.ts";
import { isAnswer } from "../protocols/message.ts";
import { describeFinding, type Finding, type FindingCode } from "../wire/codec.ts";
import { opposite, type Role } from "../wire/schema.ts";
import type { RequirementId } from "./catalogue/index.ts";
import { perConnection, type Bench, type Evidence, type Rule } from "./rule.ts";

const requirementFor: Readonly<Record<FindingCode, RequirementId>> = {
  framing: "frame.layout",
  layout: "frame.layout",
  extension: "frame.layout",
  oversize: "frame.size",
  checksum: "frame.checksum",
  "unknown-type": "frame.type",
  text: "field.text",
  characters: "field.characters",
  value: "field.values",
  unused: "field.unused",
};
const everyFrameTests = [...new Set(Object.values(requirementFor))];

/** Fields of a turned-down request that come back as they were sent, however wrong. */
const ECHOED_WHEN_WRONG = ["BizPbu", "ClOrdID", "OrigClOrdID", "UserInfo"];

export const frameRules: Rule = (bench) => {
  const { check } = bench;
  const nextNumbers = perConnection<Partial<Record<Role, bigint>>>((whole) => (whole ? { gateway: 1n, oms: 1n } : {}));
  const tested = { gateway: false, oms: false };

  return (entry) => {
    const next = nextNumbers(entry);
    if (entry.event === "hole") next[entry.from] = undefined;
    if (entry.event === "garbage") check(requirementOf(entry.finding), entry, false, () => evidenceOf(entry.finding));
    if (entry.event !== "frame") return;
    const { frame, from } = entry;

    if (!tested[from])
      for (const id of everyFrameTests) tested[from] = check(id, entry, true, () => ({ expected: "" }));
    for (const finding of frame.findings) {
      if (!excused(bench, entry, finding))
        check(requirementOf(finding), entry, false, () => evidenceOf(finding, frame.name));
    }
    check("frame.type", entry, frame.decoded.schema?.from !== opposite(from), () => ({
      expected: `a message that the ${from === "oms" ? "OMS" : "gateway"} may send`,
      received: frame.name,
      field: "MsgType",
    }));

    const number = frame.decoded.header["MsgSeqNum"] as number | bigint | undefined;
    if (number === undefined) return;
    const expected = next[from] ?? BigInt(number);
    check("frame.sequence", entry, BigInt(number) === expected, () => ({
      expected: `MsgSeqNum ${expected}`,
      received: `MsgSeqNum ${number} in ${frame.name}`,
      field: "MsgSeqNum",
    }));
    next[from] = BigInt(number) + 1n;
  };
};

function requirementOf({ code, hint }: Finding): RequirementId {
  // A length that is explained by a misbuilt header says nothing about size.
  return code === "oversize" && hint ? "frame.layout" : requirementFor[code];
}

function evidenceOf(finding: Finding, name?: string): Evidence {
  const { field, wanted, hint } = finding;
  const [received = ""] = describeFinding(finding).split("; wanted ");
  return {
    expected: field ? `${field}: ${wanted}` : wanted,
    received: name ? `${received}, in ${name}` : received,
    field,
    hint,
  };
}

function excused({ protocol }: Bench, { frame, from }: FrameEntry, { code, field, hint }: Finding): boolean {
  const { message } = frame;
  // What the other side must ignore, this side may send.
  if (code === "extension") return protocol.ignoresExtensions.fields.includes(opposite(from));
  if (code === "unknown-type") return !hint && protocol.ignoresExtensions.types.includes(opposite(from));
  if (code === "layout" || code === "checksum") return false;
  // The rule on syncs judges the index, and the answer repeats what was asked.
  if (message.kind === "sync") return code === "value" && /Index$/.test(field ?? "");
  if (message.kind === "syncReply") return code !== "text" && /(Pbu|PBU|Index)$/.test(field ?? "");
  if (!isAnswer(message)) return false;

  const turnedDown = message.kind === "refused" || message.kind === "rejected" || message.kind === "cancelRejected";
  const echoed = turnedDown ? [...ECHOED_WHEN_WRONG, ...protocol.trading.echoed] : ["UserInfo"];
  const exempt = [...(code === "text" ? [] : echoed), ...protocol.trading.meaningless(message)];
  return exempt.some((name) => frame.pathOf(name) === field);
}
