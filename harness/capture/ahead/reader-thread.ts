/** The far end of read-ahead.ts. It reads, reassembles and frames, and checks each frame's layout and values. */
import { on } from "node:events";
import { parentPort, workerData, type MessagePort } from "node:worker_threads";
import { SetupError } from "../../base/errors.ts";
import { inspect } from "../../wire/inspect.ts";
import { openRecording, type Recording } from "../recording.ts";
import { packed } from "./parcel.ts";
import type { Delivery, Errand, Step } from "./read-ahead.ts";

/** How many batches may wait to be taken. */
const AHEAD = 16;

async function serve(port: MessagePort, { paths, options }: Errand): Promise<void> {
  const taken = on(port, "message");
  let recording: Recording | undefined;
  const deliver = (step: Step, moved: ArrayBuffer[] = []): void => {
    const delivery: Delivery = {
      ...step,
      omissions: recording?.omissions.all ?? [],
      ignored: recording?.ignored() ?? 0,
    };
    port.postMessage(delivery, moved);
  };
  try {
    recording = await openRecording(paths, options);
    const isFlawless = flawlessIn(recording);
    let delivered = 0;
    for await (const { events, position } of recording.batches) {
      const parcel = packed(events, isFlawless);
      deliver({ kind: "batch", parcel, position }, [parcel.rows.buffer, parcel.bytes.buffer]);
      delivered++;
      if (delivered >= AHEAD) await taken.next();
    }
    deliver({ kind: "end" });
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    deliver({ kind: "refusal", wording: error.wording });
  }
}

function flawlessIn({ candidates: [wire] }: Recording): (frame: Buffer) => boolean {
  return (frame) => wire !== undefined && inspect(wire.codec, frame, wire.codec.decode(frame)).length === 0;
}

if (parentPort) await serve(parentPort, workerData as Errand);
