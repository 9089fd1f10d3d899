/** A codec for two messages of SSE TDGW Binary (auction) 0.57, 4.1 and 4.2. session.test.ts tests it. */
const [HEADER, TRAILER, MAX_FRAME] = [16, 4, 4096];
const [HEARTBEAT, LOGOUT] = [33, 41];
const TEXT_WIDTH = 64;

type Header = { MsgSeqNum: bigint };
export type Message =
  | { name: "Heartbeat"; header: Header; fields: Record<string, never> }
  | { name: "Logout"; header: Header; fields: { SessionStatus: number; Text: string } };

const checksum = (frame: Buffer): number => frame.subarray(0, -TRAILER).reduce((sum, byte) => sum + byte, 0) % 256;

/** Buffer's writers throw on a number that does not fit. */
export function encode(message: Message): Buffer {
  const bodyLength = message.name === "Logout" ? 4 + TEXT_WIDTH : 0;
  const frame = Buffer.alloc(HEADER + bodyLength + TRAILER, " ");
  frame.writeUInt32BE(message.name === "Logout" ? LOGOUT : HEARTBEAT, 0);
  frame.writeBigUInt64BE(message.header.MsgSeqNum, 4);
  frame.writeUInt32BE(bodyLength, 12);
  if (message.name === "Logout") {
    if (Buffer.byteLength(message.fields.Text) > TEXT_WIDTH) throw new RangeError("Text is too long");
    frame.writeUInt32BE(message.fields.SessionStatus, HEADER);
    frame.write(message.fields.Text, HEADER + 4);
  }
  frame.writeUInt32BE(checksum(frame), frame.length - TRAILER);
  return frame;
}

/** Undefined until the header has arrived. */
function frameLength(held: Buffer): number | undefined {
  if (held.length < HEADER) return undefined;
  const length = HEADER + held.readUInt32BE(12) + TRAILER;
  if (length > MAX_FRAME) throw new RangeError(`A frame of ${length} bytes`);
  return length;
}

export function decode(frame: Buffer): Message | undefined {
  if (frameLength(frame) !== frame.length) throw new RangeError("Not one whole frame");
  if (frame.readUInt32BE(frame.length - TRAILER) !== checksum(frame)) throw new RangeError("Wrong checksum");
  const header = { MsgSeqNum: frame.readBigUInt64BE(4) };
  const body = frame.subarray(HEADER, -TRAILER);
  if (frame.readUInt32BE(0) === HEARTBEAT) return { name: "Heartbeat", header, fields: {} };
  if (frame.readUInt32BE(0) !== LOGOUT) return undefined;
  if (body.length < 4 + TEXT_WIDTH) throw new RangeError("The body is too short");
  const Text = body.toString("latin1", 4, 4 + TEXT_WIDTH).replace(/ +$/, "");
  return { name: "Logout", header, fields: { SessionStatus: body.readUInt32BE(0), Text } };
}

export function framer(): (chunk: Buffer) => Buffer[] {
  let held = Buffer.alloc(0);
  return (chunk) => {
    held = Buffer.concat([held, chunk]);
    const frames = [];
    for (let length = frameLength(held); length && length <= held.length; length = frameLength(held)) {
      frames.push(held.subarray(0, length));
      held = held.subarray(length);
    }
    return frames;
  };
}
