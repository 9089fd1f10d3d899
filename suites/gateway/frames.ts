import { say } from "../../harness/base/wording.ts";
import type { Message } from "../../harness/protocols/message.ts";
import { a, accepted, logout, heavy, must, QUIET_MS, type Topic } from "./declare.ts";

/** Of answers asked for between two looks at the connection. */
const BURST_BYTES = 100_000;
const wrongSum = (right: number): number => (right + 1) % 256;

export const frames: Topic = [
  must("session.frame.bad-checksum", "frame.refuse-checksum", async ({ gateway }) => {
    const session = await gateway.logOnOnly();
    session.send({ kind: "heartbeat" }, { checksum: wrongSum });
    await session.expect(logout("checksum"));
  }),

  must("session.frame.bad-checksum-order", "frame.refuse-checksum", async ({ gateway }) => {
    const first = await gateway.logOnAndSync();
    await first.place();
    const order = first.send(first.order(), { checksum: wrongSum });
    await first.expect(logout("checksum"));
    first.drop("fin");

    // Had the order been taken, its report would be replayed, and its id used.
    const second = await gateway.logOnAndSync();
    await second.expectNo(accepted(order), 0);
    await second.expect(accepted(second.send(order)));
  }),

  must("session.frame.oversize", "frame.refuse-oversize", async ({ gateway, protocol }) => {
    const session = await gateway.logOn();
    // A gateway that leaves header and trailer out of its count must refuse this too.
    session.send(session.probe(), { extend: protocol.codec.maxFrame });
    await session.expect(logout("oversize"));
  }),

  must("session.frame.largest", "frame.refuse-oversize", async ({ gateway, protocol, demand }) => {
    const session = await gateway.logOnOnly();
    // No valid request is this long, so it is of an unknown type, and is refused for that alone.
    const msgType = protocol.codec.syntax === "binary" ? "9876" : "Z";
    session.send({ kind: "heartbeat" }, { ...session.stretchTo(protocol.codec.maxFrame), msgType });
    const notice = await session.poll(a("logout"), QUIET_MS);
    const fits = notice?.kind !== "logout" || notice.SessionStatus !== protocol.codes.oversize;
    const size = protocol.codec.maxFrame;
    demand(
      fits,
      { expected: say(`a frame of ${size} bytes not to be too long`, `${size} 字节的消息不属超长`) },
      notice,
    );
  }),

  must("session.frame.huge-length", "frame.refuse-oversize", async ({ gateway, protocol }) => {
    const session = await gateway.logOn();
    const bodyLength = protocol.codec.syntax === "binary" ? 0xffffffff : 999_999_999;
    session.send(session.probe(), { extend: 2 * protocol.codec.maxFrame, bodyLength });
    await session.expect(logout("oversize"));
  }),

  must("session.frame.unknown-type", "frame.refuse-type", async ({ gateway }) => {
    const session = await gateway.logOnOnly();
    session.send({ kind: "heartbeat" }, { msgType: "9876" });
    // Under LFIXT, a Reject may answer it in place of the Logout.
    const picks = ({ kind }: Message): boolean => kind === "logout" || kind === "sessionReject";
    const answer = await session.expect({ ...a("logout"), picks, kinds: ["logout", "sessionReject"] });
    if (answer.kind === "logout") session.judge(answer, logout("unknownType"));
  }),

  must("session.frame.short-body", "frame.refuse-data", async ({ gateway }) => {
    const session = await gateway.logOn();
    session.send(session.order(), { shorten: 60 });
    await session.expect(logout("badData"));
  }),

  must("session.frame.sequence-gap", "frame.sequence-lenient", async ({ gateway }) => {
    const session = await gateway.logOnOnly({ MsgSeqNum: 7n }, { blame: "frame.sequence-lenient" });
    session.send({ kind: "heartbeat", MsgSeqNum: 100n });
    session.send({ kind: "heartbeat", MsgSeqNum: 3n });
    await session.logOut();
  }),

  must("session.frame.split-writes", "link.byte-stream", async ({ gateway }) => {
    const session = await gateway.logOnToProbe();
    session.splitWrites();
    await gateway.ping(session, {});
    await session.logOut();
  }),

  must("session.frame.batched-writes", "link.byte-stream", async ({ gateway }) => {
    const session = await gateway.logOnToProbe();
    // More than one read of a 4K buffer can hold.
    const probes = Array.from({ length: 50 }, () => gateway.probe(session));
    session.sendTogether([{ kind: "heartbeat" }, ...probes.map(({ request }) => request)]);
    for (const { answer } of probes) await session.expect(answer);
  }),

  heavy(
    must("session.slow-reader", "session.slow-reader", async ({ gateway, market, profile, pause }) => {
      const threshold = market.declared("slowReaderBytes");
      const session = await gateway.logOn();
      const { request, replyBytes } = await session.requestWithLargeReply();

      session.connection.pause();
      for (let owed = 0; owed < threshold + gateway.bufferBytes && session.live; await pause(1)) {
        for (const next = owed + BURST_BYTES; owed < next; owed += replyBytes) session.send(request);
      }
      // A gateway may check its backlog only when it has more to send.
      for (let waited = 0; waited < profile.timing.replyMs && !(await session.ends(250)); waited += 250)
        session.send(request);
      session.discardAndResume();
      await session.expectClose(profile.timing.replyMs);
    }),
  ),
];
