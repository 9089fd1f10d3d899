/** The far end of launcher.ts. */
import { Child } from "./child.ts";
import type { Answer, LauncherEvent, LauncherCommand } from "./launcher.ts";
import { Tail } from "./tail.ts";

const children = new Map<number, Child>();
const logs = new Map<number, Tail>();

function tell(event: LauncherEvent, sent = (): unknown => undefined): void {
  process.send!(event, sent);
}

function logOf(id: number): Tail {
  return logs.get(id) ?? logs.set(id, new Tail()).get(id)!;
}

async function handleCommand(order: LauncherCommand): Promise<Answer | undefined> {
  switch (order.do) {
    case "run": {
      const child = new Child(order.command, logOf(order.log), order.reads);
      children.set(order.id, child);
      // No faster than gatecert reads, so that a driver that prints without end cannot fill memory.
      const pass = (bytes: Buffer): void => {
        child.stdout.pause();
        tell({ id: order.id, bytes }, () => child.stdout.resume());
      };
      if (order.reads) child.stdout.on("data", pass);
      await child.ended;
      return child.exit;
    }
    case "write":
      children.get(order.child)?.stdin.write(order.bytes);
      return undefined;
    case "stop":
      await children.get(order.child)?.stop();
      children.delete(order.child);
      return "";
    case "take":
      return logOf(order.log).take();
  }
}

process.on("message", (order: LauncherCommand) => {
  void handleCommand(order).then((answer) => answer !== undefined && tell({ id: order.id, answer }));
});
// Each child's watchdog then kills it.
process.on("disconnect", () => process.exit());
