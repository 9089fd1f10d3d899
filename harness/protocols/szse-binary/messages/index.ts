/** Every application message of SZSE's Binary trading specification 1.32. */
import type { Schema } from "../../../wire/schema.ts";
import { orderMessages } from "./orders.ts";
import { platformMessages } from "./platform.ts";
import { quoteMessages } from "./quotes.ts";
import { serviceMessages } from "./services.ts";
import { tradeCaptureMessages } from "./trade-capture.ts";
import { unlistedForms } from "./unlisted.ts";

const businessMessages: readonly Schema[] = [
  ...orderMessages,
  ...quoteMessages,
  ...tradeCaptureMessages,
  ...serviceMessages,
];

export const applicationMessages: readonly Schema[] = [...platformMessages, ...businessMessages];

/** What both wires' dialect is built on. */
export const forms: readonly Schema[] = [...applicationMessages, ...unlistedForms];
