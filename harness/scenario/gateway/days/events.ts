/** What can happen to a session or a platform while requests are on their way. Each event sends `load` at its worst moment. */
import { say } from "../../../base/wording.ts";
import { streamKey, type Cancel, type Order } from "../../../protocols/message.ts";
import type { Standing } from "../../../model/gateway/ticket.ts";
import type { Scope } from "./scope.ts";
import type { Trader } from "./trader.ts";

export interface Load {
  /** The first is a new order. */
  readonly requests: readonly (readonly [request: Order | Cancel, standing: Standing])[];
  /** Has the driver trade part of an order that is resting. */
  fill(): Promise<void>;
}

type Event = (trader: Trader, load: Load) => Promise<void> | void;

const FEW = 7n;

function send(trader: Trader, { requests }: Load): void {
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

async function holdInPreOpen(trader: Trader, load: Load): Promise<void> {
  await trader.setState("Break");
  await trader.setState("PreOpen");
  send(trader, load);
}

/** However the last session ended, the next one is sent no report until it asks. */
async function sendBeforeSync(trader: Trader, load: Load): Promise<void> {
  await trader.logOn();
  send(trader, load);
  await trader.prove();
  trader.sync();
}

/** Whatever has happened since the load was held, it has not reached the trading system. */
async function openHeld(trader: Trader, { requests }: Load): Promise<void> {
  await trader.prove();
  await trader.expectState("PreOpen");
  for (const [request] of requests.slice(0, 1)) {
    const about = request.kind === "order" ? trader.day.orderTicket(request)?.outcome : undefined;
    if (about?.kind !== "accepted") continue;
    const expected = say("no acknowledgement until the platform opens", "平台进入 Open 状态之前不确认订单");
    trader.fail({ requirement: "platform.pre-open", expected, about });
  }
  await trader.setState("Open");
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
const syncEvents = {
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

const secondLogon: Event = async (trader, load) => {
  const { gateway } = trader.context;
  const second = await gateway.tryConnect();
  second?.send(gateway.logon());
  await second?.expectKeptOut();
  second?.drop("fin");
  await trader.prove();
  send(trader, load);
};

/** The damaged order is not taken, so its id is still new. */
const badChecksum: Event = async (trader, load) => {
  const { session } = trader;
  for (const [request] of load.requests.slice(0, 1)) session.send(request, { checksum: (right) => (right + 1) % 256 });
  await session.expectEnd();
  trader.drop("fin");
  await sendBeforeSync(trader, load);
};

const inBreak: Event = async (trader, load) => {
  await trader.setState("Break");
  send(trader, load);
  await trader.settle();
  await trader.setState("Open");
  for (const [request] of load.requests) {
    trader.send(request, "doubtful");
    await trader.settle();
  }
};

const preOpenEvents = {
  async "pre-open"(trader, load) {
    await holdInPreOpen(trader, load);
    send(trader, { ...load, requests: load.requests.filter(([, standing]) => standing === "valid") });
    await openHeld(trader, load);
  },
  async "pre-open-and-logout"(trader, load) {
    await holdInPreOpen(trader, load);
    await trader.logOut();
    await trader.logOn();
    trader.sync();
    trader.resend();
    await openHeld(trader, load);
  },
  async "opens-while-away"(trader, load) {
    await holdInPreOpen(trader, load);
    await trader.logOut(() => trader.context.driver.call("setState", { state: "Open" }));
    await trader.logOn();
    await trader.expectState("Open");
    trader.sync();
    trader.resend();
  },
} satisfies Record<string, Event>;

async function loseBackEnd(trader: Trader, meanwhile?: () => Promise<void>): Promise<void> {
  const { gateway, driver } = trader.context;
  await gateway.dropBackEnd();
  await trader.session.expectEnd();
  trader.drop("fin");
  await meanwhile?.();
  await driver.call("setBackEnd", { up: true });
}

const backEndEvents = {
  async "back-end-lost"(trader, load) {
    send(trader, load);
    await trader.settle();
    await loseBackEnd(trader);
    await trader.recover();
  },
  async "back-end-lost-and-before-sync"(trader, load) {
    await loseBackEnd(trader);
    await sendBeforeSync(trader, load);
  },
} satisfies Record<string, Event>;

/** What was held is forwarded at the open, or else is not a duplicate when it is sent again. */
const backEndLostInPreOpen: Event = async (trader, load) => {
  await holdInPreOpen(trader, load);
  await trader.prove();
  await loseBackEnd(trader);
  await trader.logOn();
  trader.sync();
  trader.resend();
  await openHeld(trader, load);
};

/** The trading system goes on trading without the gateway. */
const fillWithoutBackEnd: Event = async (trader, load) => {
  await loseBackEnd(trader, () => load.fill());
  await trader.recover();
  send(trader, load);
};

async function restart(trader: Trader): Promise<void> {
  await trader.context.driver.call("restartGateway");
  trader.runtime.counted.restarts++;
}

/** A gateway that is stopped may break off within a frame, so it is never stopped while it has something to send. */
const restartEvents = {
  async restart(trader, load) {
    send(trader, load);
    await trader.settle();
    await restart(trader);
    await trader.session.expectEnd();
    trader.drop("fin");
    await trader.recover();
  },
  async "restart-while-away"(trader, load) {
    send(trader, load);
    trader.drop("reset");
    await restart(trader);
    await trader.recover();
  },
} satisfies Record<string, Event>;

const fillEvents = {
  async fill(trader, load) {
    await load.fill();
    await trader.settle();
    send(trader, load);
  },
  async "fill-while-away"(trader, load) {
    await trader.logOut(() => load.fill());
    await trader.recover();
    send(trader, load);
  },
  async "fill-after-reset"(trader, load) {
    trader.drop("reset");
    await load.fill();
    await trader.recover();
    send(trader, load);
  },
} satisfies Record<string, Event>;

export function eventsOf({ trader, driven }: Scope): Map<string, Event> {
  const { findings } = trader.day;
  const holds = driven.has("setState") && findings.binds("platform.pre-open");
  const losesBackEnd = driven.has("setBackEnd") && findings.binds("session.back-end-lost");
  const events: Record<string, Event> = {
    ...sessionEvents,
    ...(findings.binds("sync.ahead") && findings.binds("sync.refuse-partition") && syncEvents),
    ...(findings.binds("logon.refuse-second") && { "second-logon": secondLogon }),
    ...(findings.binds("frame.refuse-checksum") && { "bad-checksum": badChecksum }),
    ...(driven.has("setState") && { break: inBreak }),
    ...(holds && preOpenEvents),
    ...(losesBackEnd && backEndEvents),
    ...(holds && losesBackEnd && { "pre-open-and-back-end-lost": backEndLostInPreOpen }),
    ...(driven.has("restartGateway") && restartEvents),
    ...(driven.has("fill") && fillEvents),
    ...(driven.has("fill") && losesBackEnd && { "fill-without-back-end": fillWithoutBackEnd }),
  };
  return new Map(Object.entries(events));
}
