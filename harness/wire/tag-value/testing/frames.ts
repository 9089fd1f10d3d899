/** Frames made without the encoder. A bar stands for SOH, and a character for one byte. */

export function bytes(text: string): Buffer {
  return Buffer.from(text.replaceAll("|", "\x01"), "latin1");
}

export function bars(frame: Buffer): string {
  return frame.toString("latin1").replaceAll("\x01", "|");
}

export function sum(frame: Buffer): number {
  return frame.reduce((total, byte) => total + byte, 0) % 256;
}

export function framed(body: string, length: number | string = body.length, begin = "FIXT.1.1"): Buffer {
  const summed = `8=${begin}|9=${length}|${body}`;
  return bytes(`${summed}10=${String(sum(bytes(summed))).padStart(3, "0")}|`);
}
