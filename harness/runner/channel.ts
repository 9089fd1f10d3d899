/** What passes between the command and vitest's worker thread, which has neither signals nor a terminal. */
import { createInterface } from "node:readline";
import { BroadcastChannel } from "node:worker_threads";
import type { Operator } from "../sut/manual-driver.ts";

type Note = { ready: true } | { halt: true } | { tell: string } | { ask: string } | { answer: string | undefined };

function open(name: string, receive: (note: Note) => void): BroadcastChannel {
  const channel = new BroadcastChannel(name);
  channel.onmessage = (event) => receive((event as { data: Note }).data);
  return channel.unref();
}

/** The command's end. It passes on an interruption, and puts the worker's questions to the terminal. Returns what closes it. */
export function serveWorker(name: string, signal: AbortSignal): () => void {
  let terminal: ReturnType<typeof createInterface> | undefined;
  let lines: AsyncIterator<string, undefined> | undefined;
  const halt = (): void => channel.postMessage({ halt: true });
  const channel = open(name, (note) => {
    if ("ready" in note && signal.aborted) halt();
    if ("tell" in note) process.stderr.write(`\n${note.tell}\n`);
    if (!("ask" in note)) return;
    process.stderr.write(`\n${note.ask}`);
    if (!lines) {
      terminal = createInterface({ input: process.stdin });
      lines = terminal[Symbol.asyncIterator]();
    }
    void lines.next().then(({ value }) => terminal && channel.postMessage({ answer: value }));
  });
  signal.addEventListener("abort", halt);
  return () => {
    signal.removeEventListener("abort", halt);
    terminal?.close();
    terminal = undefined;
    channel.close();
  };
}

/** The worker's end. */
export function reachCommand(name: string, halt: () => void): Operator {
  const waiting: ((answer: string | undefined) => void)[] = [];
  const channel = open(name, (note) => ("halt" in note ? halt() : "answer" in note && waiting.shift()?.(note.answer)));
  channel.postMessage({ ready: true });
  return {
    tell: (line) => channel.postMessage({ tell: line }),
    ask: (question) =>
      new Promise((resolve) => {
        waiting.push(resolve);
        channel.postMessage({ ask: question });
      }),
  };
}
