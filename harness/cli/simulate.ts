/** `gatecert simulate`: a reference peer as a process of its own. */
import { SetupError } from "../base/errors.ts";
import { nearest } from "../base/nearest.ts";
import { guardTarget, LOOPBACK } from "../link/address.ts";
import { RealClock } from "../link/clock.ts";
import { showAddress } from "../link/network.ts";
import { tcp } from "../link/tcp.ts";
import { editionLabel } from "../protocols/edition-label.ts";
import { handleCommand, type Controls } from "../simulator/controls.ts";
import { timeOfDay } from "../simulator/gateway/timetable.ts";
import { fileJournal, memoryJournal } from "../simulator/oms/journal.ts";
import { referenceParts, type Parts } from "../simulator/parts.ts";
import { startGateway, startOms } from "../simulator/peers.ts";
import { trafficLog } from "../simulator/traffic-log.ts";
import { readJsonLines } from "../sut/json-lines.ts";
import { EXCHANGE_UTC_OFFSET_MS } from "../wire/formats.ts";
import type { Role } from "../wire/schema.ts";
import { loadProfile } from "../settings/profile/load.ts";
import { roleNamed, type Settings } from "../settings/settings.ts";

const DAY_MS = 86_400_000;

/** Returns once the peer is up. It then runs until it is stopped. */
export async function simulate(typedRole: string, settings: Settings): Promise<void> {
  const role = roleNamed(typedRole);
  const { protocol, profile: given } = await loadProfile(settings);
  const port = settings.integer("port", role === "gateway" ? 0 : 1, 65535)!;
  const resendPort = settings.integer("resendPort", role === "gateway" ? 0 : 1, 65535);
  const profile = { ...given, resendPort: resendPort ?? given.resendPort };
  const address = { host: settings.text("host")?.toLowerCase() ?? LOOPBACK, port };
  if (role === "oms") guardTarget(address, settings.switch("testEnvironment"));
  const [driven, state, start] = [settings.switch("driven"), settings.text("state"), startOf(settings)];
  if (role === "oms" ? start !== undefined : state !== undefined) {
    throw new SetupError("--time is for a gateway, and --state for an OMS.");
  }
  if (protocol.marketData ? start !== undefined : resendPort !== undefined) {
    throw new SetupError("--time is for trading, and --resend-port for market data.");
  }

  // Under a driver, standard output is the driver's.
  const out = driven ? process.stderr : process.stdout;
  out.on("error", () => undefined);
  const clock = new RealClock();
  const log = settings.switch("quiet") ? undefined : trafficLog(clock, out);
  const parts = await withFault({ ...referenceParts(protocol, profile, clock), log }, role, settings.text("fault"));
  const journal = state === undefined ? memoryJournal() : fileJournal(state, protocol.name);
  const peer =
    role === "gateway" ? await startGateway(parts, tcp, address, start) : startOms(parts, tcp, address, journal);
  const resend = peer.resendAddress ? `, with resend on ${showAddress(peer.resendAddress)}` : "";
  if (log)
    out.write(
      `${protocol.name} ${role === "gateway" ? "gateway listening on" : "OMS connecting to"} ${showAddress(peer.address)}${resend}\nEdition ${editionLabel(protocol)}\n`,
    );
  if (driven) serveDriver(peer.controls);
}

function startOf(settings: Settings): number | undefined {
  const text = settings.text("time")?.trim().toLowerCase();
  if (text === undefined) return undefined;
  if (text === "now") return (Date.now() + EXCHANGE_UTC_OFFSET_MS) % DAY_MS;
  return /^([01]?\d|2[0-3])(:[0-5]\d){1,2}$/.test(text)
    ? timeOfDay(text)
    : settings.refuse("time", "HH:MM, HH:MM:SS or now");
}

async function withFault(parts: Parts, role: Role, name: string | undefined): Promise<Parts> {
  if (name === undefined) return parts;
  const faults = (await import("../simulator/faults/index.ts")).faultsOf(parts.protocol, role);
  const fault = faults.find((candidate) => candidate.name === name.trim().toLowerCase());
  if (fault) return fault.mutation(parts);
  const guesses = nearest(
    name,
    faults.map((candidate) => candidate.name),
  );
  throw new SetupError(
    `There is no fault "${name}". The nearest are ${guesses.join(", ")}; \`gatecert list --faults\` has all.`,
  );
}

function serveDriver(controls: Controls): void {
  readJsonLines(
    process.stdin,
    (request) =>
      process.stdout.write(`${JSON.stringify({ id: request["id"], ...handleCommand(controls, request) })}\n`),
    (why) => process.stderr.write(`gatecert: no more driver commands are read, after ${why}\n`),
  );
}
