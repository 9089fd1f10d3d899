/** The system that a job names, on TCP and in real time. */
import { availableParallelism } from "node:os";
import type { Clock } from "../link/clock.ts";
import { tcp } from "../link/tcp.ts";
import type { Profile } from "../protocols/profile.ts";
import { Child } from "../sut/child.ts";
import { LaunchedTarget } from "../sut/launched.ts";
import { manualDriver, type Operator } from "../sut/manual-driver.ts";
import { ProcessDriver } from "../sut/process-driver.ts";
import { processSite } from "../sut/process-site.ts";
import { StandingTarget, type StandingOptions } from "../sut/standing.ts";
import type { Target } from "../sut/system.ts";
import { Tail } from "../sut/tail.ts";
import type { Job } from "./job.ts";

export function targetOf(
  { protocol, role, system, driver }: Job,
  { timing }: Profile,
  clock: Clock,
  operator: Operator,
): Target {
  const common = { network: tcp, clock, startMs: timing.startMs };
  const greeting = { protocol, role };
  const manual = driver === "manual" ? manualDriver(role, operator) : undefined;
  if (typeof system === "string") {
    const site = (): ReturnType<typeof processSite> => processSite({ run: system, driver: manual ?? driver, greeting });
    return new LaunchedTarget({ ...common, startsAtOnce: availableParallelism() + 1, site });
  }

  const startDriver: StandingOptions["startDriver"] = async () => {
    if (manual) return { ...manual, stop: () => Promise.resolve() };
    const child = new Child(driver!.replaceAll("{port}", `${system.port}`), new Tail(), true);
    return ProcessDriver.greet(child, greeting).catch((error: Error) => child.stop().then(() => Promise.reject(error)));
  };
  return new StandingTarget({
    ...common,
    address: system,
    startDriver: driver === undefined ? undefined : startDriver,
  });
}
