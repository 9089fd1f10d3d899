/** Under LFIXT every message names its session, and the gateway starts no repair of its own. */
import { phrase, say } from "../../base/wording.ts";
import type { FrameEntry } from "../../link/transcript.ts";
import { opposite, type Fields, type Role } from "../../wire/schema.ts";
import { perConnection, type Rule, type RuleContext } from "../rule.ts";

interface Session {
  whole: boolean;
  readonly logonHeaders: Partial<Record<Role, Fields>>;
  resendRequests: number;
  /** The TestReqIDs that each side has yet to answer. */
  readonly owed: Record<Role, (string | undefined)[]>;
  /** The numbers of the OMS's latest messages that had something wrong with them. */
  flawed: unknown[];
}

const NEVER_STARTED = ["testRequest", "resendRequest"];
const MOST_KEPT = 1000;

export const stepRules: Rule = ({ check, protocol }) => {
  const { lfixt } = protocol.session;
  if (!lfixt) return () => undefined;
  const sessions = perConnection<Session>((whole) => ({
    whole,
    logonHeaders: {},
    resendRequests: 0,
    owed: { gateway: [], oms: [] },
    flawed: [],
  }));

  return (entry) => {
    const session = sessions(entry);
    if (entry.event === "hole") session.whole = false;
    if (entry.event !== "frame") return;
    const { from, frame } = entry;
    const { message, decoded } = frame;

    if (message.kind === "logon") session.logonHeaders[from] ??= decoded.header;
    const logon = session.logonHeaders[from];
    const field = ["SenderCompID", "TargetCompID"].find((name) => decoded.header[name] !== logon?.[name]);
    if (logon) {
      check("step.comp-ids", entry, !field, () => ({
        expected: phrase("{0}, as in its Logon", "{0}，与其 Logon 一致", frame.show(field!, logon[field!])),
        received: phrase("{0} in {1}", "{0}，见 {1}", frame.show(field!, decoded.header[field!]), frame.name),
        field,
      }));
    }

    const { kind } = message;
    checkTestReqId(check, entry, session);
    if (from === "oms") {
      const flawed = frame.findings.length > 0 || frame.verdicts.some(({ flaw }) => flaw);
      if (flawed) session.flawed = [...session.flawed.slice(-MOST_KEPT), decoded.header["MsgSeqNum"]];
      if (kind === "resendRequest") session.resendRequests++;
      return;
    }
    const unasked = kind === "sequenceReset" && session.resendRequests <= 0 && session.whole;
    if (kind === "sequenceReset") session.resendRequests--;
    // A gateway that starts no Reject may still answer a malformed message with one.
    const groundless = kind === "sessionReject" && session.whole && !session.flawed.includes(message.RefSeqNum);
    const started = unasked || NEVER_STARTED.includes(kind) || (groundless && !lfixt.rejects);
    check("step.passive", entry, !started, () => ({
      expected: phrase("no {0} of its own", "不主动发送 {0}", frame.name),
    }));
  };
};

function checkTestReqId(check: RuleContext["check"], entry: FrameEntry, { owed, whole }: Session): void {
  const { from, frame } = entry;
  const { message } = frame;
  if (message.kind === "testRequest")
    owed[opposite(from)] = [...owed[opposite(from)].slice(-MOST_KEPT), message.TestReqID];
  if (message.kind !== "heartbeat" || !whole) return;
  const at = owed[from].indexOf(message.TestReqID);
  if (at >= 0) owed[from].splice(at, 1);
  check("step.heartbeat-id", entry, !message.TestReqID || at >= 0, () => ({
    expected: say("no TestReqID, or that of an unanswered TestRequest", "不含 TestReqID，或与尚未响应的测试请求相同"),
    field: "TestReqID",
  }));
}
