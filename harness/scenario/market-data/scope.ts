/** What a market-data case needs of the profile and the set-up. */
import { say } from "../../base/wording.ts";
import { feedNamed, marketDataOf, type Feed, type FeedName } from "../../protocols/szse-md/feeds.ts";
import type { ResendPort } from "../../sut/system.ts";
import { NotApplicable, NotRun } from "../outcomes.ts";
import type { CaseRuntime } from "../runtime.ts";

export function isInScope({ protocol, profile }: CaseRuntime, name: FeedName): boolean {
  const feeds = profile.capabilities.feeds ?? marketDataOf(protocol).feeds.map((feed) => feed.name);
  return feeds.includes(name);
}

export function feedInScope(runtime: CaseRuntime, name: FeedName): Feed {
  if (isInScope(runtime, name)) return feedNamed(marketDataOf(runtime.protocol), name);
  throw new NotApplicable(
    say(`The profile leaves ${name} out of capabilities.feeds.`, `配置文件的 capabilities.feeds 不含 ${name}。`),
  );
}

export async function resendPortOf({ profile, lease, setting }: CaseRuntime): Promise<ResendPort> {
  if (profile.capabilities.resend === false) {
    throw new NotApplicable(
      say("The profile sets capabilities.resend to false.", "配置文件已将 capabilities.resend 设为 false。"),
    );
  }
  const port = await lease.resendPort();
  if (port) return port;
  const remedy = setting.target.shared
    ? say("give resendPort in a profile", "请在配置文件中给出 resendPort")
    : say("put {resend-port} in the --run command", "请在 --run 命令中加入 {resend-port}");
  throw new NotRun(say(`It needs the resend session: ${remedy.en}.`, `需要重传会话：${remedy.zh}。`));
}
