import { say } from "../base/wording.ts";
import type { Security } from "../protocols/profile.ts";
import type { Market } from "./market.ts";
import { NotApplicable } from "./outcomes.ts";

/** A combination of this strategy is given no code, and cannot be split (SSE TDGW (options) 1.0, 4.3.1.2). */
const UNSPLITTABLE = "ZBD";

export function splittable(market: Market): Security {
  const security = market.securityFor(market.named("combination").business, ({ id }) => id !== UNSPLITTABLE);
  if (security.id !== UNSPLITTABLE) return security;
  throw new NotApplicable(
    say("The profile's only strategy is ZBD, which cannot be split.", "配置文件中的组合策略只有 ZBD，不可拆分。"),
  );
}
