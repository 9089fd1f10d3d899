/** What a market-data case needs of the profile and the set-up. */
import type { MarketDataFeed } from "../../protocols/protocol.ts";
import { feedNamed } from "../../simulator/market-data/source.ts";
import type { ResendPort } from "../../sut/system.ts";
import { NotApplicable, NotRun } from "../outcomes.ts";
import type { CaseRuntime } from "../runtime.ts";

export function feedInScope({ protocol, profile }: CaseRuntime, name: string): MarketDataFeed {
  if (profile.capabilities.feeds?.includes(name) === false)
    throw new NotApplicable(`The profile leaves ${name} out of capabilities.feeds.`);
  return feedNamed(protocol.marketData!, name);
}

export async function resendPortOf({ profile, lease, setting }: CaseRuntime): Promise<ResendPort> {
  if (profile.capabilities.resend === false) throw new NotApplicable("The profile sets capabilities.resend to false.");
  const port = await lease.resendPort();
  if (port) return port;
  const remedy = setting.target.shared ? "give resendPort in a profile" : "put {resend-port} in the --run command";
  throw new NotRun(`It needs the resend session: ${remedy}.`);
}
