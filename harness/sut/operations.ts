/** What a driver can be asked, with the keys of each request (docs/drivers.md). */
import type { State, Terms } from "../protocols/message.ts";

type None = Record<string, never>;

export type Operations = {
  place: { readonly order: Terms };
  cancel: { readonly ClOrdID: string };
  view: { readonly ClOrdID?: string; readonly ChannelNo?: number; readonly SecurityID?: string };
  logOn: None;
  logOut: None;
  restart: None;

  setState: { readonly state: State };
  openCallAuction: None;
  closeDay: None;
  restartGateway: None;
  nextDay: None;
  setBusiness: { readonly BizID: string; readonly open: boolean };
  setBackEnd: { readonly up: boolean };
  fill: { readonly BizPbu: string; readonly ClOrdID: string; readonly quantity: bigint };
  placeElsewhere: { readonly Pbu: string; readonly order: Terms };

  publish: { readonly feed: string };
  setResend: { readonly service: string };
};

export type Operation = keyof Operations;
