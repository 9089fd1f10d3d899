/** The far end of launcher.ts. */
import { Child } from "./child.ts";
import type { Answer, LauncherEvent, LauncherCommand } from "./launcher.ts";
import { RequestQueue } from "./request-queue.ts";
import { Tail } from "./tail.ts";

const children = new Map<number, Child>();
const queues = new Map<number, RequestQueue>();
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
      const pass = (bytes: Buffer, taken: () => void): void => tell({ id: order.id, bytes }, taken);
      if (order.reads) queues.set(order.id, new RequestQueue(child, pass));
      await child.ended;
      queues.get(order.id)?.flush();
      queues.delete(order.id);
      return child.exit;
    }
    case "write":
      queues.get(order.child)?.add(order.requests);
      return undefined;
    case "stop":
      await children.get(order.child)?.stop(order.how);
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
