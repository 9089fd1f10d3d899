/** Runs the real cases against a reference peer, in memory, on a virtual clock. */
import { verbatim, type Language } from "../../harness/base/wording.ts";
import { resolveProfile } from "../../harness/settings/profile/resolve.ts";
import { referenceProfile } from "../../harness/settings/profile/reference.ts";
import { MemoryNetwork } from "../../harness/link/memory-network.ts";
import { VirtualClock } from "../../harness/link/virtual-clock.ts";
import type { Message } from "../../harness/protocols/message.ts";
import type { Profile } from "../../harness/protocols/profile.ts";
import type { Protocol } from "../../harness/protocols/protocol.ts";
import type { JsonTerms } from "../../harness/protocols/terms-json.ts";
import type { PlannedCase } from "../../harness/scenario/case.ts";
import type { DaySetting } from "../../harness/scenario/days/setting.ts";
import type { Status } from "../../harness/scenario/result.ts";
import { Run, type CaseRecord, type RunSetting } from "../../harness/scenario/run.ts";
import type { Mutation } from "../../harness/simulator/faults/mutations.ts";
import type { Role } from "../../harness/wire/schema.ts";
import { handleCommand, type Peer } from "../../harness/simulator/controls.ts";
import { memoryJournal } from "../../harness/simulator/oms/journal.ts";
import { referenceParts } from "../../harness/simulator/parts.ts";
import { startGateway, startOms } from "../../harness/simulator/peers.ts";
import { LaunchedTarget } from "../../harness/sut/launched.ts";
import { RunningTarget } from "../../harness/sut/running.ts";
import { DriverDeclined, type Stop } from "../../harness/sut/system.ts";

/** Enough for the faults of volume, at a tenth of the cost. */
const SHORT_DAY = { orders: 1500, reports: 0 };

type ProfileFile = ReturnType<typeof referenceProfile>;

interface Options {
  readonly mutation?: Mutation;
  readonly file?: ProfileFile;
  readonly driven?: boolean;
  /** The driver is a person, who is told of each request. */
  readonly operator?: (request: JsonTerms) => void;
  readonly shared?: boolean;
  readonly strict?: boolean;
  readonly restarts?: boolean;
  readonly days?: DaySetting;
  readonly volume?: ProfileFile["volume"];
  readonly seed?: number;
  readonly language?: Language;
}

const profiles = new WeakMap<Protocol, Map<string, Profile>>();

/** Resolving a profile takes longer than most cases do. */
function resolved(protocol: Protocol, file: ProfileFile): Profile {
  const known = profiles.get(protocol) ?? new Map<string, Profile>();
  const key = JSON.stringify(file);
  const profile = known.get(key) ?? resolveProfile(protocol, file);
  profiles.set(protocol, known.set(key, profile));
  return profile;
}

/** `file` is the harness's profile; the peer always has the reference one. */
export function inMemory(
  protocol: Protocol,
  role: Role,
  {
    mutation = (parts) => parts,
    file = referenceProfile(protocol),
    driven = true,
    operator,
    shared = false,
    strict = false,
    language = "en",

    restarts = true,
    days = { shrinkTries: 0 },
    volume = role === "gateway" && !shared && !process.env["SOAK"] ? SHORT_DAY : undefined,
    seed = 1,
  }: Options = {},
) {
  const clock = new VirtualClock();
  const network = new MemoryNetwork(clock);
  const profile = resolved(protocol, { ...(volume && { volume }), ...file });
  const peerProfile = resolved(protocol, referenceProfile(protocol));
  let lastPort = 1000;

  function workspace() {
    const address = { host: "127.0.0.1", port: ++lastPort };
    const resendPort = protocol.marketData && ++lastPort;
    const journal = memoryJournal();
    let peer: Peer;
    const start = async () => {
      const parts = mutation(referenceParts(protocol, { ...peerProfile, resendPort }, clock));
      // What a crashed OMS would still have saved is lost.
      let crashed = false;
      const stored = { ...journal, append: (message: Message) => crashed || journal.append(message) };
      const started =
        role === "gateway" ? await startGateway(parts, network, address) : startOms(parts, network, address, stored);
      peer = started;
      async function stop(how?: Stop) {
        crashed = how === "crash";
        started.stop();
      }
      return { exit: undefined, stop };
    };
    const driver = async (system: () => unknown) => {
      await system();
      const call = async (request: JsonTerms) => {
        operator?.(request);
        if (request["op"] === "restart") return restarts ? (peer.stop(), await start(), {}) : {};
        const answer = handleCommand(peer.controls, JSON.parse(JSON.stringify(request)));
        if (answer["error"]) throw new DriverDeclined(verbatim(String(answer["error"])));
        return answer;
      };
      const supports = new Set([...Object.keys(peer.controls), "restart"]);
      return { supports, manual: operator !== undefined, call, stop: async () => undefined };
    };
    return { port: address.port, resendPort, address, start, driver, clear: async () => (peer?.stop(), "") };
  }

  const launched = async () => (driven ? workspace() : { ...workspace(), driver: async () => undefined });
  const { startMs } = profile.timing;
  const standing = shared ? workspace() : undefined;
  const started = standing?.start();
  const newTarget = () =>
    standing
      ? new RunningTarget({
          network,
          clock,
          address: standing.address,
          // Without a profile, nothing names it.
          resendPort: file.protocol ? standing.resendPort : undefined,
          startMs,
          startDriver: driven ? () => standing.driver(() => started) : undefined,
        })
      : new LaunchedTarget({ role, network, clock, startMs, startsAtOnce: 1, workspace: launched });

  /** Each call is a run of its own. A shared peer lives on between them. */
  async function runCases(cases: readonly PlannedCase[], { gate = true } = {}) {
    await started;
    const target = newTarget();
    const setting: RunSetting = { protocol, role, profile, clock, target, seed, days, strict, language };
    let run = new Run(setting);
    const played = [];
    for (const planned of cases) {
      played.push(await clock.run(run.runCase(planned)));
      if (gate) continue;
      run.close();
      run = new Run(setting);
    }
    run.close();
    await target.close();
    return played;
  }

  return { runCases, clock };
}

/** For an assertion that says what went wrong: `{ "case.id": "status: reason" }`, less the statuses given. */
export function except(played: readonly CaseRecord[], ...statuses: Status[]) {
  const others = played.map(({ result }) => result).filter(({ status }) => !statuses.includes(status));
  return Object.fromEntries(others.map(({ id, status, reason }) => [id, `${status}: ${reason}`]));
}
