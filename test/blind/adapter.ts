/**
 * Runs the real suite against a folder's peers, in memory, on a virtual clock, as `--run` would.
 * Its peers.ts gives their `profile`, and a `setup` that matches it, as a user's would.
 */
import { verbatim } from "../../harness/base/wording.ts";
import { MemoryNetwork } from "../../harness/link/memory-network.ts";
import { VirtualClock } from "../../harness/link/virtual-clock.ts";
import { loadProtocol } from "../../harness/protocols/protocols.ts";
import { Run } from "../../harness/scenario/run.ts";
import { referenceProfile } from "../../harness/settings/profile/reference.ts";
import { resolveProfile } from "../../harness/settings/profile/resolve.ts";
import { LaunchedTarget } from "../../harness/sut/launched.ts";
import { DriverDeclined } from "../../harness/sut/system.ts";
import { suites } from "../../suites/index.ts";

function workspace({ Gateway, Oms }, role, { clock, network, setup, bug }, port) {
  const address = { host: "127.0.0.1", port };
  const store = new Map();
  let peer;
  let server;
  const stop = async () => {
    server?.close();
    peer?.stop();
  };
  const start = async () => {
    const parts = { clock, store, setup, bug };
    peer = role === "oms" ? new Oms({ ...parts, connect: () => network.connect(address) }) : new Gateway(parts);
    if (role === "gateway") server = await network.listen(address, (socket) => peer.accept(socket));
    return { exit: undefined, stop };
  };
  const call = async (request) => {
    const answer = peer.operations[request.op](JSON.parse(JSON.stringify(request))) ?? {};
    if (answer.error) throw new DriverDeclined(verbatim(answer.error));
    return answer;
  };
  const driver = async (system) => {
    await system();
    return { supports: new Set(Object.keys(peer.operations)), call };
  };
  return { port, start, driver, clear: () => stop().then(() => "") };
}

/** Each case has a fresh peer, so the cheapest can go first. */
const cost = ({ id, heavy = false }) => Number(heavy) + Number(heavy && id.includes(".volume."));

/** The results of the cases whose ids match `only`. With a bug, they stop at the first that fails. */
export async function certify(peers, role, { bug: name, only = /./, seed = 1 } = {}) {
  const protocol = await loadProtocol(peers.protocol, peers.edition);
  const file = peers.profile(referenceProfile(protocol));
  const clock = new VirtualClock();
  const network = new MemoryNetwork(clock);
  const profile = resolveProfile(protocol, file);
  const world = { clock, network, setup: peers.setup(file), bug: (asked) => asked === name };
  let lastPort = 1000;
  const target = new LaunchedTarget({
    role,
    network,
    clock,
    startMs: profile.timing.startMs,
    startsAtOnce: 1,
    workspace: async () => workspace(peers, role, world, ++lastPort),
  });
  const days = { shrinkTries: 0 };
  const run = new Run({ protocol, role, profile, clock, target, seed, days, strict: false, language: "en" });
  const results = [];
  const cases = suites[role](protocol).filter(({ id }) => only.test(id));
  for (const planned of cases.toSorted((a, b) => cost(a) - cost(b))) {
    const { result } = await clock.run(run.runCase(planned));
    results.push(result);
    if (result.status === "failed" && name) break;
  }
  await target.close();
  return results;
}
