/** Which rules a recording can support. One that it cannot is neither broken nor passed. */
import { say, type Wording } from "../../base/wording.ts";
import { cites, type Protocol } from "../../protocols/protocol.ts";
import type { Role } from "../../wire/schema.ts";
import { blindSpots, type BlindSpot } from "../events.ts";

const needs: Readonly<Record<BlindSpot, readonly string[]>> = {
  timing: ["heartbeat.send", "heartbeat.patience"],
  // These cannot fail where a Logon, or another pair of CompIDs, is what starts a session.
  connections: ["logon.first", "logon.once", "step.comp-ids"],
};

export function whyBlind(blind: readonly BlindSpot[], requirement: string): Wording | undefined {
  const spot = blind.find((each) => needs[each].includes(requirement));
  if (!spot) return undefined;
  const { en, zh } = blindSpots[spot];
  return say(`The recording cannot show it: ${en}.`, `这份记录无法验证此项：${zh}。`);
}

export const ON_FRAMES = /^(frame|field|layout)\./;

const ownFramesShow: Readonly<Record<Role, readonly string[]>> = {
  oms: [
    "logon.first",
    "logon.identity",
    "logon.version",
    "logout.silence",
    "step.comp-ids",
    "sync.index-limit",
    "resend.request",
  ],
  gateway: [
    "logon.trade-date",
    "heartbeat.send",
    "logout.silence",
    "logout.text",
    "step.comp-ids",
    "order.status",
    "stream.own",
    "stream.replay",
    "end.index",
    "end.final",
    "tick.sequence",
    "tick.causes",
    "tick.orders",
    "channel.last-number",
    "channel.end",
    "snapshot.book",
  ],
};

/** Whether one side's frames are enough to judge it by. A rule that is not listed is taken to need both sides. */
export function showsAlone(protocol: Protocol, side: Role, requirement: string): boolean {
  if (ON_FRAMES.test(requirement) || ownFramesShow[side].includes(requirement)) return true;
  if (protocol.messageChecks?.some((check) => check.requirement === requirement)) return true;
  if (side === "oms") return protocol.trading.checks.some((check) => check.requirement === requirement);
  // A sync moves a stream to any index, and only the reply to it shows that there was one.
  return requirement === "stream.index" && cites(protocol, "sync.reply");
}
