/** An OMS's faults in logging on, keeping and ending a session. */
import { takesOrders } from "../../protocols/protocol.ts";
import {
  alters,
  bends,
  damages,
  fault,
  hangsUpOn,
  ignores,
  mishears,
  neverCloses,
  only,
  sends,
  taps,
} from "./quirks.ts";
import type { Faults } from "./quirks.ts";

export const omsSession: Faults = [
  fault(
    "heartbeat-first",
    "logon.first",
    sends("logon", (logon, line) => {
      line.send({ kind: "heartbeat" });
      line.send(logon);
    }),
  ),
  fault(
    "mute",
    "logon.first",
    taps(() => ({ send: () => undefined })),
  ),
  fault(
    "hangs-up",
    "logon.first",
    hangsUpOn(() => true),
  ),
  fault(
    "speaks-before-reply",
    "logon.wait",
    sends("logon", (logon, line, { clock }) => {
      line.send(logon);
      clock.after(1000, () => line.send({ kind: "heartbeat" }));
    }),
  ),
  fault(
    "logs-on-twice",
    "logon.once",
    sends("logon", (logon, line, { clock }) => {
      line.send(logon);
      clock.after(100, () => line.send(logon));
    }),
  ),
  only(
    ({ session }) => !session.gatewayIdVaries,
    fault(
      "wrong-target",
      "logon.identity",
      alters("logon", () => ({ TargetCompID: "SSE" })),
    ),
  ),
  fault(
    "blank-sender",
    "logon.identity",
    alters("logon", () => ({ SenderCompID: "" })),
  ),
  fault(
    "old-version",
    "logon.version",
    alters("logon", (_, { protocol }) => ({ PrtclVersion: protocol.session.minimumVersion?.below })),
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
  ),

  fault(
    "keeps-own-interval",
    "heartbeat.obey",
    mishears("logon", () => ({ HeartBtInt: 30 })),
  ),
  fault(
    "keeps-own-short-interval",
    "heartbeat.obey",
    alters("logon", () => ({ HeartBtInt: 5 })),
    mishears("logon", () => ({ HeartBtInt: 5 })),
  ),
  fault(
    "closes-without-answer",
    "logout.answer",
    hangsUpOn(({ message }) => message.kind === "logout"),
  ),
  fault("stays-after-own-logout", "logout.close", neverCloses),
  fault(
    "does-not-await-answer",
    "logout.wait",
    bends("OmsSession", "logOut", function (right) {
      right();
      this.close();
    }),
  ),

  fault(
    "chokes-on-unknown-type",
    "extension.types",
    hangsUpOn(({ decoded }) => !decoded.schema),
  ),
  fault(
    "chokes-on-longer-body",
    "extension.fields",
    hangsUpOn(({ findings }) => findings.some(({ code }) => code === "extension")),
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
