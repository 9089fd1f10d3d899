import type { Suite } from "../harness/scenario/case.ts";
import type { Role } from "../harness/wire/schema.ts";
import { suite as gateway } from "./gateway/index.ts";
import { suite as oms } from "./oms/index.ts";

export const suites: Readonly<Record<Role, Suite>> = { gateway, oms };
