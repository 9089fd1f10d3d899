import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

/** The bytes of all the buffers that were asked for, which bounds what was held at any moment. */
export async function allocating(act) {
  let allocated = 0;
  const originals = Object.fromEntries(["alloc", "allocUnsafe", "allocUnsafeSlow", "from"].map((n) => [n, Buffer[n]]));
  for (const [name, original] of Object.entries(originals)) {
    Buffer[name] = (...given) => {
      const made = original(...given);
      allocated += made.length;
      return made;
    };
  }
  try {
    const result = await act();
    return { result, allocated };
  } finally {
    Object.assign(Buffer, originals);
  }
}

/** On the heap and in buffers, once the garbage is collected. */
export async function bytesHeld() {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  // The second collection waits for the first to have freed its buffers.
  collect();
  await new Promise(setImmediate);
  collect();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}
