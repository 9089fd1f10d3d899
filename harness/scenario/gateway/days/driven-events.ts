/** What a driver can do to a platform while requests are on their way, and which events a day has. */
import { say } from "../../../base/wording.ts";
import type { Scope } from "./scope.ts";
import type { Trader } from "./trader.ts";
import { badChecksum, secondLogon, send, sendBeforeSync, sessionEvents, syncEvents } from "./events.ts";
import type { Event, Load } from "./events.ts";

async function holdInPreOpen(trader: Trader, load: Load): Promise<void> {
  await trader.setState("Break");
  await trader.setState("PreOpen");
  send(trader, load);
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
