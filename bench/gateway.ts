/** The reference gateway over TCP, beside a server that only echoes. One client sends both the same orders. */
import assert from "node:assert/strict";
import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { join } from "node:path";
import { framed, type Sent } from "../harness/capture/synthetic/traffic.ts";
import { loadProfile } from "../harness/settings/profile/load.ts";
import { Settings } from "../harness/settings/settings.ts";
import { fieldsOf, streamsOf, type Message } from "../harness/protocols/message.ts";
import { ownPbu, streamInfoFor, type Profile } from "../harness/protocols/profile.ts";
import type { Protocol } from "../harness/protocols/protocol.ts";
import { logonFor, orderWith, syncsFor, termsFor } from "../harness/protocols/requests.ts";
import { Framer } from "../harness/wire/framer.ts";
import { interleaved, median, TURNS } from "./measure.ts";
import { PEERS, simulator, withServer, type Server } from "./processes.ts";
import { atLeast, atMost, figure, perSecond, type Row } from "./table.ts";

const PROTOCOL = "sse-auction";

interface Pace {
  /** In each turn. */
  readonly orders: number;
  readonly perWrite: number;
  /** The most that are sent and not yet answered. */
  readonly window: number;
}

/** From the milliseconds between one read and the next. */
type Figure = (gaps: readonly number[]) => number;

export async function pipelined(): Promise<Row[]> {
  const pace = { orders: 20_000, perWrite: 10, window: 1000 };
  const [ours, echo] = await compare(pace, (gaps) => (1000 * pace.orders) / gaps.reduce((sum, gap) => sum + gap));
  const work = "Reference gateway, pipelined orders to acknowledgements";
  return [{ work, ours: perSecond(ours), peer: `Node echo, ${perSecond(echo)}`, ...atLeast(0.15, ours / echo) }];
}

export async function roundTrip(): Promise<Row[]> {
  const [ours, echo] = await compare({ orders: 3000, perWrite: 1, window: 1 }, (gaps) => 1000 * median(gaps));
  const work = "Reference gateway, one order's round trip, median";
  return [
    { work, ours: `${figure(ours)} µs`, peer: `Node ping-pong, ${figure(echo)} µs`, ...atMost(1.5, ours / echo) },
  ];
}

async function compare(pace: Pace, figureOf: Figure): Promise<readonly [number, number]> {
  const { protocol, profile } = await loadProfile(new Settings({ protocol: PROTOCOL, profile: "reference" }, []));
  const [logon, sync, ...orders] = Array.from(
    framed(protocol, session(protocol, profile, TURNS * pace.orders)),
    ([, frame]) => frame,
  );
  const writes = Array.from({ length: orders.length / pace.perWrite }, (_, index) =>
    Buffer.concat(orders.slice(index * pace.perWrite, (index + 1) * pace.perWrite)),
  );

  const contender = (client: Client, kind: Message["kind"]): (() => Promise<number>) => {
    let first = 0;
    return async () => {
      const own = writes.slice(first / pace.perWrite, (first + pace.orders) / pace.perWrite);
      const { gaps, chunks } = await client.exchange(own, pace);
      for (const answer of meanings(protocol, Buffer.concat(chunks))) {
        assert.equal(`${answer.kind} ${fieldsOf(answer).ClOrdID}`, `${kind} ${orderId(first++)}`);
      }
      return figureOf(gaps);
    };
  };
  return withClient(protocol, simulator("gateway", PROTOCOL), (gateway) =>
    withClient(protocol, [join(PEERS, "echo.js")], async (echo) => {
      await gateway.ask(logon!, "streamInfo");
      await gateway.ask(sync!, "syncReply");
      return interleaved(contender(gateway, "accepted"), contender(echo, "order"));
    }),
  );
}

function orderId(number: number): string {
  return `B${String(number).padStart(9, "0")}`;
}

/** A Logon, a sync, and orders that all rest, so that each has one answer. */
function* session(protocol: Protocol, profile: Profile, orders: number): Generator<Sent> {
  const groups = streamsOf(streamInfoFor(protocol, profile)).map((stream) => ({ ...stream, BeginReportIndex: 1n }));
  yield ["oms", logonFor(protocol, profile, protocol.session.heartbeatSeconds.max)];
  yield ["oms", syncsFor(protocol, groups)[0]!];
  const security = profile.securities[0]!;
  const terms = { ...termsFor(protocol, profile, security), BizPbu: ownPbu(protocol, profile), OrderQty: security.lot };
  for (let number = 0; number < orders; number++) {
    const Price = security.price + BigInt(number % 11) * security.tick;
    yield ["oms", orderWith(protocol, profile, { ...terms, Price, ClOrdID: orderId(number) })];
  }
}

function* meanings({ codec, dialect }: Protocol, bytes: Buffer): Generator<Message> {
  for (const frame of new Framer(codec).push(bytes)) {
    const { schema, header, fields, findings } = codec.decode(frame);
    assert.deepEqual(findings, []);
    yield dialect.read({ schema: schema!, header, fields: fields! }, undefined);
  }
}

function withClient<T>(protocol: Protocol, server: readonly string[], use: (client: Client) => Promise<T>): Promise<T> {
  return withServer(server, async ({ address }: Server) => {
    const socket = connect({ ...address, noDelay: true });
    try {
      await once(socket, "connect");
      return await use(new Client(protocol, socket));
    } finally {
      socket.destroy();
    }
  });
}

class Client {
  constructor(
    private readonly protocol: Protocol,
    private readonly socket: Socket,
  ) {}

  async ask(frame: Buffer, awaited: Message["kind"]): Promise<void> {
    const chunks: Buffer[] = [];
    this.socket.write(frame);
    await this.until((chunk) => {
      chunks.push(chunk);
      return [...meanings(this.protocol, Buffer.concat(chunks))].some(({ kind }) => kind === awaited);
    });
  }

  /** Answers are only counted here, and are read once the clock has stopped. */
  async exchange(writes: readonly Buffer[], pace: Pace): Promise<{ gaps: number[]; chunks: Buffer[] }> {
    const [gaps, chunks]: [number[], Buffer[]] = [[], []];
    let [written, answered, last] = [0, 0, performance.now()];
    let rest: Buffer = Buffer.alloc(0);
    const fill = (): void => {
      while (written < writes.length && (written + 1) * pace.perWrite - answered <= pace.window) {
        this.socket.write(writes[written++]!);
      }
    };
    fill();
    await this.until((chunk) => {
      const bytes = rest.length === 0 ? chunk : Buffer.concat([rest, chunk]);
      let at = 0;
      for (;;) {
        const length = this.protocol.codec.measure(bytes, at);
        if (typeof length !== "number" || at + length > bytes.length) break;
        at += length;
        answered++;
      }
      rest = bytes.subarray(at);
      chunks.push(chunk);
      const now = performance.now();
      gaps.push(now - last);
      last = now;
      fill();
      return answered >= pace.orders;
    });
    return { gaps, chunks };
  }

  private until(done: (chunk: Buffer) => boolean): Promise<void> {
    return new Promise<void>((resolve, reject) => {
      this.socket.on("data", (chunk: Buffer) => done(chunk) && resolve());
      this.socket.on("close", () => reject(new Error("The server closed the connection.")));
    }).finally(() => this.socket.removeAllListeners("data").removeAllListeners("close"));
  }
}
