/** A small protocol that uses every kind of field. */
import { counter, group, secret } from "../../fields.ts";
import { message } from "../../schema.ts";
import { TagValueCodec, type TagValueFormat } from "../codec.ts";
import { C, data, messages, N, optional, required } from "../fields.ts";

export const Order = message(
  { name: "Order", msgType: "D", from: "oms", section: "1" },
  {
    ClOrdID: required(11, C(10)),
    Price: optional(44, N(13, 5)),
    Index: optional(10079, N(19)),
    OwnerType: optional(522, N(3)),
    Text: optional(58, C(8, "any")),
    Password: optional(554, secret(C(8))),
    RawData: optional(96, data(required(95, counter("RawDataLength", N(9))))),
    Parties: optional(
      453,
      group(counter("NoPartyIDs", N(2)), {
        PartyID: required(448, C(8)),
        PartyRole: required(452, N(4)),
        Subs: optional(802, group(counter("NoPartySubIDs", N(2)), { PartySubID: required(523, C(8)) })),
      }),
    ),
  },
);

export const Repo = message(
  { ...Order, name: "Repo", when: { OwnerType: [7] } },
  { ...Order.layout, Days: required(8911, N(3)) },
);

export const ReportDelivery = message(
  { name: "Feed", msgType: "W", from: "gateway", section: "2" },
  { RawData: required(96, messages(required(95, counter("RawDataLength", N(9))), [])) },
);

export function sample(changes: Partial<TagValueFormat> = {}): TagValueCodec {
  return new TagValueCodec({
    schemas: [Order, Repo, ReportDelivery],
    beginString: "FIXT.1.1",
    header: { MsgSeqNum: required(34, N(18)) },
    maxFrame: 4096,
    encoding: "ascii",
    places: "exactly",
    empty: "space",
    trailingSpaces: "padding",
    order: "in-groups",
    ...changes,
  });
}
