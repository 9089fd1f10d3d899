/** A certification, settled and checked before anything starts. It is plain data, so that it can go to vitest's worker. */
import { createHash } from "node:crypto";
import { resolve } from "node:path";
import { SetupError } from "../base/errors.ts";
import { nearest } from "../base/nearest.ts";
import { shellWord } from "../base/printable.ts";
import { guardTarget, parseAddress } from "../link/address.ts";
import { showAddress, type Address } from "../link/network.ts";
import { say, type Language, type Wording } from "../base/wording.ts";
import { loadProtocol } from "../protocols/protocols.ts";
import type { Suite } from "../scenario/case.ts";
import type { Certificate } from "../scenario/certificate.ts";
import type { CaseResult, Part, RunResult } from "../scenario/result.ts";
import type { SavedDay } from "../scenario/days/setting.ts";
import type { Role } from "../wire/schema.ts";
import { readBaseline } from "../settings/baseline.ts";
import { certificateOf } from "../settings/certificate.ts";
import { loadProfile } from "../settings/profile/load.ts";
import type { ProfileFile } from "../settings/profile/schema.ts";
import { daysFolder, readSavedDays } from "../settings/saved-days.ts";
import { Secrets } from "../secrets/secrets.ts";
import type { Settings } from "../settings/settings.ts";
import { isAlsoRead, notApplicable, otherCases, type OtherCase } from "./other-editions.ts";
import { withUserCases } from "./user-cases.ts";

export interface Job {
  readonly protocol: string;
  readonly edition: string;
  readonly draft?: boolean;
  /** No edition was named, so the run may move to the peer's. */
  readonly follows: boolean;
  readonly role: Role;
  readonly profile: ProfileFile;
  /** A command, or the address of a system that is running. */
  readonly system: string | Address;
  readonly driver: string | undefined;
  /** The ids to play, in order. */
  readonly cases: readonly string[];
  /** The ids that only other editions have, and the results of those among them that were asked for. */
  readonly otherIds: readonly string[];
  readonly elsewhere: readonly CaseResult[];
  /** The file of the user's own cases. */
  readonly casesFile: string | undefined;
  readonly jobs: number;
  readonly seed: number;
  readonly days: { readonly folder: string; readonly saved: readonly SavedDay[]; readonly exploreMs: number };
  readonly strict: boolean;
  readonly requireComplete: boolean;
  readonly language: Language;
  readonly baseline: readonly string[] | undefined;
  readonly shard: RunResult["shard"];
  /** What was tested, for the report, and the command line that tests it again. */
  readonly target: string;
  readonly rerun: string;
  readonly label?: Wording;
  readonly certificate?: Certificate;
  readonly out: string;
  /** What the run that is resumed had found. */
  readonly earlier?: { readonly parts: readonly Part[]; readonly cases: readonly CaseResult[] };
  /** For the system and its driver. */
  readonly environment: NodeJS.ProcessEnv;
}

/** As it was before vitest set NODE_ENV, MODE, BASE_URL and more, which a user's system may read. */
const environment = { ...process.env };

const secrets = new WeakMap<Job, Secrets>();

/** One for a whole run, so that what one case's traffic shows is masked in the cases after it. */
export function secretsOf(job: Job): Secrets {
  const known = secrets.get(job) ?? new Secrets(job.profile.password, [job.target, job.driver]);
  secrets.set(job, known);
  return known;
}

/** The parts and the shards of one run must agree on it. */
export function profileDigest({ profile }: Job): string {
  const text = JSON.stringify({ ...profile, password: undefined, certificate: undefined });
  return createHash("sha256").update(text).digest("hex").slice(0, 16);
}

/** Enough for every case that waits on a timer to do so at once. */
const DEFAULT_JOBS = 16;

/** A job that resumes an `earlier` one, or follows it to the peer's edition, keeps its folder. */
export async function planJob(
  suite: Suite,
  role: Role,
  settings: Settings,
  earlier?: { readonly out: string; readonly follow?: string },
): Promise<Job> {
  const { protocol, named, file } = await loadProfile(
    settings,
    earlier?.follow === undefined ? undefined : (name) => loadProtocol(name, earlier.follow),
  );
  const system = systemOf(role, settings);
  const driver = settings.text("driver");
  if (driver === "self" && typeof system !== "string")
    throw new SetupError(say("--driver self goes with --run.", "--driver self 须与 --run 同用。"));
  if (driver?.includes("{dir}") && typeof system !== "string")
    throw new SetupError(
      say(
        `${settings.label("driver").en} has {dir} in its command, and only --run makes such a folder.`,
        `${settings.label("driver").zh} 的命令中含有 {dir}，但只有 --run 会创建该文件夹。`,
      ),
    );
  const shard = shardOf(settings);
  const baseline = settings.text("baseline");
  const jobs = settings.integer("jobs", 1, 256) ?? DEFAULT_JOBS;
  const way = typeof system === "string" ? "run" : standing(role);
  const typedCases = settings.text("cases");
  const casesFile = typedCases && resolve(typedCases);
  const ids = (await withUserCases(suite, role, casesFile))(protocol).map(({ id }) => id);
  const prefixes = settings.list("only").map((prefix) => prefix.toLowerCase());
  const others = await otherCases(suite, protocol);
  const otherIds = others.map(({ planned }) => planned.id);
  const isAsked = (other: OtherCase): boolean =>
    (!named && isAlsoRead(protocol, other) && isChosen(other.planned.id, prefixes)) ||
    prefixes.some((prefix) => other.planned.id.startsWith(prefix) && !ids.some((id) => id.startsWith(prefix)));

  const job = {
    protocol: protocol.name,
    edition: protocol.edition,
    draft: protocol.draft,
    role,
    profile: file,
    certificate: certificateOf(settings, file.certificate),
    system,
    driver,
    shard,
    environment,
    follows: !named && earlier?.follow === undefined,
    cases: await select(ids, otherIds, prefixes, shard),
    otherIds,
    elsewhere: shard ? [] : others.filter(isAsked).map((other) => notApplicable(other, settings.language())),
    // One system, or one operator, can serve only one case at a time.
    jobs: typeof system !== "string" || driver === "manual" ? 1 : jobs,
    casesFile,
    seed: settings.seed() ?? 1,
    days: daysOf(protocol.name, settings),
    strict: settings.switch("strict"),
    requireComplete: settings.switch("requireComplete"),
    language: settings.language(),
    baseline: baseline === undefined ? undefined : readBaseline(baseline),
    target: typeof system === "string" ? system : showAddress(system),
    rerun: `gatecert certify ${role} --protocol ${protocol.name} --edition ${protocol.edition} ${flagsOf(settings, way)}`,
  };
  return { ...job, out: earlier?.out ?? settings.outFolder(`${protocol.name}-${role}`) };
}

function daysOf(protocol: string, settings: Settings): Job["days"] {
  const folder = resolve(daysFolder(protocol, settings.text("corpus")));
  const seconds = settings.integer("explore", 1, 86_400) ?? 0;
  return { folder, saved: readSavedDays(folder), exploreMs: seconds * 1000 };
}

function standing(role: Role): "connect" | "listen" {
  return role === "gateway" ? "connect" : "listen";
}

function systemOf(role: Role, settings: Settings): Job["system"] {
  const own = standing(role);
  const other = own === "connect" ? "listen" : "connect";
  if (settings.label(other).en === `--${other}`)
    throw new SetupError(
      say(
        `To certify ${role === "oms" ? "an OMS" : "a gateway"}, give --${own} or --run, not --${other}.`,
        `认证${role === "oms" ? "柜台" : "网关"}时请指定 --${own} 或 --run，而不是 --${other}。`,
      ),
    );
  const way = settings.oneOf(own, "run");
  if (!way)
    throw new SetupError(
      say(
        `Say what to test: --${own} HOST:PORT, or --run "COMMAND {port}".`,
        `请指定被测对象：--${own} HOST:PORT，或 --run "COMMAND {port}"。`,
      ),
    );
  const text = settings.text(way)!;
  if (way === "run") {
    if (text.includes("{port}")) return text;
    throw new SetupError(
      say(
        `${settings.label("run").en} needs {port} in its command, where the port of each case goes.`,
        `${settings.label("run").zh} 的命令中须含有 {port}，用于填入各用例的端口。`,
      ),
    );
  }
  const address = parseAddress(text, settings.label(way));
  if (way === "connect") guardTarget(address, settings.switch("testEnvironment"));
  return address;
}

function shardOf(settings: Settings): Job["shard"] {
  const text = settings.text("shard");
  if (text === undefined) return undefined;
  const [index = 0, count = 0] = /^(\d{1,3})\/(\d{1,3})$/.exec(text.trim())?.slice(1).map(Number) ?? [];
  return index >= 1 && index <= count
    ? { index, count }
    : settings.refuse("shard", say("I/N, such as 1/3", "I/N，例如 1/3"));
}

function isChosen(id: string, prefixes: readonly string[]): boolean {
  return prefixes.length === 0 || prefixes.some((prefix) => id.startsWith(prefix));
}

async function select(ids: string[], otherIds: string[], prefixes: string[], shard: Job["shard"]): Promise<string[]> {
  const idle = prefixes.find((prefix) => ![...ids, ...otherIds].some((id) => id.startsWith(prefix)));
  if (idle) {
    const near = nearest(idle, ids).join(", ");
    throw new SetupError(
      say(
        `No case id starts with "${idle}". The nearest are ${near}.`,
        `没有以 "${idle}" 开头的用例编号。最接近的是 ${near}。`,
      ),
    );
  }
  const wanted = ids.filter((id) => isChosen(id, prefixes));
  if (!shard) return wanted;
  const { shardOf: deal } = await import("./deal.ts");
  const own = await deal(wanted, shard);
  if (own.size === 0)
    throw new SetupError(
      say(
        `${shard.count} shards are too many: only ${wanted.length} cases are chosen.`,
        `分片数 ${shard.count} 过多：只选中了 ${wanted.length} 个用例。`,
      ),
    );
  return wanted.filter((id) => own.has(id));
}

function flagsOf(settings: Settings, way: string): string {
  const valued = [way, "driver", "profile", "cases", "seed", "corpus"].flatMap((name) => {
    const value = settings.text(name);
    return value === undefined ? [] : [`--${name}`, shellWord(value)];
  });
  const switches = [
    ...(settings.switch("strict") ? ["--strict"] : []),
    ...(settings.switch("testEnvironment") ? ["--test-environment"] : []),
  ];
  return [...valued, ...switches].join(" ");
}
