/** Frames spelt out from the specifications' tables, with no help from our encoders. */

const text = (value: string, width: number): Buffer => Buffer.from(value.padEnd(width), "latin1");
const number = (value: number | bigint, bytes: number): Buffer =>
  Buffer.from(value.toString(16).padStart(2 * bytes, "0"), "hex");
const sum = (bytes: Buffer): number => bytes.reduce((total, byte) => total + byte, 0) % 256;

export function sse(type: number, ...fields: Buffer[]): Buffer {
  const body = Buffer.concat(fields);
  const summed = Buffer.concat([number(type, 4), number(1, 8), number(body.length, 4), body]);
  return Buffer.concat([summed, number(sum(summed), 4)]);
}

export function szse(type: number, ...fields: Buffer[]): Buffer {
  const body = Buffer.concat(fields);
  const summed = Buffer.concat([number(type, 4), number(body.length, 4), body]);
  return Buffer.concat([summed, number(sum(summed), 4)]);
}

export function sseLogon(sender: string, target: string, version: string): Buffer {
  return sse(
    40,
    text(sender, 32),
    text(target, 32),
    number(30, 2),
    text(version, 8),
    number(20250102, 4),
    number(32, 4),
  );
}

export function auctionOrder(id: string): Buffer {
  return sse(
    58,
    ...[number(100010, 4), text("12345", 8), text(id, 10), text("600000", 12), text("A123456789", 13), number(0, 1)],
    ...[text("2", 1), number(1_999_000, 8), number(100_000, 8), text("20", 2), number(930000000000n, 8), text("", 50)],
  );
}

export const logon = sseLogon("OMS1", "TDGW", "0.57");
export const logonReply = sseLogon("TDGW", "OMS1", "0.50");
export const heartbeat = sse(33);
export const order = auctionOrder("ORDER00001");
export const platformState = sse(209, number(0, 2), number(2, 2));
export const szseLogon = szse(1, text("OMS1", 20), text("GW", 20), number(30, 4), text("s3cret", 16), text("1.02", 32));

/** `body` is Latin-1, with bars for SOH. */
export function step(type: string, sender: string, target: string, body = ""): Buffer {
  const rest = `35=${type}|49=${sender}|56=${target}|34=1|52=20250102-01:30:00.000|347=GBK|${body}`;
  const summed = Buffer.from(`8=FIXT.1.1|9=${rest.length}|${rest}`.replace(/\|(?=\d+=|$)/g, "\x01"), "latin1");
  return Buffer.concat([summed, Buffer.from(`10=${String(sum(summed)).padStart(3, "0")}\x01`)]);
}

export function stepLogon(sender: string, target: string, password = "", version = "STEP1.20_SH_1.80"): Buffer {
  return step("A", sender, target, `98=0|108=30|141=Y|789=1|${password && `554=${password}|`}1137=9|1408=${version}|`);
}
