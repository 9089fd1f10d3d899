/** A gateway need not check passwords. One that does must compare the whole of each. */
import { say } from "../../base/wording.ts";
import type { Logon } from "../../protocols/message.ts";
import { logout } from "../expectations.ts";
import type { GatewayContext } from "./under-test.ts";

/** The width of the narrowest Password field. */
const WIDTH = 16;
const RETRY_MS = 100;

function nearMisses(password: string): string[] {
  const stem = password.slice(0, -1);
  const changed = stem + (password.endsWith("9") ? "8" : "9");
  return [...new Set([`${password}9`, changed, stem])].filter((near) => near !== password && near.length <= WIDTH);
}

/** The gateway's Logon, if it takes this password. */
async function tryPassword({ gateway, pause }: GatewayContext, Password: string): Promise<Logon | undefined> {
  await pause(RETRY_MS);
  const session = await gateway.tryConnect();
  session?.send(gateway.logon({ Password }));
  const answer = await session?.poll(logout());
  session?.drop("fin");
  return answer?.kind === "logon" ? answer : undefined;
}

/** It is asked again, since a refusal may only mean that the last session lingers. */
async function takesAnyPassword(context: GatewayContext): Promise<boolean> {
  const { gateway, profile } = context;
  const { clock } = gateway.runtime;
  const limit = clock.now() + profile.timing.replyMs;
  while (clock.now() <= limit) if (await tryPassword(context, "NotThePassword")) return true;
  return false;
}

export async function expectWholePasswordCompared(context: GatewayContext): Promise<void> {
  const { gateway, profile, protocol, demand } = context;
  const hasPasswords = protocol.codec.schemas.some(({ name, layout }) => name === "Logon" && "Password" in layout);
  // Wrong passwords may lock an account that outlives the run.
  if (!hasPasswords || gateway.shared) return;
  for (const near of nearMisses(profile.password ?? "")) {
    const reply = await tryPassword(context, near);
    if (!reply) continue;
    const expected = say(
      "a refusal of a password that is one character off, since another wrong one is refused",
      "拒绝仅差一个字符的密码（交易网关会拒绝其他错误的密码）",
    );
    return demand(await takesAnyPassword(context), { expected }, reply);
  }
}
