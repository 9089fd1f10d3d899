/** Frames spelt out by hand, with no help from the codecs. */

const sum = (bytes) => bytes.reduce((total, byte) => total + byte, 0) % 256;
const word = (value) => Buffer.from(value.toString(16).padStart(8, "0"), "hex");

export const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");

/** Strings are taken as they stand, padding and all. */
export function binaryFrame(msgType, ...parts) {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const summed = Buffer.concat([word(msgType), word(body.length), body]);
  return Buffer.concat([summed, word(sum(summed))]);
}

/** A bar in a string stands for SOH. */
export function stepFrame(msgType, ...parts) {
  const bytes = (part) => (typeof part === "string" ? Buffer.from(part.replaceAll("|", "\x01")) : part);
  const body = Buffer.concat([`35=${msgType}|49=a_1|56=b_1|34=2|52=20130228-06:42:13.555|`, ...parts].map(bytes));
  const summed = Buffer.concat([bytes(`8=FIXT.1.1|9=${body.length}|`), body]);
  return Buffer.concat([summed, bytes(`10=${String(sum(summed)).padStart(3, "0")}|`)]);
}

export function schemaNamed({ schemas }, name) {
  return schemas.find((schema) => schema.name === name);
}
