/** Faults of a market-data gateway's resend session. */
import type { Frame } from "../../../link/frame.ts";
import { STATUS, type Item } from "../../../protocols/szse-md/messages.ts";
import { summaryOf } from "../../market-data/announcements.ts";
import { sampleSnapshot } from "../../market-data/samples.ts";
import { altersInbound, altersOutbound, fault, intercepts } from "../mutations.ts";
import { overrideMethod, type Fault, type Mutation } from "../mutations.ts";
import { answers, holding } from "./mutations.ts";

/** Ticks are resent rightly until a session has logged on again. */
const restampsAfterReconnect: Mutation = (parts) => {
  let logons = 0;
  const counting = altersOutbound("logon", () => {
    logons++;
    return false;
  });
  const restamping = answers((answer) => answer.map((item) => (logons > 2 ? restamped(item) : item)));
  return restamping(counting(parts));
};

function restamped(item: Item): Item {
  return "TransactTime" in item ? { ...item, TransactTime: 20_200_102_093_000_000n } : item;
}

const latestFirst: Mutation = intercepts((_, { clock }) => {
  const waiting: Frame[] = [];
  return {
    receive(frame, listener) {
      if (!holding("resend")(frame)) return listener.frame(frame);
      waiting.push(frame);
      clock.after(1, () => listener.frame(waiting.pop()!));
    },
  };
});

export const resendFaults: readonly Fault[] = [
  fault(
    "restamps-resent-ticks",
    "resend.ticks",
    answers((answer) => answer.map(restamped)),
  ),
  fault(
    "leaves-out-last-tick",
    "resend.ticks",
    answers((answer) => answer.filter((_, at) => at !== answer.length - 2)),
  ),
  fault(
    "always-to-the-latest",
    "resend.ticks",
    altersInbound("resend", () => ({ ApplEndSeqNum: 0n })),
  ),
  fault(
    "status-before-ticks",
    "resend.ticks",
    answers((answer) => [...answer.slice(-1), ...answer.slice(0, -1)]),
  ),
  fault(
    "status-without-channel",
    "resend.echo",
    altersOutbound("resend", () => ({ ChannelNo: 0 })),
  ),
  fault("latest-request-first", "resend.in-turn", latestFirst),
  fault(
    "calls-part-complete",
    "resend.partial",
    altersOutbound(
      "resend",
      ({ ResendStatus }) => ResendStatus === STATUS.partial && { ResendStatus: STATUS.complete },
    ),
  ),
  fault(
    "echoes-end-of-part",
    "resend.partial",
    answers((answer, { ApplEndSeqNum }) =>
      answer.map((item) => (item.kind === "resend" ? { ...item, ApplEndSeqNum } : item)),
    ),
  ),
  fault(
    "swaps-refusals",
    "resend.refusal",
    altersOutbound(
      "resend",
      ({ ResendStatus }) =>
        ResendStatus > STATUS.partial && { ResendStatus: STATUS.forbidden + STATUS.unavailable - ResendStatus },
    ),
  ),
  fault(
    "calls-nothing-complete",
    "resend.beyond",
    altersOutbound("resend", () => ({ ResendStatus: STATUS.complete })),
  ),
  fault(
    "resends-snapshots",
    "resend.no-snapshots",
    answers((answer, { ChannelNo }) => [sampleSnapshot("010", ChannelNo, 0), ...answer]),
  ),
  fault("restamps-after-reconnect", "marketdata.day", restampsAfterReconnect),
  fault(
    "summary-lacks-the-latest",
    "announcement.summary",
    overrideMethod("Archive", "summary", function (_, now) {
      return summaryOf([...this.announcements.values()].slice(0, -1), now);
    }),
  ),
  fault(
    "status-without-announcement",
    "resend.announcement",
    answers((answer) => answer.filter(({ kind }) => kind !== "announcement")),
  ),
  fault(
    "always-the-summary",
    "resend.announcement",
    altersInbound("resend", () => ({ NewsID: "" })),
  ),
];
