// A badly behaved SSE Binary peer on loopback: node peer.mjs MANNER PORT
import { appendFileSync } from "node:fs";
import { connect, createServer } from "node:net";

const [manner, port] = process.argv.slice(2);

let sent = 0n;
function frame(type, body) {
  const bytes = Buffer.alloc(20 + body.length);
  bytes.writeUInt32BE(type);
  bytes.writeBigUInt64BE(++sent, 4);
  bytes.writeUInt32BE(body.length, 12);
  body.copy(bytes, 16);
  bytes[bytes.length - 1] = bytes.reduce((sum, byte) => sum + byte, 0) % 256;
  return bytes;
}

const text = (value, width) => Buffer.from(value.padEnd(width));
const hex = (digits) => Buffer.from(digits, "hex");
const logon = (from, to) =>
  frame(40, Buffer.concat([text(from, 32), text(to, 32), hex("001e"), text("0.57", 8), hex("01350009" + "00000000")]));

function endlessly(stream, next) {
  const pump = () => {
    while (stream.write(next())) continue;
  };
  stream.on("drain", pump);
  pump();
}

/** After the Logon it never reads again, and sends heartbeats with this many further bytes in each. */
const flood = (extra) => (socket) =>
  socket.once("data", () => {
    socket.pause().write(logon("TDGW", "GATECERT"));
    endlessly(socket, () => frame(33, Buffer.alloc(extra)));
  });

const gateways = {
  mute: () => undefined,
  closes: (socket) => socket.end(),
  resets: (socket) => socket.resetAndDestroy(),
  http: (socket) => socket.end("HTTP/1.1 400 Bad Request\r\n\r\n"),
  stubborn: () => appendFileSync("ports", `${port}\n`),
  floods: flood(0),
  "floods-large": flood(4000),
  "tells-password": (socket) =>
    socket.once("data", () =>
      socket.end(frame(41, Buffer.concat([hex("00001389"), text(`Not ${process.env.GATECERT_PASSWORD}`, 64)]))),
    ),
};

if (manner === "stubborn") process.on("SIGTERM", () => undefined);
if (manner === "oms-floods") {
  const socket = connect(port, "127.0.0.1").on("error", () => process.exit());
  socket.pause().write(logon("MOCK", "TDGW"));
  const sync = Buffer.concat([hex("0001"), text("12345", 8), hex("00000001" + "0000000000000001")]);
  endlessly(socket, () => frame(206, sync));
} else {
  createServer((socket) => {
    sent = 0n;
    gateways[manner](socket.on("error", () => undefined));
  }).listen(port, "127.0.0.1");
}
