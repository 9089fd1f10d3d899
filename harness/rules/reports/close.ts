/** A stream ends at the close, and not while orders are still being taken. */
import { say } from "../../base/wording.ts";
import type { FrameEntry } from "../../link/transcript.ts";
import { perConnection, type Rule } from "../rule.ts";

interface Session {
  open: boolean;
  /** The first end of stream since the platform was said to be open. */
  end?: FrameEntry;
  /** The latest order sent after that end. */
  ClOrdID?: string;
}

/** The end may overtake the notice of the close, so only an order that is accepted after it shows it to be early. */
export const closeRules: Rule = ({ check }) => {
  const sessions = perConnection<Session>(() => ({ open: false }));
  return (entry) => {
    const session = sessions(entry);
    if (entry.event !== "frame") return;
    const { message } = entry.frame;
    const { end } = session;

    if (message.kind === "platformState") session.open = message.State === "Open";
    if (message.kind === "endOfStream" && session.open) session.end ??= entry;
    if (message.kind === "order" && end) session.ClOrdID = message.ClOrdID;
    const early = end !== undefined && message.kind === "accepted" && message.ClOrdID === session.ClOrdID;
    if (!early && message.kind !== "endOfStream") return;
    check("end.at-close", end ?? entry, !early, () => ({
      expected: say("no end of stream while the platform takes orders", "平台仍接受申报时，不发送回报流结束消息"),
    }));
  };
};
