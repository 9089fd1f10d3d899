/** `--driver manual`: the operator does at the system what a driver would. */
import { printable } from "../base/printable.ts";
import type { JsonTerms } from "../protocols/terms-json.ts";
import type { Role } from "../wire/schema.ts";
import { CannotDrive, type Driver } from "./system.ts";

export interface Operator {
  /** Undefined when their input has ended. */
  ask(question: string): Promise<string | undefined>;
  tell(line: string): void;
}

const terms = (order: unknown): string =>
  Object.entries(order as JsonTerms)
    .filter(([, value]) => value !== "")
    .map(([name, value]) => `${name} ${typeof value === "string" ? value : JSON.stringify(value)}`)
    .join(", ");

type Request = Readonly<Record<string, string>>;

const instructions: Readonly<Record<Role, Readonly<Record<string, (request: Request) => string>>>> = {
  oms: {
    place: ({ order }) => `Place this order: ${terms(order)}`,
    cancel: ({ ClOrdID }) => `Cancel order ${ClOrdID}`,
    logOut: () => "Make the OMS log out",
    logOn: () => "The OMS has not connected by itself. Make it connect",
    restart: () => "Stop the OMS and start it again, keeping its stored state",
  },
  gateway: {
    setState: ({ state }) => `Put the platform in the state ${state}`,
    openCallAuction: () => "Open the platform for a call auction",
    publish: ({ feed }) => `Have the gateway publish ${feed}`,
    setResend: ({ service }) => `Make the best answer that a resend request can get: ${service}`,
    closeDay: () => "Close the trading day",
    setBusiness: ({ BizID, open }) => `${open ? "Open" : "Close"} the business ${BizID}, and leave the platform open`,
    setBackEnd: ({ up }) => `${up ? "Restore" : "Drop"} the gateway's link to the trading system`,
    fill: ({ BizPbu, ClOrdID, quantity }) => `Fill ${quantity} of order ${ClOrdID} of PBU ${BizPbu}, at its own price`,
    placeElsewhere: ({ Pbu, order }) => `Through the gateway where PBU ${Pbu} is logged on, place: ${terms(order)}`,
  },
};

const STATUSES = ["pending", "open", "filled", "cancelled", "rejected", "unknown"];

export function manualDriver(role: Role, operator: Operator): Driver {
  async function answer(question: string, accepts: RegExp): Promise<string> {
    for (;;) {
      const typed = (await operator.ask(`${printable(question)} `))?.trim().toLowerCase();
      if (typed === undefined || typed === "skip") throw new CannotDrive("The operator skipped a step.");
      if (accepts.test(typed)) return typed;
    }
  }

  async function view(ClOrdID: string): Promise<JsonTerms> {
    const status = await answer(
      `What is the status of order ${ClOrdID} (${STATUSES.join(", ")})?`,
      new RegExp(`^(${STATUSES.join("|")})$`),
    );
    const filled = await answer("How much of it has traded?", /^\d+(\.\d+)?$/);
    const amount =
      filled === "0" ? "" : await answer("For what amount (Enter if the OMS does not show it)?", /^(-?\d+(\.\d+)?)?$/);
    return { status, filled, amount: amount || undefined };
  }

  async function viewMarket({ ChannelNo, SecurityID }: Request): Promise<JsonTerms> {
    if (ChannelNo) return { ticks: await answer(`How many ticks of channel ${ChannelNo} has it taken in?`, /^\d+$/) };
    const LastPx = await answer(`What is the last price of ${SecurityID} (Enter for none)?`, /^(\d+(\.\d{1,6})?)?$/);
    return { LastPx: LastPx || undefined };
  }

  return {
    manual: true,
    supports: new Set([...Object.keys(instructions[role]), ...(role === "oms" ? ["view"] : [])]),
    async call(json) {
      const request = json as Request;
      if (request["op"] === "view") return request["ClOrdID"] ? view(request["ClOrdID"]) : viewMarket(request);
      const instruction = instructions[role][request["op"]!]!(request);
      // A Logon cannot be kept waiting for a key press.
      if (request["op"] === "logOn") operator.tell(`${instruction}.`);
      else await answer(`${instruction}. Then press Enter, or type "skip".`, /^$/);
      return {};
    },
  };
}
