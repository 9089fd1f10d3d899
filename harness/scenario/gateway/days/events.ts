/** What can happen to a session while requests are on their way. Each event sends `load` at its worst moment. */
import { streamKey, type Cancel, type Order } from "../../../protocols/message.ts";
import type { Standing } from "../../../model/gateway/ticket.ts";
import type { Trader } from "./trader.ts";

export interface Load {
  /** The first is a new order. */
  readonly requests: readonly (readonly [request: Order | Cancel, standing: Standing])[];
  /** Has the driver trade part of an order that is resting. */
  fill(): Promise<void>;
}

export type Event = (trader: Trader, load: Load) => Promise<void> | void;

const FEW = 7n;

export function send(trader: Trader, { requests }: Load): void {
  for (const [request, standing] of requests) trader.send(request, standing);
}

/** As far back as the gateway can queue at once. */
function rewind(trader: Trader): void {
  const used = trader.streams.filter((stream) => trader.day.streams.range(stream).first !== undefined);
  const share = BigInt(Math.ceil(Math.min(trader.window, 200) / 2 / Math.max(used.length, 1)));
  trader.sync(trader.streams, (stream) => trader.back(stream, share));
}

async function reconnect(trader: Trader): Promise<void> {
  trader.drop("reset");
  await trader.logOn();
}

/** However the last session ended, the next one is sent no report until it asks. */
export async function sendBeforeSync(trader: Trader, load: Load): Promise<void> {
  await trader.logOn();
  send(trader, load);
  await trader.prove();
  trader.sync();
}

export const sessionEvents = {
  nothing: send,
  "sent-twice"(trader, load) {
    send(trader, load);
    send(trader, { ...load, requests: load.requests.filter(([, standing]) => standing === "valid") });
  },
  "between-heartbeats"(trader, { requests }) {
    for (const [request, standing] of requests) {
      trader.session.send({ kind: "heartbeat" });
      trader.send(request, standing);
    }
  },
  async reset(trader, load) {
    send(trader, load);
    trader.drop("reset");
    await trader.recover();
  },
  async "close-and-resend-first"(trader, load) {
    send(trader, load);
    trader.drop("fin");
    await trader.logOn();
    trader.resend();
    trader.sync();
  },
  async logout(trader, load) {
    send(trader, load);
    await trader.logOut();
    await trader.recover();
  },
  async "before-sync"(trader, load) {
    trader.drop("reset");
    await sendBeforeSync(trader, load);
  },
  async "logout-and-before-sync"(trader, load) {
    await trader.logOut();
    await sendBeforeSync(trader, load);
  },
  async "session-without-sync"(trader, load) {
    await reconnect(trader);
    send(trader, load);
    await trader.prove();
    trader.drop("reset", true);
    await trader.recover();
  },
  async "during-replay"(trader, load) {
    await reconnect(trader);
    rewind(trader);
    send(trader, load);
  },
  async "reset-during-replay"(trader, load) {
    await reconnect(trader);
    rewind(trader);
    const { streams } = trader.day;
    const backlog = streams.backlog;
    if (!(await trader.wait(() => backlog === 0n || streams.backlog < backlog))) trader.miss(trader.day.awaited());
    send(trader, load);
    trader.drop("reset");
    await trader.recover();
  },
} satisfies Record<string, Event>;

/** For a protocol that answers each sync, and so takes more than one. */
export const syncEvents = {
  "sync-again"(trader, load) {
    trader.sync(trader.streams, (stream) => trader.back(stream, FEW));
    send(trader, load);
  },
  async "sync-again-in-place"(trader, load) {
    trader.sync();
    await trader.settle();
    send(trader, load);
  },
  async "streams-one-by-one"(trader, load) {
    await reconnect(trader);
    for (const stream of trader.streams.toReversed()) trader.sync([stream], () => trader.back(stream, FEW));
    send(trader, load);
  },
  async "sync-ahead-and-back"(trader, load) {
    await reconnect(trader);
    const places = new Map(trader.streams.map((stream) => [streamKey(stream), trader.session.nextOn(stream)]));
    // Its low sixteen bits are those of the next index.
    trader.sync(trader.streams, (stream) => trader.session.nextOn(stream) + 2n ** 16n);
    send(trader, load);
    await trader.prove();
    trader.sync(trader.streams, (stream) => places.get(streamKey(stream)) ?? 1n);
  },
  async "refused-sync"(trader, load) {
    await trader.prove();
    send(trader, load);
  },
  "refused-sync-of-every-stream"(trader, load) {
    trader.sync(trader.streams, () => 0n);
    send(trader, load);
  },
} satisfies Record<string, Event>;

export const secondLogon: Event = async (trader, load) => {
  const { gateway } = trader.context;
  const second = await gateway.tryConnect();
  second?.send(gateway.logon());
  await second?.expectKeptOut();
  second?.drop("fin");
  await trader.prove();
  send(trader, load);
};

/** The damaged order is not taken, so its id is still new. */
export const badChecksum: Event = async (trader, load) => {
  const { session } = trader;
  for (const [request] of load.requests.slice(0, 1)) session.send(request, { checksum: (right) => (right + 1) % 256 });
  await session.expectEnd();
  trader.drop("fin");
  await sendBeforeSync(trader, load);
};
