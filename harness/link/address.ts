import { BlockList, isIP } from "node:net";
import { SetupError } from "../base/errors.ts";
import { phrase, type Wording } from "../base/wording.ts";
import { showAddress, type Address } from "./network.ts";

export const LOOPBACK = "127.0.0.1";

/** HOST:PORT, [IPV6]:PORT, or a port alone for loopback. `what` names the setting in errors. */
export function parseAddress(text: string, what: Wording): Address {
  const [, bracketed, plain, port] = /^(?:\[([0-9a-f:.]+)\]:|([\w.-]*):)?(\d{1,5})$/i.exec(text.trim()) ?? [];
  if (!port || Number(port) < 1 || Number(port) > 65535) {
    throw new SetupError(
      phrase(
        '{0} takes HOST:PORT with a port from 1 to 65535, not "{1}".',
        '{0} 应为 HOST:PORT，端口为 1 至 65535，而不是 "{1}"。',
        what,
        text,
      ),
    );
  }
  return { host: (bracketed ?? (plain || LOOPBACK)).toLowerCase(), port: Number(port) };
}

const loopback = new BlockList();
loopback.addSubnet("127.0.0.0", 8, "ipv4");
loopback.addAddress("::1", "ipv6");

/** Judged by its spelling alone: a name is never looked up, so only `localhost` counts. */
function isLoopback(host: string): boolean {
  const family = isIP(host);
  return family === 0 ? host === "localhost" : loopback.check(host, family === 4 ? "ipv4" : "ipv6");
}

/** Orders sent to a gateway are real, so one on another machine must be declared a test environment. */
export function guardTarget(address: Address, testEnvironment: boolean): void {
  if (testEnvironment || isLoopback(address.host)) return;
  throw new SetupError(
    phrase(
      "{0} is not on this machine, and gatecert sends real orders. If it is a test environment, say so with --test-environment.",
      "{0} 不在本机，而 gatecert 会发出真实的订单。如果它是测试环境，请用 --test-environment 声明。",
      showAddress(address),
    ),
  );
}
