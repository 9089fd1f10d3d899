/** The system that a user's test names: a command, or code in the test's own process. */
import { SetupError } from "../base/errors.ts";
import { say } from "../base/wording.ts";
import type { Clock } from "../link/clock.ts";
import { tcp } from "../link/tcp.ts";
import type { Profile } from "../protocols/profile.ts";
import type { Protocol } from "../protocols/protocol.ts";
import { LaunchedTarget, type Workspace } from "../sut/launched.ts";
import { Launcher } from "../sut/launcher.ts";
import { processWorkspace, reservePort } from "../sut/process-workspace.ts";
import type { Target } from "../sut/system.ts";
import type { Role } from "../wire/schema.ts";
import type { MockOptions } from "./options.ts";

interface Tested {
  readonly protocol: Protocol;
  readonly role: Role;
  readonly profile: Profile;
  readonly clock: Clock;
}

export async function openSystem(options: MockOptions, tested: Tested): Promise<{ target: Target; port: number }> {
  const { protocol, role, profile, clock } = tested;
  const { run, driver } = options;
  const { startMs } = profile.timing;
  const common = { role, network: tcp, clock, startMs, startsAtOnce: 1 };
  if (run === undefined) {
    const workspace = await inProcess(options.port);
    const subject = say("The system", "被测系统");
    const target = new LaunchedTarget({ ...common, subject, workspace: () => Promise.resolve(workspace) });
    return { target, port: workspace.port };
  }
  const launcher = new Launcher(process.env);
  const greeting = { protocol: protocol.name, edition: protocol.edition, role };
  const workspace = await processWorkspace({ run, driver, greeting, startMs }, launcher.group());
  const close = (): void => launcher.close();
  const target = new LaunchedTarget({ ...common, close, workspace: () => Promise.resolve(workspace) });
  return { target, port: workspace.port };
}

/** The test starts and stops the system by itself. */
async function inProcess(port: number | undefined): Promise<Workspace> {
  const reserved = port === undefined ? await reservePort() : { port, release: () => undefined };
  const cannotRestart = say(
    "`restart` needs `run`. Restart a system in this process yourself, and then call `logOn`.",
    "`restart` 须与 `run` 同用。进程内的系统请自行重启，再调用 `logOn`。",
  );
  return {
    port: reserved.port,
    start: () => Promise.resolve({ exit: undefined, stop: () => Promise.reject(new SetupError(cannotRestart)) }),
    driver: () => Promise.resolve(undefined),
    clear() {
      reserved.release();
      return Promise.resolve("");
    },
  };
}
