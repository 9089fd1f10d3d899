/** What each business adds to the end of an order, its response and its fills. */
import { counter, group, uint16, uint32 } from "../../wire/fields.ts";
import type { Basis, Layout } from "../../wire/schema.ts";
import type { Business } from "../szse/businesses.ts";
import { ONE, TWO, UNCONFIRMED } from "../szse/guide.ts";
import * as trading from "../szse/trading-types.ts";
import { amount, ascii, date, price, quantity, securityId, securityIdSource, text } from "../szse/types.ts";

const { accountId, auctionCashMargin, byte, cashMargin, exchangeId, pbuId, timeInForce } = trading;

const auction = { StopPx: price, MinQty: quantity, MaxPriceLevels: uint16, TimeInForce: timeInForce };
const margin = { CashMargin: cashMargin };
const negotiated = { ConfirmID: ascii(8), ...margin };
const contractAccount = { ContractAccountCode: ascii(6) };
const option = { PositionEffect: ascii(), CoveredOrUncovered: byte, ...contractAccount, SecondaryOrderID: exchangeId };
const term = { ExpirationDays: uint16, ExpirationType: byte };
export const lendingFill = { ...term, MaturityDate: date, ShareProperty: ascii(2) };

const etfAccounts = {
  Accounts: group(counter("NoAccounts", uint32), { MarketID: ascii(8), PBUID: pbuId, AccountID: accountId }),
};
/** 4.2.7: one entry for each component that is delivered. */
const components = (cash: Layout): Layout => ({
  InsufficientSecurityID: securityId,
  Securities: group(counter("NoSecurity", uint32), {
    UnderlyingSecurityID: securityId,
    UnderlyingSecurityIDSource: securityIdSource,
    DeliveryQty: quantity,
    ...cash,
  }),
});

const investor = {
  MemberID: ascii(6),
  InvestorType: ascii(2),
  InvestorID: ascii(10),
  InvestorName: text(120),
  TraderCode: ascii(8),
};
const counterparty = {
  CounterpartyMemberID: ascii(6),
  CounterpartyInvestorType: ascii(2),
  CounterpartyInvestorID: ascii(10),
  CounterpartyInvestorName: text(120),
  CounterpartyTraderCode: ascii(8),
};
const bid = { SecondaryOrderID: exchangeId, BidTransType: uint16, BidExecInstType: uint16 };
const settlement = { SettlType: uint16, SettlPeriod: byte };
const bidOrder = {
  ...investor,
  ...bid,
  LowLimitPrice: price,
  HighLimitPrice: price,
  MinQty: quantity,
  TradeDate: date,
  ...settlement,
  PreTradeAnonymity: byte,
  ...margin,
  Memo: text(160),
};
const connect = { ...auction, LotType: ascii() };
const connectResponse: Layout = {
  RejectText: text(16),
  ...connect,
  // One of the two implementations writes the length twice.
  IMCRejectText: { kind: "data", length: counter("IMCRejectTextLen", uint32), basis: ONE },
};

type Typed = readonly [msgType: number, basis: Basis];

/** A response repeats its order's extension, unless the row gives it another. */
export const orderExtensions: readonly (readonly [Business, order: Typed, response: Typed, Layout, Layout?])[] = [
  ["CashAuction", [100101, TWO], [200102, TWO], { ...auction, CashMargin: auctionCashMargin }],
  ["Repo", [100201, TWO], [200202, TWO], auction],
  ["030", [100301, UNCONFIRMED], [200302, UNCONFIRMED], {}],
  ["Option", [100401, TWO], [200402, TWO], { ...auction, ...option }],
  ["Negotiated", [100501, TWO], [200502, TWO], negotiated],
  ["AfterHoursBlock", [100601, TWO], [200602, TWO], margin],
  ["Lending", [100701, TWO], [200702, TWO], { ...term, ShareProperty: ascii(2) }],
  ["EtfCreation", [101201, ONE], [201202, ONE], etfAccounts, { ...components({ SubstCash: amount }), ...etfAccounts }],
  ["Issue", [101301, ONE], [201302, TWO], {}],
  ["Rights", [101401, ONE], [201402, TWO], {}],
  ["Conversion", [101501, TWO], [201502, TWO], { ShareProperty: ascii(2) }],
  ["Exercise", [101601, TWO], [201602, TWO], contractAccount],
  ["Fund", [101701, TWO], [201702, TWO], { CashOrderQty: amount }],
  ["Tender", [101801, TWO], [201802, TWO], { Tenderer: ascii(6) }],
  ["Pledge", [101901, ONE], [201902, TWO], {}],
  ["220", [102201, ONE], [202202, TWO], {}],
  ["230", [102301, ONE], [202302, TWO], {}],
  ["270", [102701, TWO], [202702, TWO], { DisposalPBU: pbuId, DisposalAccountID: accountId }],
  ["280", [102801, TWO], [202802, TWO], { LenderPBU: pbuId, LenderAccountID: accountId }],
  ["290", [102901, TWO], [202902, TWO], { DeductionPBU: pbuId, DeductionAccountID: accountId }],
  ["310", [103101, ONE], [203102, TWO], {}, components({})],
  ["330", [103301, ONE], [203302, ONE], {}],
  ["350", [103501, TWO], [203502, TWO], contractAccount],
  ["370", [103701, TWO], [203702, TWO], margin],
  ["410", [104101, TWO], [204102, TWO], { ...auction, ...margin }],
  ["417", [104128, TWO], [204129, TWO], bidOrder],
  ["470", [104701, TWO], [204702, TWO], { SecondaryOrderID: exchangeId }],
  ["630", [106301, TWO], [206302, TWO], connect, connectResponse],
];

export const fillExtensions: readonly (readonly [Business, Typed, Layout])[] = [
  ["CashAuction", [200115, TWO], { CashMargin: auctionCashMargin }],
  ["Repo", [200215, TWO], { MaturityDate: date }],
  ["030", [200315, TWO], {}],
  ["Option", [200415, TWO], option],
  ["Negotiated", [200515, TWO], negotiated],
  ["AfterHoursBlock", [200615, TWO], margin],
  ["Lending", [200715, TWO], lendingFill],
  ["370", [203715, TWO], margin],
  ["410", [204115, TWO], { ...margin, ...settlement, ...counterparty }],
  ["417", [204130, TWO], { ...investor, ...counterparty, ...bid, ...settlement, ...margin, Memo: text(160) }],
  ["630", [206315, UNCONFIRMED], {}],
];
