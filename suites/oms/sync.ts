import { phrase } from "../../harness/base/wording.ts";
import { seconds } from "../../harness/rules/rule.ts";
import { a, must, QUIET_MS, type Topic } from "./declare.ts";
import { withPartitions } from "./only.ts";

export const sync: Topic = [
  must("reports.sync.not-on-a-timer", "sync.sparing", async ({ oms, profile }) => {
    const { idleMs } = profile.timing;
    // At the shortest interval, a sync that goes with every few heartbeats shows too.
    const session = await oms.atMinHeartbeat();
    await session.expectSync(undefined, { blame: "sync.all" });
    await session.expectNo(a("sync"), idleMs - session.idleMs);
    oms.runtime.transcript.note(
      phrase(
        "No sync came in {0} (timing.idleMs). A slower timer would not show.",
        "{0} 内（timing.idleMs）未收到同步请求。周期更长的定时同步观察不到。",
        seconds(idleMs),
      ),
    );
    await session.expectToStay(0);
  }),

  must("reports.sync.announced", "sync.all", async ({ oms }) => {
    const session = await oms.confirmed();
    await session.expectSync();
  }),

  must("reports.sync.not-for-each-report", "sync.sparing", async ({ oms, exchange }) => {
    const session = await oms.logOn();
    await session.expectSync(undefined, { blame: "sync.all" });
    exchange.report(5);
    await session.expectNo(a("sync"), QUIET_MS);
    await oms.expectAllRead(session, { blame: "logout.answer" });
  }),

  must("reports.sync.streams-before-state", "sync.all", async ({ oms }) => {
    const session = await oms.accept();
    await session.confirm({ infoFirst: true }).expectSync();
  }),

  must("reports.sync.before-the-open", "sync.all", async ({ oms }) => {
    const session = await oms.accept();
    await session.confirm({ state: "Break" }).expectSync();
  }),

  withPartitions([
    must("reports.sync.unusual-partitions", "sync.all", async ({ oms, exchange, protocol }) => {
      const Sets = ["7", "333", `${protocol.streams.largestPartition}`].map((SetID) => ({ SetID }));
      const session = await oms.accept();
      await session.confirm({ info: { ...exchange.info(), Sets } }).expectSync();
    }),
  ]),

  must("reports.sync.several-pbus", "subscription.sync", async ({ oms, exchange }) => {
    const inherited = oms.inherit((one) => one.keptAlive && one.info.Pbus.length >= 3);
    const info = exchange.info(["333"], ["23456", "34567"]);
    await (inherited?.serve() ?? (await oms.accept()).confirm({ info })).expectSync();
  }),

  must("reports.sync.from-start", "recovery.no-gap", async ({ oms, exchange }) => {
    const [session, stream] = await oms.logOnWithUnread(1);
    exchange.report(3, stream);
    await session.expectResume(stream, 1n);
  }),

  must("reports.end.one-stream", "end.read", async ({ oms, exchange, pause }) => {
    exchange.needsPartitions();
    const [session, ending] = await oms.logOnWithUnread(1);
    exchange.report(2, ending);
    ending.end();
    await pause(QUIET_MS);
    exchange.report(2);
    await oms.expectAllRead(session);
  }),

  withPartitions([
    must("reports.end.then-reconnect", "recovery.no-gap", async ({ oms, exchange, pause }) => {
      const [first, ending] = await oms.logOnWithUnread(1);
      exchange.report(2, ending);
      await pause(QUIET_MS);
      first.drop();
      // The link was lost just before the last report and the end.
      exchange.report(1, ending);
      ending.end();

      const second = await oms.accept();
      await second.confirm({ info: first.info }).expectResume(ending, 3n);
    }),
  ]),
];
