import type { Suites } from "../harness/scenario/case.ts";
import { suite as gateway } from "./gateway/index.ts";
import { suite as oms } from "./oms/index.ts";

export const suites: Suites = { gateway, oms };
