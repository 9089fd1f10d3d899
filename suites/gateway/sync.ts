import { say } from "../../harness/base/wording.ts";
import { fieldsOf, streamKey, type SyncGroup } from "../../harness/protocols/message.ts";
import { a, accepted, must, NotApplicable, QUIET_MS, reportOn, type Topic } from "./declare.ts";

export const sync: Topic = [
  must("reports.info.after-logon", "stream.announce", async ({ gateway }) => {
    await gateway.logOn();
  }),

  must("reports.sync.answered", "sync.reply", async ({ gateway, protocol, check }) => {
    const session = await gateway.logOn();
    const whereWeAre = (): SyncGroup[] =>
      session.streams.map((stream) => ({ ...stream, BeginReportIndex: session.nextOn(stream) }));
    const groups = whereWeAre();
    for (const [at, reply] of (await session.sync(groups)).entries()) {
      session.expectSynced(reply);
      check(reply, { BeginReportIndex: groups[at]!.BeginReportIndex });
    }
    if (protocol.streams.groupsPerSync > 1) await session.syncPastOneAnswer(whereWeAre());
  }),

  must("reports.sync.answered-from-later-index", "sync.reply", async ({ gateway, check }) => {
    const first = await gateway.logOnAndSync();
    await first.place();
    const { ack } = await first.place();
    await first.logOut();

    const second = await gateway.logOn();
    const groups = second.streams.map((stream) => {
      const isOwn = stream.Pbu === ack.Pbu && stream.SetID === ack.SetID;
      return { ...stream, BeginReportIndex: isOwn ? ack.ReportIndex : second.nextOn(stream) };
    });
    for (const [at, reply] of (await second.sync(groups)).entries()) {
      second.expectSynced(reply);
      check(reply, { BeginReportIndex: groups[at]!.BeginReportIndex });
    }
  }),

  must("reports.sync.again", "sync.reply", async ({ gateway }) => {
    const session = await gateway.logOnAndSync();
    const { order, ack } = await session.place();
    await session.syncFrom(ack, ack.ReportIndex, {});
    await session.expect(accepted(order));
  }),

  must("reports.sync.end-index", "sync.end-index", async ({ gateway }) => {
    const [ack] = await gateway.leaveReports(1);
    const session = await gateway.logOn();
    const reply = await session.syncFrom(ack, ack.ReportIndex);
    // One that is too low is for the rule. One that is too high names a report that never comes.
    const named = reportOn(ack, { ReportIndex: reply!.EndReportIndex });
    await session.expect({
      ...named,
      picks: (message) => named.picks(message) && fieldsOf(message).ReportIndex === reply!.EndReportIndex,
    });
  }),

  must("reports.sync.end-index-unread", "sync.end-index", async ({ gateway, profile, check, pause }) => {
    const [ack] = await gateway.leaveReports(1);
    const session = await gateway.logOn();
    const next = session.nextOn(ack);
    session.send(session.order());
    // A sync from far ahead draws no report. The order has the usual time in which to make one.
    for (let waited = 0; ; waited += 2 * QUIET_MS) {
      const reply = await session.syncFrom(ack, next + 1000n, { blame: "sync.ahead" });
      if (!reply || (reply.EndReportIndex ?? next) >= next) return;
      if (waited >= profile.timing.replyMs) return check(reply, { EndReportIndex: next });
      await pause(2 * QUIET_MS);
    }
  }),

  must("reports.sync.nothing-before", "sync.first", async ({ gateway }) => {
    const [ack] = await gateway.leaveReports(1);
    const session = await gateway.logOn();
    const order = session.send(session.order());
    await session.ping();
    await session.expectNo(reportOn(ack), QUIET_MS);

    await session.syncFrom(ack, ack.ReportIndex);
    await session.expect(accepted(order), { blame: "sync.from-index" });
  }),

  must("reports.sync.from-start", "sync.from-index", async ({ gateway }) => {
    const [ack] = await gateway.leaveReports(2);
    const session = await gateway.logOn();
    await session.syncFrom(ack, 1n);
    await session.expect(reportOn(ack, { ReportIndex: 1n }));
    session.drop("fin");
  }),

  must("reports.sync.from-middle", "sync.from-index", async ({ gateway }) => {
    const [, second, third] = await gateway.leaveReports(3);
    const session = await gateway.logOn();
    await session.syncFrom(second!, second!.ReportIndex);
    await session.expect(reportOn(second!, { ReportIndex: second!.ReportIndex, ClOrdID: second!.ClOrdID }));
    await session.expect(a("accepted", undefined, ({ ClOrdID }) => ClOrdID === third!.ClOrdID));
  }),

  must("reports.sync.exactly-next", "sync.from-index", async ({ gateway }) => {
    const [ack] = await gateway.leaveReports(1);
    const session = await gateway.logOn();
    const next = session.nextOn(ack);
    await session.syncFrom(ack, next);
    session.send(session.order());
    await session.expect(reportOn(ack, { ReportIndex: next }));
  }),

  must("reports.sync.ahead", "sync.ahead", async ({ gateway }) => {
    const [ack] = await gateway.leaveReports(1);
    const session = await gateway.logOn();
    const ahead = session.nextOn(ack) + 2n;
    await session.syncFrom(ack, ahead, { blame: "sync.ahead" });
    for (let sent = 0; sent < 3; sent++) session.send(session.order());
    await session.expect(reportOn(ack, { ReportIndex: ahead }));
  }),

  must("reports.sync.highest-index", "sync.ahead", async ({ gateway, protocol }) => {
    const [ack] = await gateway.leaveReports(1);
    const { indexLimit } = protocol.streams;
    // Cut to 32 bits, the first is the index of a report that exists.
    for (const index of [2n ** 32n + ack.ReportIndex, indexLimit - 1n].filter((one) => one < indexLimit)) {
      const session = await gateway.logOn();
      await session.syncFrom(ack, index, { blame: "sync.ahead" });
      await session.ping();
      await session.expectNo(reportOn(ack), QUIET_MS);
      session.drop("fin");
    }
  }),

  must("reports.sync.index-zero", "sync.refuse-index", async ({ gateway }) => {
    const session = await gateway.logOn();
    await session.expectSyncRefused({ BeginReportIndex: 0n }, "badIndex");
  }),

  must("reports.sync.index-too-large", "sync.index-limit", async ({ gateway, protocol }) => {
    const session = await gateway.logOn();
    await session.expectSyncRefused({ BeginReportIndex: protocol.streams.indexLimit }, "badIndex");
  }),

  must("reports.sync.wrong-pbu", "sync.refuse-pbu", async ({ gateway }) => {
    const session = await gateway.logOn();
    await session.expectSyncRefused({ Pbu: session.unannounced.Pbu }, "badPbu");
  }),

  must("reports.sync.wrong-partition", "sync.refuse-partition", async ({ gateway }) => {
    const session = await gateway.logOn();
    await session.expectSyncRefused({ SetID: session.unannounced.SetID }, "badPartition");
  }),

  must("reports.sync.good-and-bad", "sync.per-stream", async ({ gateway }) => {
    const [{ Pbu, SetID, ReportIndex }] = await gateway.leaveReports(1);
    const session = await gateway.logOn();
    const [bad, good] = await session.sync([
      { Pbu, SetID: session.unannounced.SetID, BeginReportIndex: 100n },
      { Pbu, SetID, BeginReportIndex: ReportIndex },
    ]);
    session.expectSynced(bad, { refusal: "badPartition", blame: "sync.refuse-partition" });
    session.expectSynced(good, {});
    await session.expect(reportOn({ Pbu, SetID }, { ReportIndex }));
  }),

  must("reports.sync.other-streams", "stream.independent", async ({ gateway }) => {
    const [ack] = await gateway.leaveReports(1);
    const session = await gateway.logOn();
    const others = session.streams.filter((stream) => streamKey(stream) !== streamKey(ack));
    if (others.length === 0)
      throw new NotApplicable(say("The gateway announces only one stream.", "交易网关只推送了一个报告流。"));
    await session.catchUp(others);
    session.send(session.order());
    await session.ping();
    await session.expectNo(reportOn(ack), QUIET_MS);
  }),
];
