/** A conforming trading session of any length, for tests and benchmarks. */
import type { Message, Order, Report } from "../../protocols/message.ts";
import { defaultProfile, ownPbu, streamInfoFor } from "../../protocols/profile.ts";
import type { Protocol } from "../../protocols/protocol.ts";
import { cancelOf, logonFor, logonReply, orderWith, termsFor } from "../../protocols/requests.ts";
import { Answers } from "../../simulator/answers.ts";
import type { Draft } from "../../simulator/report-store.ts";
import { formatMoment } from "../../wire/formats.ts";
import { opposite, type Role } from "../../wire/schema.ts";
import { START } from "./pcap.ts";

export type Sent = readonly [from: Role, message: Message];

export interface SessionOptions {
  readonly pbu?: string;
  /** Sets its order ids apart from another session's, in up to two characters. */
  readonly series?: string;
  readonly firstIndex?: bigint;
  /** In milliseconds since 1970. */
  readonly time?: number;
}

/** Of every four orders, one rests, one fills, one fills in two trades, and one is cancelled: 13 messages. */
export function* tradingSession(protocol: Protocol, orders: number, options: SessionOptions = {}): Generator<Sent> {
  const { pbu, series = "A", firstIndex = 1n, time = START } = options;
  const profile = { ...defaultProfile(protocol), pbu };
  const info = streamInfoFor(protocol, profile);
  const security = profile.securities[0]!;
  const stream = { Pbu: info.Pbus[0]!.Pbu, SetID: security.business.partitions[0]! };
  const answers = new Answers(protocol, Number(formatMoment("YYYYMMDD", time)), Number(firstIndex) - 1);
  answers.time = time;
  let index = firstIndex;
  const report = (draft: Draft<Report>): Sent => ["gateway", { ...draft, ...stream, ReportIndex: index++ }];
  const id = (letter: string, number: number): string =>
    series + letter + String(number).padStart(9 - series.length, "0");

  const logon = logonFor(protocol, profile, 30);
  const group = { ...stream, BeginReportIndex: index };
  const reply = { ...group, EndReportIndex: index - 1n, RejReason: protocol.streams.success };
  yield ["oms", { ...logon, time }];
  yield ["gateway", { ...logonReply(protocol, logon), TradeDate: answers.TradeDate, time }];
  yield ["gateway", info];
  yield ["oms", { kind: "sync", Groups: [group] }];
  yield ["gateway", { kind: "syncReply", Groups: [reply] }];

  const terms = {
    ...termsFor(protocol, profile, security),
    BizPbu: ownPbu(protocol, profile),
    OrderQty: 2n * security.lot,
  };
  for (let number = 0; number < orders; number++) {
    const Price = security.price + BigInt(number % 11) * security.tick;
    const order: Order = orderWith(protocol, profile, { ...terms, Price, ClOrdID: id("N", number) });
    const working = answers.work(order, security);
    yield ["oms", order];
    yield report(answers.accepted(working));
    if (number % 4 === 1) yield report(answers.trade(working, Price, order.OrderQty));
    if (number % 4 === 2)
      for (const part of [security.lot, security.lot]) yield report(answers.trade(working, Price, part));
    if (number % 4 !== 3) continue;
    const cancel = cancelOf(protocol, order, id("C", number));
    yield ["oms", cancel];
    yield report(answers.cancelled(working, cancel));
  }
}

/** Numbers and encodes one connection's messages. */
export function* framed({ dialect, codec }: Protocol, sent: Iterable<Sent>): Generator<readonly [Role, Buffer]> {
  const numbers = { gateway: 0n, oms: 0n };
  const ids = { gateway: "", oms: "" };
  for (const [from, message] of sent) {
    if (message.kind === "logon") [ids[from], ids[opposite(from)]] = [message.SenderCompID, message.TargetCompID];
    const parties = { SenderCompID: ids[from], TargetCompID: ids[opposite(from)] };
    const wire = dialect.write(message, { from, MsgSeqNum: numbers[from] + 1n, ...parties, now: START });
    if (!wire) continue;
    numbers[from]++;
    yield [from, codec.encode(wire)];
  }
}
