/** Under LFIXT every message names its session, and the gateway starts no repair of its own. */
import type { Fields, Role } from "../../wire/schema.ts";
import { perConnection, type Rule } from "../rule.ts";

interface Session {
  whole: boolean;
  readonly logonHeaders: Partial<Record<Role, Fields>>;
  resendRequests: number;
}

const NEVER_STARTED = ["testRequest", "resendRequest"];

export const stepRules: Rule = ({ check, protocol }) => {
  const { lfixt } = protocol.session;
  if (!lfixt) return () => undefined;
  const sessions = perConnection<Session>((whole) => ({ whole, logonHeaders: {}, resendRequests: 0 }));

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
        expected: `${frame.show(field!, logon[field!])}, as in its Logon`,
        received: `${frame.show(field!, decoded.header[field!])} in ${frame.name}`,
        field,
      }));
    }

    const { kind } = message;
    if (from === "oms") {
      if (kind === "resendRequest") session.resendRequests++;
      return;
    }
    const unasked = kind === "sequenceReset" && session.resendRequests <= 0 && session.whole;
    if (kind === "sequenceReset") session.resendRequests--;
    const started = unasked || NEVER_STARTED.includes(kind) || (kind === "sessionReject" && !lfixt.rejects);
    check("step.passive", entry, !started, () => ({ expected: `no ${frame.name} of its own` }));
  };
};
