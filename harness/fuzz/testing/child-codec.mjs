// A codec in a child process, for tests: our own as built in dist/, but for the fault that its argument names.
import { createInterface } from "node:readline";
import { EVERYTHING, ownAnswer } from "../../../dist/harness/fuzz/own-codec.js";
import { loadWire } from "../../../dist/harness/protocols/protocols.js";

const faults = {
  crash: () => (process.stderr.write("index out of range\n"), process.exit(3)),
  hang: () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0),
  rubbish: () => process.stdout.write("DEBUG got here\n"),
  "wrong-id": () => process.stdout.write('{"id":0}\n'),
};

let codec;
let buffered = "";
const flush = () => (process.stdout.write(buffered), (buffered = ""));
createInterface({ input: process.stdin }).on("line", async (line) => {
  const { id, ...request } = JSON.parse(line);
  if (request.op === "hello") ({ codec } = await loadWire(request.protocol));
  const answer = request.op === "hello" ? EVERYTHING : ownAnswer(codec, request);
  if (Number(answer.fields?.PlatformState) > 0) faults[process.argv[2]]?.();
  // Like a program that flushes only when it has nothing to read, it dies with answers unsent.
  if (buffered === "") process.nextTick(flush);
  buffered += `${JSON.stringify({ id, ...answer })}\n`;
});
