/** What the rows of businesses are written with. */
import { units } from "../../../wire/decimal.ts";
import type { Terms } from "../../message.ts";
import type { Business } from "../../protocol.ts";

export const places = { price: 4, quantity: 2, amount: 4 } as const;
export const price = (text: string): bigint => units(text, places.price);
export const quantity = (text: string): bigint => units(text, places.quantity);
export const amount = (text: string): bigint => units(text, places.amount);

export const [CASH_AUCTION, GENERAL, NON_TRADING, DERIVATIVES, CONNECT, FIXED_INCOME] = [1, 2, 3, 4, 5, 6];

export const MARGIN_QUERY = "250";

export const sample = { pbu: "000100", account: "0100004698", creditAccount: "0600004698", branch: "AA" };
export const share = { id: "000001", price: "17.48", tick: "0.01", lot: "100" };
export const option = { id: "90000001", price: "0.25", tick: "0.0001", lot: "1" };
export const bond = { id: "149001", price: "100.25", tick: "0.001", lot: "1000" };

export const contractAccount: Terms = { ContractAccountCode: "123456" };
export const investor: Terms = {
  MemberID: "000001",
  InvestorType: "01",
  InvestorID: "3000000001",
  TraderCode: "A0000001",
};
export const counterparty = {
  CounterpartyMemberID: "000001",
  CounterpartyInvestorType: "01",
  CounterpartyInvestorID: "3000000001",
  CounterpartyInvestorName: "",
  CounterpartyTraderCode: "A0000001",
} satisfies Terms;
/** Gross settlement on the day. */
export const settlement: Terms = { SettlType: 104, SettlPeriod: 0 };

export type Row = readonly [id: string, name: string, trades: Business["trades"], rest?: Partial<Business>];

/** A business can be cancelled, and is tried on a share, unless its row says otherwise. */
export function onPlatform(platform: number, rows: readonly Row[]): Business[] {
  const partitions = platform === CASH_AUCTION ? ["1", "2"] : ["3"];
  return rows.map(([id, name, trades, rest]) => ({
    id,
    name,
    platform,
    trades,
    cancellable: true,
    partitions,
    sample: share,
    ...rest,
  }));
}

/** An instruction that does not trade: its Side is always 1 (Binary table 4-5), and most have no price. */
export function instruction(security: string, rest: Partial<Business> = {}): Partial<Business> {
  const extension = { Price: undefined, ...rest.extension };
  return { sample: { ...share, id: security, price: "1" }, sides: ["1"], ...rest, extension };
}

/** One that gives the issue or exercise price (STEP table 4-3). */
export function pricedInstruction(security: string, rest: Partial<Business> = {}): Partial<Business> {
  return { ...instruction(security, rest), extension: rest.extension };
}

export function daysAfter(date: number, days: number): number {
  const [year, month, day] = [Math.floor(date / 10_000), Math.floor(date / 100) % 100, date % 100];
  const later = new Date(Date.UTC(year, month - 1, day + days));
  return Number(later.toISOString().slice(0, 10).replaceAll("-", ""));
}
