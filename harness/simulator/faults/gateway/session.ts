/** A gateway's faults in logging on, keeping and ending a session. */
import { takesOrders, type CodeName } from "../../../protocols/protocol.ts";
import {
  altersOutbound,
  withProtocolData,
  overrideMethod,
  codesKnown,
  damages,
  fault,
  closesOn,
  ignores,
  altersInbound,
  misread,
  neverCloses,
  omits,
  only,
  sends,
  intercepts,
  unless,
  wrongCode,
} from "../mutations.ts";
import type { Faults, Mutation } from "../mutations.ts";

/** Lets in a Logon that it should refuse for this reason. */
function overlooks(reason: CodeName): Mutation {
  return overrideMethod("GatewaySession", "refusalOf", (right) => unless(reason, right()));
}

/** Reads on through a frame that should end the session for this reason. */
function tolerates(reason: CodeName): Mutation {
  return overrideMethod("GatewaySession", "faultIn", (right) => unless(reason, right()));
}

const refusalFreesSession = overrideMethod("GatewaySession", "refusalOf", function (right) {
  const refusal = right();
  if (refusal === "alreadyLoggedOn") this.gateway.session = undefined;
  return refusal;
});

export const gatewaySession: Faults = [
  fault(
    "mute",
    "logon.reply",
    ignores(() => true),
  ),
  fault(
    "hangs-up",
    "logon.reply",
    closesOn(() => true),
  ),
  only(
    takesOrders,
    fault(
      "state-before-logon",
      "logon.reply",
      sends("logon", (reply, link) => {
        link.send({ kind: "platformState", State: "Open" });
        link.send(reply);
      }),
    ),
  ),
  fault(
    "cuts-comp-id",
    "logon.echo",
    altersOutbound("logon", ({ TargetCompID }) => ({ TargetCompID: TargetCompID.slice(0, 16) })),
  ),
  fault(
    "no-trade-date",
    "logon.trade-date",
    altersOutbound("logon", () => ({ TradeDate: 0 })),
  ),
  only(
    ({ codec }) => codec.schemas.some(({ from, layout }) => from === "gateway" && "TradeDate" in layout),
    fault(
      "stale-trade-date",
      "logon.trade-date",
      altersOutbound("accepted", () => ({ TradeDate: 20200102 })),
    ),
  ),
  fault(
    "echoes-trade-date",
    "logon.own-trade-date",
    intercepts((link) => {
      let TradeDate: number | undefined;
      return {
        receive(frame, listener) {
          if (frame.message.kind === "logon") TradeDate = frame.message.TradeDate;
          listener.frame(frame);
        },
        send: (message) => link.send(message.kind === "logon" ? { ...message, TradeDate } : message),
      };
    }),
  ),
  fault(
    "replies-with-latest-version",
    "logon.version-reply",
    altersOutbound("logon", (_, { protocol }) => ({ PrtclVersion: protocol.session.version })),
  ),
  fault("takes-any-version", "logon.refuse-version", overlooks("oldVersion")),
  only(
    ({ session }) => session.version !== session.minimumVersion?.least,
    fault(
      "wants-latest-version",
      "logon.refuse-version",
      altersInbound(
        "logon",
        ({ PrtclVersion }, { protocol }) => PrtclVersion !== protocol.session.version && { PrtclVersion: "0.01" },
      ),
    ),
  ),
  fault(
    "wants-minimum-version",
    "logon.refuse-version",
    altersInbound(
      "logon",
      ({ PrtclVersion }, { protocol }) => PrtclVersion === protocol.session.version && { PrtclVersion: "0.01" },
    ),
  ),
  fault("takes-any-target", "logon.refuse-target", overlooks("badCompId")),
  fault("wrong-target-code", "logon.refuse-target", wrongCode("badCompId")),
  fault(
    "drops-wrong-target-in-silence",
    "logon.refuse-target",
    closesOn(({ message }, { profile }) => message.kind === "logon" && message.TargetCompID !== profile.targetCompId),
  ),
  fault("wrong-logon-first-code", "logon.refuse-other-first", wrongCode("logonFirst")),
  fault("lets-any-target-in", "logon.keep-out", overlooks("badCompId")),
  fault("lets-second-session-in", "logon.single", overlooks("alreadyLoggedOn")),
  fault(
    "own-interval",
    "heartbeat.echo",
    altersOutbound("logon", () => ({ HeartBtInt: 7 })),
  ),
  fault("two-sessions", "logon.refuse-second", overlooks("alreadyLoggedOn")),
  fault("refusal-frees-the-session", "logon.refuse-second", refusalFreesSession),
  fault("lets-third-session-in", "logon.single", refusalFreesSession),
  fault(
    "second-session-evicts-first",
    "logon.refuse-second",
    overrideMethod("GatewaySession", "refusalOf", function (right) {
      const refusal = right();
      if (refusal === "alreadyLoggedOn") this.gateway.session?.logOut(refusal);
      return refusal;
    }),
  ),
  fault(
    "waits-for-logon-for-ever",
    "logon.time-limit",
    withProtocolData("session", () => ({ graceSeconds: 3600 })),
  ),
  fault(
    "one-second-to-log-on",
    "logon.time-limit",
    withProtocolData("session", () => ({ graceSeconds: 1 })),
  ),
  fault("keeps-refused-connection", "logon.refusal-limit", neverCloses),
  fault("logs-on-when-not-ready", "logon.not-ready", overlooks("notReady")),

  fault(
    "no-lowest-interval",
    "heartbeat.interval",
    withProtocolData("session", ({ heartbeatSeconds }) => ({ heartbeatSeconds: { ...heartbeatSeconds, min: 1 } })),
  ),
  fault(
    "no-highest-interval",
    "heartbeat.interval",
    withProtocolData("session", ({ heartbeatSeconds }) => ({ heartbeatSeconds: { ...heartbeatSeconds, max: 600 } })),
  ),
  fault(
    "fixed-interval",
    "heartbeat.interval",
    withProtocolData("session", () => ({ heartbeatSeconds: { min: 30, max: 30 } })),
  ),
  only(codesKnown, fault("wrong-timeout-code", "heartbeat.timeout", wrongCode("heartbeatTimeout"))),

  fault(
    "closes-without-answer",
    "logout.answer",
    closesOn(({ message }) => message.kind === "logout"),
  ),
  fault("keeps-connection-after-logout", "logout.time-limit", neverCloses),
  fault("keeps-connection-after-own-logout", "logout.close", neverCloses),
  fault(
    "own-logout-text",
    "logout.text",
    altersOutbound("logout", () => ({ Text: "Bye" })),
  ),
  fault(
    "hides-lost-back-end",
    "session.back-end-lost",
    omits("logout", ({ SessionStatus }, { protocol }) => SessionStatus === protocol.codes.notReady),
  ),
  fault("endless-backlog", "session.slow-reader", (parts) => ({
    ...parts,
    profile: { ...parts.profile, capabilities: { ...parts.profile.capabilities, slowReaderBytes: Infinity } },
  })),

  fault("ignores-checksum", "frame.refuse-checksum", tolerates("checksum")),
  fault(
    "acts-before-checksum",
    "frame.refuse-checksum",
    intercepts(() => ({
      receive(frame, listener) {
        if (frame.message.kind === "order" && frame.findings.some(({ code }) => code === "checksum"))
          listener.frame(misread(frame));
        listener.frame(frame);
      },
    })),
  ),
  fault("wrong-oversize-code", "frame.refuse-oversize", wrongCode("oversize")),
  fault("ignores-unknown-type", "frame.refuse-type", tolerates("unknownType")),
  fault("ignores-bad-data", "frame.refuse-data", tolerates("badData")),
  fault(
    "insists-on-sequence",
    "frame.sequence-lenient",
    closesOn(({ message, decoded }) => message.kind === "logon" && decoded.header["MsgSeqNum"] !== 1n),
  ),
  only(
    takesOrders,
    fault(
      "unlisted-platform-state",
      "field.values",
      damages("platformState", { raw: { PlatformState: "9", PlatformStatus: "9" } }),
    ),
  ),
  fault("fills-reserved-field", "field.unused", damages("accepted", { raw: { OwnerType: "1", ClearingFirm: "1" } })),
];
