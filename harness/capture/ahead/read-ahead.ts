/** Reads a large recording on a second thread, while this one judges it. */
import { on } from "node:events";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { SetupError } from "../../base/errors.ts";
import { packageRoot } from "../../base/package.ts";
import type { Wording } from "../../base/wording.ts";
import type { Batch, Recording, RecordingOptions } from "../recording.ts";
import { unpacked, type Parcel } from "./parcel.ts";

/** Below this, starting the thread costs more than it saves. */
const LEAST_BYTES = 16 * 2 ** 20;

/** What `openRecording` was given. */
export interface Errand {
  readonly paths: readonly string[];
  readonly options: RecordingOptions;
}

export type Step =
  | { readonly kind: "batch"; readonly parcel: Parcel; readonly position: number }
  | { readonly kind: "refusal"; readonly wording: Wording }
  | { readonly kind: "end" };

/** A step, with what had been passed over by then. */
export type Delivery = Step & { readonly omissions: Recording["omissions"]["all"]; readonly ignored: number };

export function gainsByReadingAhead({ rereadable, size = 0 }: Recording): boolean {
  return rereadable && size >= LEAST_BYTES && availableParallelism() > 1;
}

/** The same recording, with the same batches. The thread opens its files anew. */
export function readAhead(recording: Recording, errand: Errand): Recording {
  const worker = new Worker(join(packageRoot, "lib", "reader.js"), { workerData: errand });
  const deliveries = on(worker, "message") as AsyncIterable<[Delivery]>;
  let latest: Delivery | undefined;

  async function close(): Promise<void> {
    await worker.terminate();
    await recording.close();
  }

  async function* batches(): AsyncGenerator<Batch> {
    try {
      for await (const [delivery] of deliveries) {
        latest = delivery;
        if (delivery.kind === "end") return;
        if (delivery.kind === "refusal") throw new SetupError(delivery.wording);
        worker.postMessage("taken");
        yield { events: unpacked(delivery.parcel), position: delivery.position };
        // Deliveries never run out, so a signal would have to wait for the last.
        await setImmediate();
      }
    } finally {
      await close();
    }
  }

  const omissions = {
    get all() {
      return latest?.omissions ?? recording.omissions.all;
    },
  };
  return { ...recording, omissions, ignored: () => latest?.ignored ?? recording.ignored(), batches: batches(), close };
}
