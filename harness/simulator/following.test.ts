import { expect, test } from "vitest";
import { MemoryNetwork } from "../link/memory-network.ts";
import { VirtualClock } from "../link/virtual-clock.ts";
import { defaultProfile } from "../protocols/profile.ts";
import { loadProtocol } from "../protocols/protocols.ts";
import { answerToLogon } from "../scenario/identify.ts";
import { handleCommand } from "./controls.ts";
import { startFollowing } from "./following.ts";
import { referenceParts } from "./parts.ts";
import { startGateway } from "./peers.ts";

const editions = await Promise.all(["1.80", "1.94"].map((edition) => loadProtocol("sse-bond-step", edition)));
const address = { host: "127.0.0.1", port: 1 };

test("each OMS is served in its own edition, in the state that the driver set before", async () => {
  const clock = new VirtualClock();
  const network = new MemoryNetwork(clock);
  const shared = { listen: (...given) => network.listen(...given) };
  const peer = await startFollowing(editions[0], shared, (name, own) => {
    const protocol = editions.find(({ edition }) => edition === name);
    return startGateway(referenceParts(protocol, defaultProfile(protocol), clock), own, address);
  });
  handleCommand(peer.controls, { op: "setState", state: "Break" });

  const heard = [];
  for (const protocol of [editions[1], editions[0], editions[1]]) {
    const caller = { clock, connect: () => network.connect(address) };
    const answer = String(await clock.run(answerToLogon(caller, protocol, defaultProfile(protocol))));
    heard.push([/SH_([\d.]+)/.exec(answer)[1], /\b10181=(\d)/.exec(answer)[1]]);
  }
  expect(heard).toEqual([
    ["1.90", "3"],
    ["1.80", "3"],
    ["1.90", "3"],
  ]);
});
