/** SSE TDGW Binary (bond) 1.94 asks nothing new, and still takes every version from 1.90. */
import type { Protocol } from "../protocol.ts";
import { protocol as previous } from "./protocol.ts";
import { wire } from "./wire-1.94.ts";

export const protocol: Protocol = { ...previous, ...wire, session: { ...previous.session, version: "1.94" } };
