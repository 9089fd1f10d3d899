/** What the SSE Binary documents share in 4.1: the frame, the types, and decimals. */

const TRAILER = 4;
const MAX_FRAME = 4096;
const WIDTHS = { u8: 1, u16: 2, u32: 4, i64: 8, index: 8 };

const checksum = (bytes) => bytes.reduce((sum, byte) => sum + byte, 0) & 0xff;
const scratch = Buffer.alloc(8 * MAX_FRAME);

/**
 * `messages` gives each name its MsgType and layout. In a layout, a number is the width of a char[x],
 * an array is a repeating group, and "text" follows its own length.
 */
export function binaryCodec({ messages, sequenceType, countType }) {
  const header = { type: "u32", sequence: sequenceType, length: "u32" };
  const headerBytes = 8 + WIDTHS[sequenceType];
  const names = new Map(Object.entries(messages).map(([name, [type]]) => [type, name]));

  function write(layout, values, start) {
    let at = start;
    for (const [name, type] of Object.entries(layout)) {
      const value = values[name];
      if (Array.isArray(type)) {
        at = scratch.writeUIntBE(value.length, at, WIDTHS[countType]);
        for (const group of value) at = write(type[0], group, at);
      } else if (type === "text") {
        at = scratch.writeUInt32BE(value.length, at);
        at += scratch.write(value, at, "latin1");
      } else if (typeof type === "number") at += scratch.write((value ?? "").padEnd(type), at, type, "latin1");
      else if (WIDTHS[type] === 8) at = scratch.writeBigInt64BE(BigInt(value ?? 0), at);
      else at = scratch.writeUIntBE(value ?? 0, at, WIDTHS[type]);
    }
    return at;
  }

  function read(layout, cursor) {
    const take = (width) => {
      if (cursor.at + width > cursor.body.length) throw new RangeError("The body is too short");
      cursor.at += width;
      return cursor.at - width;
    };
    const field = (type) => {
      const { body } = cursor;
      if (Array.isArray(type)) return Array.from({ length: field(countType) }, () => read(type[0], cursor));
      if (type === "text") return body.toString("latin1", take(field("u32")), cursor.at);
      if (typeof type === "number") return body.toString("latin1", take(type), cursor.at).replace(/ +$/, "");
      if (type === "i64") return body.readBigInt64BE(take(8));
      if (type === "index") return Number(body.readBigUInt64BE(take(8)));
      return body.readUIntBE(take(WIDTHS[type]), WIDTHS[type]);
    };
    const values = {};
    for (const [name, type] of Object.entries(layout)) values[name] = field(type);
    return values;
  }

  /** `extension` is a count of bytes that a later edition adds to the body. */
  function encode(name, values, sequence, extension = 0) {
    const [type, layout] = messages[name];
    const end = write(layout, values, headerBytes) + extension;
    scratch.fill("x", end - extension, end);
    write(header, { type, sequence, length: end - headerBytes }, 0);
    scratch.writeUInt32BE(checksum(scratch.subarray(0, end)), end);
    return Buffer.from(scratch.subarray(0, end + TRAILER));
  }

  /** Cuts a byte stream into messages. What is wrong with one is given as its code in appendix 3. */
  class Reader {
    held = Buffer.alloc(0);

    constructor(bug) {
      this.bug = bug;
    }

    add(bytes) {
      this.held = Buffer.concat([this.held, bytes]);
    }

    next() {
      if (this.held.length < headerBytes) return undefined;
      const end = headerBytes + this.held.readUInt32BE(headerBytes - 4);
      if (end + TRAILER > MAX_FRAME) return { error: 5000 };
      if (end + TRAILER === MAX_FRAME && this.bug("largest-frame-refused")) return { error: 5000 };
      if (this.held.length < end + TRAILER)
        return this.held.length >= end && this.bug("trailer-not-awaited") ? { error: 5001 } : undefined;
      const frame = this.held;
      this.held = frame.subarray(end + TRAILER);
      if (frame.readUInt32BE(end) !== checksum(frame.subarray(0, end))) return { error: 5001 };
      const name = names.get(frame.readUInt32BE(0));
      if (!name) return { name: "Unknown" };
      const cursor = { body: frame.subarray(headerBytes, end), at: 0 };
      try {
        const fields = read(messages[name][1], cursor);
        fields.extension = cursor.body.subarray(cursor.at);
        return { name, fields };
      } catch {
        return { error: 5015 };
      }
    }
  }

  return { encode, Reader };
}

/** "10.5" with three places is 10500. */
export function scaled(text, places) {
  const [whole, fraction = ""] = text.split(".");
  return BigInt(whole + fraction.padEnd(places, "0").slice(0, places));
}

export function decimal(value, places) {
  const digits = (value < 0n ? -value : value).toString().padStart(places + 1, "0");
  return `${value < 0n ? "-" : ""}${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

export const beijingDigits = (clock) => new Date(clock.wall() + 8 * 3_600_000).toISOString().replace(/\D/g, "");
export const dateOf = (clock) => Number(beijingDigits(clock).slice(0, 8));
