/** A conforming stream of SZSE ticks of any length, for tests and benchmarks. */
import { BUY, SELL } from "../../protocols/message.ts";
import { defaultProfile } from "../../protocols/profile.ts";
import type { Protocol } from "../../protocols/protocol.ts";
import { logonFor, logonReply } from "../../protocols/requests.ts";
import { EXEC, type Tick } from "../../protocols/szse-md/messages.ts";
import { momentNumber } from "../../wire/formats.ts";
import { START } from "./pcap.ts";
import type { Sent } from "./traffic.ts";

const CHANNELS = [2011, 2012, 2013, 2014];
const SECURITIES = 2000;
const TICKS_PER_ROUND = 5;
const ROUNDS_PER_HEARTBEAT = 2000;

/** Each round has another channel, security, price and millisecond. */
export function* tickSession(protocol: Protocol, ticks: number): Generator<Sent> {
  const logon = logonFor(protocol, defaultProfile(protocol), 30);
  yield ["oms", logon];
  yield ["gateway", logonReply(protocol, logon)];
  for (let round = 0; round * TICKS_PER_ROUND < ticks; round++) {
    if (round % ROUNDS_PER_HEARTBEAT === 0) yield ["oms", { kind: "heartbeat" }];
    for (const tick of ticksOf(round)) yield ["gateway", tick];
  }
}

/** A bid and an offer, their trade, and another offer with its cancel. */
function ticksOf(round: number): Tick[] {
  const first = BigInt(Math.floor(round / CHANNELS.length) * TICKS_PER_ROUND + 1);
  const Price = 100_000n + 100n * BigInt(round % 997);
  const quantity = 10_000n * BigInt(1 + (round % 7));
  const common = {
    ChannelNo: CHANNELS[round % CHANNELS.length]!,
    MDStreamID: "011",
    SecurityID: String(1 + (round % SECURITIES)).padStart(6, "0"),
    SecurityIDSource: "102",
    TransactTime: momentNumber("YYYYMMDDHHMMSSsss", START + round),
  };
  const order = { kind: "tickOrder", Price, OrderQty: quantity, OrdType: "2", ...common } as const;
  const trade = { kind: "tickTrade", LastQty: quantity, ...common } as const;
  return [
    { ApplSeqNum: first, Side: BUY, ...order },
    { ApplSeqNum: first + 1n, Side: SELL, ...order },
    {
      ApplSeqNum: first + 2n,
      BidApplSeqNum: first,
      OfferApplSeqNum: first + 1n,
      LastPx: Price,
      ExecType: EXEC.trade,
      ...trade,
    },
    { ApplSeqNum: first + 3n, Side: SELL, ...order },
    {
      ApplSeqNum: first + 4n,
      BidApplSeqNum: 0n,
      OfferApplSeqNum: first + 3n,
      LastPx: 0n,
      ExecType: EXEC.cancel,
      ...trade,
    },
  ];
}
