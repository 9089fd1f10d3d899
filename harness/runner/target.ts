/** The system that a job names, on TCP and in real time. */
import { availableParallelism } from "node:os";
import { say, type Language, type Wording } from "../base/wording.ts";
import type { Clock } from "../link/clock.ts";
import { showAddress, type Address, type Network } from "../link/network.ts";
import { tcp } from "../link/tcp.ts";
import type { Profile } from "../protocols/profile.ts";
import type { Started } from "../sut/child.ts";
import { LaunchedTarget } from "../sut/launched.ts";
import { Launcher } from "../sut/launcher.ts";
import type { ManualDriver, Operator } from "../sut/manual-driver.ts";
import { ProcessDriver } from "../sut/process-driver.ts";
import { processWorkspace, withPorts } from "../sut/process-workspace.ts";
import { RunningTarget } from "../sut/running.ts";
import type { Target } from "../sut/system.ts";
import type { DailyFilesSupply } from "./daily-files.ts";
import type { Job } from "./job.ts";

export function targetOf(
  job: Job,
  { resendPort, timing: { startMs } }: Profile,
  clock: Clock,
  operator: Operator,
  { prepare, notices = [] }: DailyFilesSupply,
  manual: ManualDriver | undefined,
): Target {
  const { protocol, edition, role, system, driver, environment } = job;
  const greeting = { protocol, edition, role };
  if (typeof system === "string") {
    const launcher = new Launcher(environment);
    return new LaunchedTarget({
      role,
      network: tcp,
      clock,
      startMs,
      startsAtOnce: availableParallelism() + 1,
      workspace: () =>
        processWorkspace({ run: system, driver: manual ?? driver, greeting, startMs, prepare }, launcher.group()),
      close: () => launcher.close(),
    });
  }

  const network = announcing(system, notices, operator, job.language);
  const common = { network, clock, startMs, address: system, resendPort };
  if (driver === undefined) return new RunningTarget(common);
  if (manual) return new RunningTarget({ ...common, startDriver: () => Promise.resolve(manual) });
  const command = withPorts(driver, system.port, resendPort);
  const launcher = new Launcher(environment);
  const group = launcher.group();
  let child: Started | undefined;
  return new RunningTarget({
    ...common,
    startDriver() {
      child = group.start(command, true);
      return ProcessDriver.greet(child, greeting, startMs);
    },
    takeLog: () => group.takeLog(),
    async stopDriver() {
      await child?.stop();
      launcher.close();
    },
  });
}

/** The operator is told once the port is open and no sooner, since an OMS that they start then may try only once. */
function announcing(address: Address, notices: readonly Wording[], operator: Operator, language: Language): Network {
  const waiting = say(
    `Waiting for the OMS to connect to ${showAddress(address)}`,
    `正在等待柜台连接 ${showAddress(address)}`,
  );
  const untold = [...notices];
  return {
    ...tcp,
    async listen(...given) {
      const server = await tcp.listen(...given);
      if (given[0].port !== address.port) return server;
      for (const line of [...untold.splice(0), waiting]) operator.tell(line[language]);
      return server;
    },
  };
}
