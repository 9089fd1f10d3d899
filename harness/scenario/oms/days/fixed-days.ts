/** Days that are not dealt from steps: a long wait for answers, the close, and the next trading day. */
import { isReport, streamKey, type Message } from "../../../protocols/message.ts";
import type { OmsDay } from "./day.ts";
import { disruptions } from "./disruptions.ts";
import { Round, type Disruption, type Entry } from "./round.ts";
import { fatedKinds, PLAINEST } from "./steps.ts";
import { PARTITIONS } from "./streams.ts";
import { pickOf } from "./order-kinds.ts";

/** By then an OMS that means to send yesterday's orders again has done so. */
const RESEND_MS = 2000;
/** Past a time-out of 10 s, with its tolerance. */
const SLOW_MS = 11_600;

/** Orders of the first business with a book, or else of the first: one with each fate that the exchange can bring about by itself. */
async function entries(day: OmsDay): Promise<Entry[]> {
  const kinds = await fatedKinds(day, false);
  const { kind, fates } = kinds.find((one) => one.kind.business.trades === "book") ?? pickOf(kinds, 0);
  return [...fates.values()]
    .filter(([, after]) => !after.includes("askCancel"))
    .map((fate, pick) => ({ ...PLAINEST, kind, fate, pick, partition: pickOf(PARTITIONS, pick) }));
}

/**
 * The OMS is away at the close, and fetches the last reports afterwards. The streams that hold none of its orders
 * end first. An OMS that outlives the run is shown only a break, and the end of streams that it will not meet again.
 */
const close: Disruption = {
  words: ["the close, and a replay after it", "闭市及闭市后的重传"],
  async run(day, round) {
    const { link, streams, runtime } = day;
    const { shared } = runtime.setting.target;
    const ending = streams.all.filter((stream) => !shared || streams.isAdded(stream));
    link.session.drop("reset");
    round.proceed();
    const marker = await day.mark();
    for (const stream of ending) stream.end(link.session.info.PlatformID);
    await link.connect({ state: shared ? "Break" : "Close", holding: true, extended: true });

    const busy = new Set(day.requests.orders.map(({ handling }) => streamKey(handling.stream.id)));
    const last = streamKey(marker.handling.stream.id);
    const turnOf = (message: Message): number => {
      if (!isReport(message) && message.kind !== "endOfStream") return 0;
      return streamKey(message) === last ? 2 : Number(busy.has(streamKey(message)));
    };
    link.outbox.sort((a, b) => turnOf(a) - turnOf(b));
    link.holding = false;
    await day.check("all", marker);
  },
};

/** An OMS that tires of waiting may send a request again, but under the same id, and must still take its answer. */
const slowAnswers: Disruption = {
  words: ["a long wait for answers", "长时间等待回报"],
  async run(day, round) {
    await day.link.pause(SLOW_MS);
    round.proceed();
  },
};

export async function playSlowAnswers(day: OmsDay): Promise<void> {
  day.needsProgram();
  await day.link.open();
  await new Round(day).play(await entries(day), slowAnswers);
}

export async function playClose(day: OmsDay): Promise<void> {
  await day.link.open();
  await new Round(day).playUpTo(await entries(day), close);
}

/** Three trading days. The OMS is restarted before the second, if it can be, and runs on into the third. */
export async function playNextDays(day: OmsDay): Promise<void> {
  const { link, streams, context } = day;
  const restarts = await context.oms.canRestart();
  const restart = async (): Promise<void> => {
    if (restarts) await context.oms.restart(link.session);
  };
  await link.open();
  await new Round(day).play(await entries(day), disruptions.nothing);
  // An order is good for the day, even one that was never answered.
  await day.askPlainly(context.market.sell(4, 11), true);
  await day.awaitOrders();
  for (const stream of streams.all.filter((one) => streams.isAdded(one))) stream.end(link.session.info.PlatformID);
  await day.check("changed");

  await restart();
  await beginNextDay(day);
  await link.pause(RESEND_MS);
  await new Round(day).play(await entries(day), restarts ? disruptions.restart : disruptions.reset);

  await beginNextDay(day);
  await new Round(day).play(await entries(day), disruptions.nothing);
}

async function beginNextDay(day: OmsDay): Promise<void> {
  day.link.session.drop("fin");
  day.beginNextDay();
  await day.link.connect();
}
