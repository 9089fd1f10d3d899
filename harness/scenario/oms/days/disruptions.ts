/** What can come between an OMS and the reports on its orders. The names are in saved days, and so frozen. */
import { isReport, type Message } from "../../../protocols/message.ts";
import { cites } from "../../../protocols/protocol.ts";
import { a } from "../../expectations.ts";
import { CUTS } from "../../endpoint.ts";
import type { OmsDay } from "./day.ts";
import type { Asked } from "./requests.ts";
import { answerCopies, firstCopies, reconnectForCopies, TOGETHER_MS } from "./resends.ts";
import type { Disruption } from "./round.ts";

const PRE_OPEN_MS = 200;
/** A driver may hold its answer until the OMS is logged on. */
const HANDING_MS = 300;
/** An order that did not wait for a session has this long to come before our next message. */
const CROSSING_MS = 50;

export const disruptions = {
  nothing: {
    words: ["an ordinary run of reports", "一批普通的回报"],
    run: (_, round) => Promise.resolve(round.proceed()),
  },

  split: {
    words: ["reports that came in pieces", "回报被拆开分多次到达"],
    async run({ link, context }, round) {
      round.proceed();
      context.exchange.report(Math.max(CUTS.length - link.outbox.length, 0));
      await link.session.sendInPieces(link.outbox.splice(0));
    },
  },

  break: {
    words: ["two breaks in trading", "两次休市"],
    async run(day, round) {
      // Two, since the answer may have either of two forms.
      const crossing = [0, 1].map((pick) => ({
        ...day.plainOrder(day.context.market.sell(2, 3 + pick), pick),
        fated: true,
      }));
      await day.insistOn(crossing);
      await day.awaitOrders();
      day.announce("Break");
      for (const asked of crossing) if (asked.order) day.requests.refuseAsNotOpen(asked, asked.order);
      round.proceed();
      await day.check("changed");
      const held = await askToHold(day);
      for (const state of ["PreOpen", "Open", "Break", "PreOpen", "Open"] as const) {
        day.announce(state);
        if (state === "PreOpen") {
          await day.awaitMarker(await day.mark());
          await day.ask(tentativeOrder(day, 3));
        }
        await day.link.pause(PRE_OPEN_MS);
      }
      await expectAllOrNone(day, held);
    },
  },

  reset: {
    words: ["a reset connection", "连接被重置"],
    async run(day, round) {
      day.link.session.drop("reset");
      round.proceed();
      let asking = Promise.resolve<Asked[]>([]);
      const meanwhile = async (): Promise<void> => {
        asking = askToHold(day);
        await awaitTooEarly(day, asking);
      };
      await day.link.connect({ meanwhile });
      await expectAllOrNone(day, await asking);
    },
  },

  cut: {
    words: ["a connection that was cut within a report", "连接在一条回报的中途断开"],
    async run(day, round) {
      round.proceed();
      cutWithin(day);
      await day.link.connect({ streamsFirst: true, answersLast: true });
    },
  },

  "cut-replay": {
    words: ["a connection that was cut during the replay", "连接在重传过程中断开"],
    async run(day, round) {
      day.link.session.drop("fin");
      round.proceed();
      await day.link.connect({ holding: true, extended: true });
      round.fillResting();
      cutWithin(day);
      await day.link.connect({ state: "Break" });
      await day.check("changed");
      day.announce("Open");
    },
  },

  "gateway-logout": {
    words: ["the gateway's Logout, right behind some reports", "交易网关紧随回报发出注销"],
    async run({ link, context }, round) {
      const { session } = link;
      round.proceed();
      session.inOneWrite(() => {
        link.send(link.outbox.splice(0));
        session.sendLogout("notReady");
      });
      await session.poll(a("logout"), context.stated.grace);
      round.fillResting();
      await link.connect();
    },
  },

  "oms-logout": {
    words: ["reports that crossed the OMS's Logout", "回报与柜台的注销消息交错"],
    async run(day, round) {
      const asked = await logOutAndReturn(day, () => round.proceed());
      if (!asked && habitsOfDriver(day).answersWithoutSession) await logOutAndReturn(day);
    },
  },

  resend: {
    words: ["a reconnect with requests unanswered", "在有申报未获确认时重连"],
    async run(day, round) {
      day.link.session.drop("reset");
      await answerCopies(day, round, await firstCopies(day, day.runtime.profile.timing.idleMs));
    },
  },

  "resend-twice": {
    words: ["two reconnects with the same requests unanswered", "同一批申报未获确认时两次重连"],
    async run(day, round) {
      const { clock, profile } = day.runtime;
      day.link.session.drop("reset");
      if (await canDisrupt(day, "gateway-logout")) await refuseLogon(day);
      const start = clock.now();
      const lost = await firstCopies(day, profile.timing.idleMs);
      if (lost.length === 0) return answerCopies(day, round, []);
      day.link.session.drop("reset");
      // The first time shows how long this OMS takes.
      await answerCopies(day, round, await reconnectForCopies(day, clock.now() - start + TOGETHER_MS));
    },
  },

  "repeat-each": {
    words: ["reports that each came twice", "每条回报连续到达两次"],
    run({ link }, round) {
      round.proceed();
      link.outbox = link.outbox.flatMap((message): Message[] => (isReport(message) ? [message, message] : [message]));
      link.mayReconnect = true;
      return Promise.resolve();
    },
  },

  "repeat-all": {
    words: ["a repeat of every report of the day", "当日全部回报被重复推送"],
    run({ link, streams }, round) {
      round.proceed();
      link.outbox = [...link.outbox, ...streams.history([])];
      link.mayReconnect = true;
      return Promise.resolve();
    },
  },

  "replay-all": {
    words: ["a reconnect, and a replay from the first report", "重连后从首条回报开始重传"],
    async run(day, round) {
      day.link.session.drop("reset");
      round.proceed();
      await replayAll(day);
    },
  },

  restart: {
    words: ["a restart of the OMS", "柜台重启"],
    async run(day, round) {
      await endOnCancel(day);
      await day.context.oms.restart(day.link.session);
      round.proceed();
      await day.link.connect();
    },
  },

  "restart-in-flight": {
    words: ["a restart of the OMS while reports were arriving", "柜台在回报到达过程中重启"],
    async run({ link, context }, round) {
      round.proceed();
      await link.serve();
      await context.oms.restart(link.session);
      await link.connect();
    },
  },

  "restart-replay-all": {
    words: ["a restart of the OMS, and a replay from the first report", "柜台重启后从首条回报开始重传"],
    async run(day, round) {
      await day.context.oms.restart(day.link.session);
      round.proceed();
      await replayAll(day);
    },
  },

  "restart-resend": {
    words: ["a restart of the OMS with requests unanswered", "柜台在有申报未获确认时重启"],
    async run(day, round) {
      await day.context.oms.restart(day.link.session);
      const copies = await firstCopies(day, day.runtime.profile.timing.replyMs);
      await answerCopies(day, round, copies, async () => {
        // What it stored of a duplicate reject must not stand in the way of the acknowledgement.
        if (copies.length === 0) return;
        await day.context.oms.restart(day.link.session);
        await day.link.connect();
      });
    },
  },
} satisfies Record<string, Disruption>;

export type DisruptionName = keyof typeof disruptions;

/** Whether this OMS can be put through it. */
export async function canDisrupt(
  { runtime, context: { driver }, driven }: OmsDay,
  name: DisruptionName,
): Promise<boolean> {
  // After a Logout, an OMS may stay away until it is told to log on.
  const comesBack = driven && (await driver.supports("logOn"));
  if (name === "oms-logout") return comesBack && (await driver.supports("logOut"));
  if (name === "gateway-logout") return comesBack || cites(runtime.protocol, "recovery.retry");
  return driven || !awaitsCopies(name);
}

export function awaitsCopies(name: DisruptionName): boolean {
  return name.includes("resend");
}

function tentativeOrder(day: OmsDay, lots: number): Asked {
  return { ...day.plainOrder(day.context.market.buy(lots, -10)), tentative: true };
}

/** Asks for orders at a time when they cannot go out. The OMS may hold them, or refuse them. */
async function askToHold(day: OmsDay): Promise<Asked[]> {
  const asked = day.driven ? [await day.ask(tentativeOrder(day, 1)), await day.ask(tentativeOrder(day, 2))] : [];
  return asked.flatMap((one) => one ?? []);
}

function habitsOfDriver({ runtime }: OmsDay): { answersWithoutSession: boolean } {
  return runtime.remember("driver's habits", () => ({ answersWithoutSession: false }));
}

/** Gives an OMS that has no session the time to send what it is asked for, which the rules judge. */
async function awaitTooEarly(day: OmsDay, asking: Promise<unknown>): Promise<void> {
  const late = day.runtime.pause(HANDING_MS).then(() => false);
  habitsOfDriver(day).answersWithoutSession = await Promise.race([asking.then(() => true), late]);
  await day.runtime.pause(CROSSING_MS);
}

/**
 * True if an order was asked for right after the OMS's Logout. A driver that waits for a session would then never come
 * to `logOn`, so until it is known not to, the order is asked for at the next Logon.
 */
async function logOutAndReturn(day: OmsDay, meanwhile?: () => void): Promise<boolean> {
  const { link } = day;
  const { session } = link;
  const { driver, stated } = day.context;
  const afterLogout = habitsOfDriver(day).answersWithoutSession;
  let asking: Promise<unknown> | undefined;
  const ask = (): Promise<void> => {
    asking = day.ask(tentativeOrder(day, 1));
    return awaitTooEarly(day, asking);
  };
  await session.expect(a("logout"), { withinMs: await driver.begin("logOut"), blame: "logout.close" });
  if (afterLogout) await ask();
  meanwhile?.();
  link.send(link.outbox.splice(0));
  session.sendLogout();
  await session.closes(stated.grace);
  await link.connect(afterLogout ? {} : { meanwhile: ask });
  await asking;
  return afterLogout;
}

/** An OMS that sends one order that it held must send them all. */
async function expectAllOrNone(day: OmsDay, held: readonly Asked[]): Promise<void> {
  await day.awaitMarker(await day.mark());
  if (!held.some(({ order }) => order)) return;
  for (const asked of held) asked.tentative = false;
  await day.awaitOrders();
}

/** As a gateway does until it has reached the trading system. */
async function refuseLogon({ context: { oms, stated } }: OmsDay): Promise<void> {
  const session = await oms.accept();
  session.sendLogout("notReady");
  await session.closes(stated.grace);
  session.drop("fin");
}

/** Before any other disruption, the last id that the OMS gave out is a marker's, and so an order's. */
async function endOnCancel(day: OmsDay): Promise<void> {
  if (!day.driven || !(await day.context.driver.supports("cancel"))) return;
  const asked = await day.askPlainly(day.context.market.buy(1, -9));
  await day.reserveMarkers(2);
  await day.check("changed");
  if (!asked.order || !(await day.askCancel(asked.order))) return;
  await day.awaitCancel(asked.order);
  asked.order.cancel();
  await day.check("changed");
}

/** What is waiting goes out up to a byte that the seed picks, and the connection closes. */
function cutWithin({ link, context, runtime }: OmsDay): void {
  context.exchange.report(1);
  const share = 0.4 + ((runtime.setting.seed * 0.618 + link.outbox.length * 0.013) % 0.5);
  link.session.cutShort(share, () => link.send(link.outbox.splice(0)));
}

async function replayAll({ link, streams }: OmsDay): Promise<void> {
  await link.connect({ holding: true });
  link.outbox = [...streams.history(link.outbox), ...link.outbox];
  link.holding = false;
  link.mayReconnect = true;
}
