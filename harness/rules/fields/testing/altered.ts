/** Changes one field of one message in a transcript, and asks the rules whether they notice. */
import { Frame } from "../../../link/frame.ts";
import { declaredFor, expectationIn } from "../../../protocols/fields/resolve.ts";
import { isAnswer } from "../../../protocols/message.ts";
import { requestKey } from "../../../protocols/protocol.ts";
import { Judge } from "../../judge.ts";

const JUDGED_HERE = ["echo", "constant", "computed", "clock"];

function withAnotherValue(frame, { field, offset, length }) {
  const bytes = Buffer.from(frame.bytes);
  if (field.kind === "text" || field.tag !== undefined) {
    // In a timestamp, the first digits may be the date's.
    const at = offset + Math.max(field.format?.indexOf("HH") ?? 0, 0);
    bytes[at] = bytes[at] === 0x31 ? 0x32 : 0x31;
  } else {
    bytes[offset + Math.floor(length / 4)] ^= 1;
  }
  frame.protocol.codec.reseal(bytes);
  return bytes;
}

function isNoticed(protocol, { startedAt }, entries, changed) {
  const judge = new Judge(protocol, [changed.from], undefined, false, startedAt);
  for (const entry of entries.filter(({ n }) => n < changed.n)) judge.watch(entry);
  judge.watch(changed);
  return judge.breaches.some(({ entry }) => entry === changed.n);
}

/** Adds to `outcomes`, by schema, kind and name, each field of this case that is not there yet. */
export function alterEachField(protocol, { result, transcript }, outcomes) {
  const entries = transcript
    .filter(({ event }) => event === "open" || event === "frame")
    .map((entry) => ({ ...entry, frame: entry.hex && new Frame(protocol, Buffer.from(entry.hex, "hex"), entry.from) }));
  for (const entry of entries.filter(({ frame }) => frame)) {
    const { message, decoded } = entry.frame;
    for (const [name, declared] of declaredFor(protocol.trading.fields, message.kind, entry.from, decoded.schema)) {
      const key = `${decoded.schema.name} ${message.kind} ${name}`;
      const expectation = expectationIn(message, declared);
      const value = message[name] ?? decoded.header[name];
      if (outcomes.has(key) || value === undefined || !JUDGED_HERE.includes(expectation?.is)) continue;
      const span = entry.frame.spanOf(name);
      if (!span || span.field.secret || (expectation.ifGiven && !value)) continue;
      const frame = new Frame(protocol, withAnotherValue(entry.frame, span), entry.from);
      // An answer that no longer finds its request leaves that unanswered, which a case sees.
      const strayed = isAnswer(frame.message) && requestKey(protocol, frame.message) !== requestKey(protocol, message);
      outcomes.set(key, strayed || isNoticed(protocol, result, entries, { ...entry, frame }));
    }
  }
}
