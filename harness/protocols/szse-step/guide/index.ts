/** STEP trading as the examples of the guide of 2014 have it, with and without partitions. */
import type { Schema } from "../../../wire/schema.ts";
import { unpartitioned } from "../../szse/report-layouts.ts";
import { orderMessages } from "./orders.ts";
import { platformMessages, unpartitionedPlatformMessages } from "./platform.ts";
import { quoteMessages } from "./quotes.ts";
import { serviceMessages } from "./services.ts";
import { tradeCaptureMessages } from "./trade-capture.ts";

const business = [...orderMessages, ...quoteMessages, ...tradeCaptureMessages, ...serviceMessages];

export const guideMessages: readonly Schema[] = [...platformMessages, ...business];
export const unpartitionedGuideMessages: readonly Schema[] = [
  ...unpartitionedPlatformMessages,
  ...unpartitioned(business),
];
