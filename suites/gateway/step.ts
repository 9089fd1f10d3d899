/** Tag=value messages, and the LFIXT session layer. */
import type { Damage } from "../../harness/wire/codec.ts";
import { a, accepted, must, QUIET_MS, should, type Topic } from "./declare.ts";

const garbles: Readonly<Record<string, Damage>> = {
  "begin-string": { raw: { BeginString: "STEP" } },
  "body-length": { bodyLength: 20 },
  "no-type": { raw: { MsgType: null } },
  checksum: { checksum: (right) => (right + 1) % 256 },
};

export const step: Topic = [
  must("session.step.test-request", "step.test-request", async ({ gateway }) => {
    const session = await gateway.logOnOnly();
    session.send({ kind: "testRequest", TestReqID: "Are you there 7" });
    await session.expect(a("heartbeat", { TestReqID: "Are you there 7" }));
  }),

  must("session.step.resend-request", "step.resend-request", async ({ gateway }) => {
    const session = await gateway.logOnToProbe();
    session.send({ kind: "resendRequest", BeginSeqNo: 1n, EndSeqNo: 0n });
    await session.expect(a("sequenceReset"));
    // The rule on sequence numbers holds what follows to the reset's NewSeqNo.
    await gateway.ping(session);
    await session.expectNo(a("streamInfo"), 0);
  }),

  must("session.step.reset", "step.reset", async ({ gateway }) => {
    const session = await gateway.logOnOnly();
    session.send({ kind: "sequenceReset", MsgSeqNum: 1n, NewSeqNo: 100n });
    session.connection.nextNumber = 100n;
    await session.expectHeard();
  }),

  must("session.step.reject-received", "step.reject-received", async ({ gateway }) => {
    const session = await gateway.logOnOnly();
    session.send({ kind: "sessionReject", RefSeqNum: 1n, SessionRejectReason: 99 });
    await session.expectHeard();
  }),

  must("session.step.sequence-gap", "step.sequence", async ({ gateway }) => {
    const session = await gateway.logOnOnly();
    await session.expectHeard();
    session.send({ kind: "heartbeat", MsgSeqNum: session.connection.nextNumber + 5n });
    await session.expectEnd();
    session.drop();

    // The first message after a Logon is held to its number too, and neither PossDupFlag nor a GapFill excuses a gap.
    for (const message of [
      { kind: "sessionReject", RefSeqNum: 1n, SessionRejectReason: 99 },
      { kind: "sequenceReset", GapFillFlag: "Y", NewSeqNo: 100n },
    ] as const) {
      const next = await gateway.logOnOnly();
      next.send({ ...message, MsgSeqNum: next.connection.nextNumber + 5n, PossDupFlag: "Y" });
      await next.expectEnd();
      next.drop();
    }
  }),

  must("session.step.sequence-repeat", "step.sequence", async ({ gateway }) => {
    const session = await gateway.logOnOnly();
    await session.expectHeard();
    session.send({ kind: "heartbeat", MsgSeqNum: 2n });
    await session.expectEnd();
  }),

  must("session.step.no-sequence-number", "step.sequence", async ({ gateway }) => {
    const session = await gateway.logOnOnly();
    await session.expectHeard();
    session.send({ kind: "heartbeat" }, { raw: { MsgSeqNum: null } });
    await session.expectEnd();
  }),

  must("session.step.possible-duplicate", "step.duplicate", async ({ gateway }) => {
    const session = await gateway.logOnToProbe();
    const MsgSeqNum = session.connection.nextNumber;
    const { request, answer } = await gateway.ping(session);
    session.send({ ...request, MsgSeqNum, PossDupFlag: "Y" });
    await session.expectHeard();
    await session.expectNo(answer, QUIET_MS);
  }),

  ...Object.entries(garbles).map(([name, damage]) =>
    must(`session.step.garbled.${name}`, "step.garbled", async ({ gateway }) => {
      const session = await gateway.logOnOnly();
      await session.expectHeard();
      session.send({ kind: "testRequest", TestReqID: "Garbled" }, damage);
      await session.expectEnd();
      await session.expectNo(
        a("heartbeat", undefined, ({ TestReqID }) => TestReqID === "Garbled"),
        0,
      );
    }),
  ),

  must("session.step.field-order", "step.field-order", async ({ gateway }) => {
    const session = await gateway.logOnAndSync();
    await session.place();
    const order = session.order();
    // ClOrdID moves from the front of the body to behind Side.
    const raw = { ClOrdID: null, Side: `${order.Side}\x0111=${order.ClOrdID}` };
    await session.expect(accepted(session.send(order, { raw })));
  }),

  must("session.step.empty-values", "step.empty-values", async ({ gateway }) => {
    const session = await gateway.logOnAndSync();
    await session.place(undefined, { UserInfo: "" });
    const order = session.order(undefined, { UserInfo: "" });
    await session.expect(accepted(session.send(order, { raw: { Text: " ", CashMargin: " " } })));
  }),

  must("session.step.missing-tag", "step.missing-tag", async ({ gateway }) => {
    const session = await gateway.logOnAndSync();
    await session.place();
    await session.expectNotTaken(session.send(session.order(), { raw: { OwnerType: null } }));
  }),

  should("session.step.reject.missing-tag", "step.reject", async ({ gateway }) => {
    const session = await gateway.logOnToProbe();
    const { request, essential } = gateway.probe(session);
    const RefSeqNum = session.connection.nextNumber;
    session.send(request, { raw: { [essential]: null } });
    await session.expect(a("sessionReject", { RefSeqNum }));
    await session.expectHeard();
  }),

  should("session.step.reject.unknown-type", "step.reject", async ({ gateway }) => {
    const session = await gateway.logOnOnly();
    session.send({ kind: "heartbeat" }, { msgType: "ZZ9" });
    await session.expect(a("sessionReject", { RefSeqNum: 2n }));
    await session.expectHeard();
  }),

  should("session.step.second-logon", "step.second-logon", async ({ gateway }) => {
    const session = await gateway.logOnOnly();
    session.send(gateway.logon({ ResetSeqNumFlag: undefined, NextExpectedMsgSeqNum: undefined }));
    await session.expect(a("logout"));
  }),

  must("session.step.logon-without-reset", "step.no-reset", async ({ gateway }) => {
    const logon = { ResetSeqNumFlag: undefined, MsgSeqNum: 100n, NextExpectedMsgSeqNum: 189n };
    const session = await gateway.logOnOnly(logon, { blame: "step.no-reset" });
    session.connection.nextNumber = 101n;
    await session.expectHeard();
    session.expectNumbered(session.reply, 189n);
  }),

  must("session.step.logon-without-next-number", "step.first-number", async ({ gateway }) => {
    const first = await gateway.logOnOnly();
    await first.expectHeard();
    await first.logOut({ blame: "logout.answer" });
    const logon = { ResetSeqNumFlag: undefined, NextExpectedMsgSeqNum: undefined };
    const second = await gateway.logOnOnly(logon, { blame: "step.first-number" });
    second.expectNumbered(second.reply, 1n);
  }),

  must("session.step.silence.wrong-target", "step.drop-in-silence", async ({ gateway }) => {
    const session = await gateway.connectWith(gateway.logon({ TargetCompID: "NOBODY" }));
    await session.expectDroppedInSilence();
  }),

  must("session.step.silence.garbled-logon", "step.drop-in-silence", async ({ gateway }) => {
    const session = await gateway.connectWith(gateway.logon(), garbles["checksum"]);
    await session.expectDroppedInSilence();
  }),

  must("session.step.silence.second-session", "step.drop-in-silence", async ({ gateway }) => {
    const first = await gateway.logOnOnly();
    const second = await gateway.tryConnect();
    second?.send(gateway.logon());
    await second?.expectDroppedInSilence();
    await first.expectHeard();
  }),
];
