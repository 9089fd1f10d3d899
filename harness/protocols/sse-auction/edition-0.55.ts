/** Before fifteen businesses moved to another platform. Its sections are those struck out in the text of 0.57. */
import { say } from "../../base/wording.ts";
import type { Terms } from "../message.ts";
import type { OrderCheck, Protocol } from "../protocol.ts";
import { binaryDialect } from "../sse/binary-dialect.ts";
import { removedBusinesses } from "./businesses-0.55.ts";
import { removedMessages } from "./messages-0.55.ts";
import { protocol as base } from "./protocol.ts";
import { wireAt } from "./wire.ts";

const extensionCheck: OrderCheck = {
  requirement: "order.extension",
  name: "no-extension",
  field: "BizID",
  wanted: say("a business whose extension fields are all there and filled in", "扩展字段齐全且均已填写的业务申报"),
  holds: (order, { extension = {} }) => (Object.keys(extension) as (keyof Terms)[]).every((name) => order[name]),
  counterexample: { DestSecurity: "" },
  business: "fund-switch",
};

export const wire = wireAt("0.55", removedMessages);

export const protocol: Protocol = {
  ...base,
  ...wire,
  dialect: binaryDialect(wire.codec.schemas, 0),
  session: { ...base.session, version: wire.edition },
  trading: {
    ...base.trading,
    businesses: [...base.trading.businesses, ...removedBusinesses],
    checks: [...base.trading.checks, extensionCheck],
  },
  citations: { ...base.citations, "order.extension": "4.3.1.1 to 4.3.1.7", "query.reply": "3.2.1 (note 2), 4.4" },
};
