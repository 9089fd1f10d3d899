import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Recorded } from "../events.ts";
import { openRecording, type Recording, type RecordingOptions } from "../recording.ts";

export async function withFile<T>(content: Buffer | string, use: (path: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), "gatecert-capture-"));
  try {
    writeFileSync(join(folder, "input"), content);
    return await use(join(folder, "input"));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export interface Read {
  readonly recording: Recording;
  readonly events: Recorded[];
  readonly frames: Buffer[];
  /** An event a line, as `1 oms 58`, `1 gateway hole lost` or `1 open mid-way one-way`. */
  readonly story: string[];
}

export function read(content: Buffer | string, options?: RecordingOptions): Promise<Read> {
  return withFile(content, async (path) => {
    const recording = await openRecording(path, options);
    const events: Recorded[] = [];
    for await (const batch of recording.batches) for (const event of batch.events) events.push(event);
    const frames = events.flatMap((event) => (event.event === "frame" ? [event.bytes] : []));
    return { recording, events, frames, story: events.map((event) => tell(recording, event)) };
  });
}

function tell({ candidates }: Recording, event: Recorded): string {
  const who = `${event.connection ?? "*"} ${event.from ?? "?"}`;
  switch (event.event) {
    case "open":
      return `${event.connection} open${event.started ? "" : " mid-way"}${event.oneWay ? " one-way" : ""}`;
    case "frame":
      return `${who} ${candidates[0]!.codec.decode(event.bytes).msgType}${event.rebuilt ? " rebuilt" : ""}`;
    case "hole":
      return `${who} hole ${event.cause}`;
    case "garbage":
      return `${who} garbage ${event.finding.code}`;
    default:
      return `${who} ${event.event === "close" ? event.how : event.event}`;
  }
}
