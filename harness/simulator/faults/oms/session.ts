/** An OMS's faults in logging on, keeping and ending a session. */
import { takesOrders } from "../../../protocols/protocol.ts";
import {
  altersOutbound,
  overrideMethod,
  damages,
  fault,
  closesOn,
  ignores,
  altersInbound,
  neverCloses,
  only,
  sends,
  intercepts,
} from "../mutations.ts";
import type { Faults } from "../mutations.ts";

export const omsSession: Faults = [
  fault(
    "heartbeat-first",
    "logon.first",
    sends("logon", (logon, link) => {
      link.send({ kind: "heartbeat" });
      link.send(logon);
    }),
  ),
  fault(
    "mute",
    "logon.first",
    intercepts(() => ({ send: () => undefined })),
  ),
  fault(
    "hangs-up",
    "logon.first",
    closesOn(() => true),
  ),
  fault(
    "speaks-before-reply",
    "logon.wait",
    sends("logon", (logon, link, { clock }) => {
      link.send(logon);
      clock.after(1000, () => link.send({ kind: "heartbeat" }));
    }),
  ),
  fault(
    "logs-on-twice",
    "logon.once",
    sends("logon", (logon, link, { clock }) => {
      link.send(logon);
      clock.after(100, () => link.send(logon));
    }),
  ),
  only(
    ({ session }) => !session.gatewayIdVaries,
    fault(
      "wrong-target",
      "logon.identity",
      altersOutbound("logon", () => ({ TargetCompID: "SSE" })),
    ),
  ),
  fault(
    "blank-sender",
    "logon.identity",
    altersOutbound("logon", () => ({ SenderCompID: "" })),
  ),
  fault(
    "old-version",
    "logon.version",
    altersOutbound("logon", (_, { protocol }) => ({ PrtclVersion: protocol.session.minimumVersion?.below })),
  ),
  fault("stays-after-refusal", "logon.close-on-refusal", neverCloses),
  fault(
    "impossible-values",
    "field.values",
    damages(["logon", "order"], { raw: { TradeDate: "20251399", EncryptMethod: "7", SecurityID: "00000001" } }),
  ),
  fault(
    "fills-reserved-field",
    "field.unused",
    damages(["order", "cancel"], { raw: { OwnerType: "1", ClearingFirm: "1" } }),
    altersOutbound("order", () => ({ ClearingFirm: "1" })),
  ),

  fault(
    "keeps-own-interval",
    "heartbeat.obey",
    altersInbound("logon", () => ({ HeartBtInt: 30 })),
  ),
  fault(
    "keeps-own-short-interval",
    "heartbeat.obey",
    altersOutbound("logon", () => ({ HeartBtInt: 5 })),
    altersInbound("logon", () => ({ HeartBtInt: 5 })),
  ),
  fault(
    "closes-without-answer",
    "logout.answer",
    closesOn(({ message }) => message.kind === "logout"),
  ),
  fault("stays-after-own-logout", "logout.close", neverCloses),
  fault(
    "does-not-await-answer",
    "logout.wait",
    overrideMethod("OmsSession", "logOut", function (right) {
      right();
      this.close();
    }),
  ),

  fault(
    "chokes-on-unknown-type",
    "extension.types",
    closesOn(({ decoded }) => !decoded.schema),
  ),
  fault(
    "chokes-on-longer-body",
    "extension.fields",
    closesOn(({ findings }) => findings.some(({ code }) => code === "extension")),
  ),
  only(
    takesOrders,
    fault(
      "drops-longer-reports",
      "extension.fields",
      ignores(({ message, findings }) => message.kind === "trade" && findings.length > 0),
    ),
  ),
];
