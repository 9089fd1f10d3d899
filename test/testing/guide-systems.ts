/** The `systems.ts` that the examples of docs/library.md import. A reference OMS stands in for the reader's. */
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { onTestFinished } from "vitest";

export function startOms(port: number) {
  const flags = `simulate oms --protocol sse-auction --port ${port} --driven --quiet`.split(" ");
  const child = spawn(process.execPath, ["node_modules/gatecert/bin/gatecert.js", ...flags]);
  onTestFinished(() => void child.kill());
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  async function ask(request: object): Promise<{ filled?: string }> {
    child.stdin.write(`${JSON.stringify(request)}\n`);
    return JSON.parse((await answers.next()).value);
  }
  const spot = { BizID: "100010", Account: "A000000001", Side: "1", OrdType: "2" };
  return {
    buy(SecurityID: string, Price: string, OrderQty: number) {
      void ask({ op: "place", order: { ...spot, SecurityID, Price, OrderQty } });
    },
    filled: async (ClOrdID: string) => Number((await ask({ op: "view", ClOrdID })).filled),
  };
}
