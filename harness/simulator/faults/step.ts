/** Faults in tag=value messages and the LFIXT session layer. */
import { verbatim } from "../../base/wording.ts";
import type { MessageKind } from "../../protocols/message.ts";
import type { LinkListener } from "../../link/connection.ts";
import type { Frame } from "../../link/frame.ts";
import type { Finding } from "../../wire/codec.ts";
import {
  altersInbound,
  altersOutbound,
  withProtocolData,
  overrideMethod,
  damages,
  fault,
  closesOn,
  ignores,
  misread,
  sends,
  intercepts,
} from "./mutations.ts";
import type { Faults, Mutation } from "./mutations.ts";

/** The session layer does this in place of taking in such a frame. */
function layerMeets(which: (frame: Frame) => boolean, act: (frame: Frame, listener: LinkListener) => void): Mutation {
  return overrideMethod("Lfixt", "receive", (right, frame, listener) =>
    which(frame) ? act(frame, listener) : right(),
  );
}

function leavesUnanswered(request: MessageKind): Mutation {
  return overrideMethod("Lfixt", "answer", (right, { message }) => {
    if (message.kind !== request) right();
  });
}

const ofKind =
  (kind: MessageKind) =>
  ({ message }: Frame): boolean =>
    message.kind === kind;
const SEQUENCE: Finding = { code: "framing", value: verbatim(""), wanted: verbatim("") };
/** Reads by position: ClOrdID is ahead of Side, as in the tables. */
const outOfOrder = ({ bytes }: Frame): boolean =>
  bytes.indexOf("\x0111=") > bytes.indexOf("\x0154=") && bytes.includes("\x0154=");

const either: Faults = [
  fault("changes-comp-id", "step.comp-ids", damages(["platformState", "sync"], { raw: { SenderCompID: "OTHER" } })),
  fault("reads-fields-by-position", "step.field-order", ignores(outOfOrder)),
  fault(
    "chokes-on-empty-values",
    "step.empty-values",
    ignores(({ bytes }) => ["544", "40"].some((tag) => bytes.includes(`\x01${tag}= \x01`))),
  ),
  fault(
    "wrong-party-role",
    "step.parties",
    damages(["order", "accepted"], {
      raw: Object.fromEntries(
        ["", "ReqStepText.", "ExecRptStepText."].map((text) => [`${text}Parties[0].PartyRole`, "99"]),
      ),
    }),
  ),
  fault(
    "ignores-sequence-numbers",
    "step.sequence",
    overrideMethod("Lfixt", "outOfSequence", (_, frame, listener) => listener.frame(misread(frame))),
  ),
];

export const gatewayStep: Faults = [
  ...either,
  fault("trade-without-entry-time", "step.exec-type-fields", damages("trade", { raw: { OrderEntryTime: null } })),
  fault(
    "fills-in-missing-tags",
    "step.missing-tag",
    intercepts(() => ({
      receive: (frame, listener) => listener.frame(frame.message.kind === "order" ? misread(frame) : frame),
    })),
  ),
  fault(
    "skips-garbled-messages",
    "step.garbled",
    overrideMethod("Lfixt", "listen", (right, listener) => {
      const sound = ({ findings }: Frame): boolean =>
        findings.every(({ code }) => code !== "framing" && code !== "checksum");
      right({
        ...listener,
        garbage: () => undefined,
        frame(frame) {
          if (sound(frame)) listener.frame(frame);
        },
      });
    }),
  ),
  fault(
    "acts-on-possible-duplicates",
    "step.duplicate",
    layerMeets(
      ({ decoded }) => decoded.header["PossDupFlag"] === "Y",
      (frame, listener) => listener.frame(frame),
    ),
  ),
  fault("ignores-test-request", "step.test-request", leavesUnanswered("testRequest")),
  fault("ignores-resend-request", "step.resend-request", leavesUnanswered("resendRequest")),
  fault(
    "checks-number-of-reset",
    "step.reset",
    layerMeets(ofKind("sequenceReset"), (_, listener) => listener.garbage(SEQUENCE)),
  ),
  fault("quits-on-reject", "step.reject-received", closesOn(ofKind("sessionReject"))),
  fault(
    "sends-test-request",
    "step.passive",
    sends("platformState", (state, link) => {
      link.send(state);
      link.send({ kind: "testRequest", TestReqID: "1" });
    }),
  ),
  fault(
    "never-rejects",
    "step.reject",
    withProtocolData("session", () => ({ lfixt: { rejects: false } })),
  ),
  fault(
    "ignores-second-logon",
    "step.second-logon",
    intercepts(() => {
      let logons = 0;
      return {
        receive(frame, listener) {
          const isLogon = frame.message.kind === "logon";
          if (isLogon) logons++;
          if (!isLogon || logons === 1) listener.frame(frame);
        },
      };
    }),
  ),
  fault(
    "insists-on-reset",
    "step.no-reset",
    closesOn(({ message }) => message.kind === "logon" && !message.ResetSeqNumFlag),
  ),
  fault(
    "insists-on-next-number",
    "step.first-number",
    closesOn(({ message }) => message.kind === "logon" && message.NextExpectedMsgSeqNum === undefined),
  ),
  fault(
    "explains-every-refusal",
    "step.drop-in-silence",
    withProtocolData("session", () => ({ silentRefusals: [] })),
  ),
];

export const omsStep: Faults = [
  ...either,
  fault(
    "no-reset-flag",
    "step.logon-flags",
    altersOutbound("logon", () => ({ ResetSeqNumFlag: undefined })),
  ),
  fault(
    "resets-only-its-own-numbers",
    "step.reset-numbers",
    altersOutbound("logon", () => ({ NextExpectedMsgSeqNum: 7n })),
  ),
  fault(
    "finds-orders-by-order-id",
    "step.order-id-once",
    altersInbound(["trade", "cancelled"], ({ OrdCnfmID }) => OrdCnfmID === "" && { ClOrdID: "", OrigClOrdID: "" }),
  ),
];
