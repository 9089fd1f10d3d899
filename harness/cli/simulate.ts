/** `gatecert simulate`: a reference peer as a process of its own. */
import { SetupError } from "../base/errors.ts";
import { nearest } from "../base/nearest.ts";
import { phrase, say, type Language, type Wording } from "../base/wording.ts";
import { guardTarget, LOOPBACK } from "../link/address.ts";
import { RealClock } from "../link/clock.ts";
import { showAddress, type Network } from "../link/network.ts";
import { tcp } from "../link/tcp.ts";
import { editionLabel } from "../protocols/edition-label.ts";
import type { Protocol } from "../protocols/protocol.ts";
import { editionsOf, loadProtocol } from "../protocols/protocols.ts";
import type { OfferedFault } from "../simulator/faults/index.ts";
import { startFollowing } from "../simulator/following.ts";
import { handleCommand, type Controls, type Peer } from "../simulator/controls.ts";
import { timeOfDay } from "../simulator/gateway/timetable.ts";
import { fileJournal, memoryJournal } from "../simulator/oms/journal.ts";
import { referenceParts, type Parts } from "../simulator/parts.ts";
import { startGateway, startOms } from "../simulator/peers.ts";
import { trafficLog } from "../simulator/traffic-log.ts";
import { readJsonLines } from "../sut/json-lines.ts";
import { EXCHANGE_UTC_OFFSET_MS } from "../wire/formats.ts";
import type { Role } from "../wire/schema.ts";
import { loadProfile, type Chosen } from "../settings/profile/load.ts";
import { roleNamed, type Settings } from "../settings/settings.ts";

const DAY_MS = 86_400_000;

/** Returns once the peer is up. It then runs until it is stopped. */
export async function simulate(typedRole: string, settings: Settings): Promise<void> {
  const role = roleNamed(typedRole);
  const fault = settings.text("fault");
  const given = await chosenFor(settings, role, fault);
  const { protocol } = given;
  const port = settings.integer("port", role === "gateway" ? 0 : 1, 65535)!;
  const resendPort = settings.integer("resendPort", role === "gateway" ? 0 : 1, 65535);
  const address = { host: settings.text("host")?.toLowerCase() ?? LOOPBACK, port };
  if (role === "oms") guardTarget(address, settings.switch("testEnvironment"));
  const [driven, state, start] = [settings.switch("driven"), settings.text("state"), startOf(settings)];
  if (role === "oms" ? start !== undefined : state !== undefined) {
    throw new SetupError(
      say("--time is for a gateway, and --state for an OMS.", "--time 只用于网关，--state 只用于柜台。"),
    );
  }
  if (protocol.marketData ? start !== undefined : resendPort !== undefined) {
    throw new SetupError(
      say("--time is for trading, and --resend-port for market data.", "--time 只用于交易，--resend-port 只用于行情。"),
    );
  }

  const folder = settings.text("writeFiles");
  if (folder !== undefined) await writeDailyFiles(folder, given, settings);

  // Under a driver, standard output is the driver's.
  const out = driven ? process.stderr : process.stdout;
  out.on("error", () => undefined);
  const clock = new RealClock();
  const log = settings.switch("quiet") ? undefined : trafficLog(clock, out, settings.language());
  const language = settings.language();
  const tell = (line: Wording): void => {
    if (log) out.write(`${line[language]}\n`);
  };
  const partsFor = (chosen: Chosen): Promise<Parts> => {
    const profile = { ...chosen.profile, resendPort: resendPort ?? chosen.profile.resendPort };
    return withFault({ ...referenceParts(chosen.protocol, profile, clock), log }, role, fault);
  };
  const startEdition = async (edition: string, network: Network): Promise<Peer> => {
    const isOwn = edition === protocol.edition;
    const chosen = isOwn ? given : await loadProfile(settings, (name) => loadProtocol(name, edition));
    const started = await startGateway(await partsFor(chosen), network, address, start);
    if (!isOwn)
      tell(
        phrase(
          "An OMS logs on as edition {0}, and is served as one",
          "有柜台以 {0} 版登录，按该版本为其服务",
          editionOf(chosen.protocol),
        ),
      );
    return started;
  };
  let peer: Peer;
  if (role === "oms") {
    const parts = await partsFor(given);
    peer = startOms(parts, tcp, address, state === undefined ? memoryJournal() : fileJournal(state, protocol.name));
  } else {
    peer = await (given.named ? startEdition(protocol.edition, tcp) : startFollowing(protocol, tcp, startEdition));
  }
  const resend = peer.resendAddress
    ? phrase(", with resend on {0}", "，重传端口 {0}", showAddress(peer.resendAddress))
    : "";
  const doing =
    role === "gateway"
      ? say(`${protocol.name} gateway listening on`, `${protocol.name} 模拟网关正在监听`)
      : say(`${protocol.name} OMS connecting to`, `${protocol.name} 模拟柜台正在连接`);
  tell(phrase("{0} {1}{2}", "{0} {1}{2}", doing, showAddress(peer.address), resend));
  tell(phrase("Edition {0}", "版本 {0}", editionOf(protocol)));
  if (driven) serveDriver(peer.controls, language);
}

async function writeDailyFiles(folder: string, { protocol, profile }: Chosen, settings: Settings): Promise<void> {
  const [{ today }, { renderDailyFiles }, { writeToUsersFolder }] = await Promise.all([
    import("../daily-files/products.ts"),
    import("../daily-files/render.ts"),
    import("../daily-files/write.ts"),
  ]);
  const files = renderDailyFiles(protocol, profile, today());
  writeToUsersFolder(folder, files);
  for (const note of files.notes) process.stderr.write(`gatecert: ${note[settings.language()]}\n`);
}

/** With no edition named, a fault that the usual edition lacks means one that has it. */
async function chosenFor(settings: Settings, role: Role, fault: string | undefined): Promise<Chosen> {
  const usual = await loadProfile(settings);
  if (usual.named || fault === undefined || (await faultNamed(usual.protocol, role, fault))) return usual;
  for (const { name } of editionsOf(usual.protocol.name)) {
    const other = await loadProtocol(usual.protocol.name, name);
    if (await faultNamed(other, role, fault)) return loadProfile(settings, () => Promise.resolve(other));
  }
  return usual;
}

async function faultsFor(protocol: Protocol, role: Role): Promise<readonly OfferedFault[]> {
  return (await import("../simulator/faults/index.ts")).offeredFaultsOf(protocol, role);
}

async function faultNamed(protocol: Protocol, role: Role, typed: string): Promise<OfferedFault | undefined> {
  return (await faultsFor(protocol, role)).find(({ name }) => name === typed.trim().toLowerCase());
}

function startOf(settings: Settings): number | undefined {
  const text = settings.text("time")?.trim().toLowerCase();
  if (text === undefined) return undefined;
  if (text === "now") return (Date.now() + EXCHANGE_UTC_OFFSET_MS) % DAY_MS;
  return /^([01]?\d|2[0-3])(:[0-5]\d){1,2}$/.test(text)
    ? timeOfDay(text)
    : settings.refuse("time", say("HH:MM, HH:MM:SS or now", "HH:MM、HH:MM:SS 或 now"));
}

async function withFault(parts: Parts, role: Role, name: string | undefined): Promise<Parts> {
  if (name === undefined) return parts;
  const fault = await faultNamed(parts.protocol, role, name);
  if (fault) return fault.mutation(parts);
  const faults = await faultsFor(parts.protocol, role);
  const guesses = nearest(
    name,
    faults.map((candidate) => candidate.name),
  );
  throw new SetupError(
    say(
      `There is no fault "${name}". The nearest are ${guesses.join(", ")}; \`gatecert list --faults\` has all.`,
      `没有名为 "${name}" 的故障，最接近的是 ${guesses.join(", ")}；\`gatecert list --faults\` 可列出全部。`,
    ),
  );
}

function serveDriver(controls: Controls, language: Language): void {
  readJsonLines(
    process.stdin,
    (request) =>
      process.stdout.write(`${JSON.stringify({ id: request["id"], ...handleCommand(controls, request) })}\n`),
    (why) =>
      process.stderr.write(
        `gatecert: ${phrase("no more driver commands are read, after {0}", "读到{0}，此后不再读取驱动命令", why)[language]}\n`,
      ),
  );
}

function editionOf(protocol: Chosen["protocol"]): Wording {
  return say(editionLabel(protocol), editionLabel(protocol, "zh"));
}
