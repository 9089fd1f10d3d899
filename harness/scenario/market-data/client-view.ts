import { say, verbatim } from "../../base/wording.ts";
import { runningTime } from "../../link/clock.ts";
import type { Range } from "../../model/market-data/client.ts";
import { entryPrice } from "../../protocols/szse-md/types.ts";
import type { JsonTerms } from "../../protocols/terms-json.ts";
import type { Operations } from "../../sut/operations.ts";
import { DriverFailure } from "../../sut/system.ts";
import { formatDecimal, parseDecimal } from "../../wire/decimal.ts";
import type { DriverClient } from "../driver-client.ts";
import type { CaseRuntime } from "../runtime.ts";

const POLL_MS = 20;
const HOLD_MS = 500;

interface Question {
  readonly about: Operations["view"];
  readonly name: string;
  readonly places: number;
}

/** What the driver says that a market-data client has taken in. */
export class ClientView {
  constructor(
    private readonly runtime: CaseRuntime,
    private readonly driver: DriverClient,
  ) {}

  /** Returns the count, once it is in range. */
  expectTicks(ChannelNo: number, wanted: Range): Promise<bigint> {
    return this.expect({ about: { ChannelNo }, name: "ticks", places: 0 }, wanted);
  }

  async expectLastPrice(SecurityID: string, price: bigint): Promise<void> {
    const question = { about: { SecurityID }, name: "LastPx", places: entryPrice.places };
    await this.expect(question, { least: price, most: price });
  }

  /** It must also hold a little later: a count that is going too far passes through the right one. */
  async expectSteady(expectation: () => Promise<unknown>): Promise<void> {
    await expectation();
    if (await this.driver.manual()) return;
    await this.runtime.pause(HOLD_MS);
    await expectation();
  }

  private async expect({ about, name, places }: Question, { least, most }: Range): Promise<bigint> {
    const { profile, clock } = this.runtime;
    const patience = (await this.driver.manual()) ? 0 : profile.timing.replyMs;
    const limit = runningTime(clock) + patience;
    for (;;) {
      const seen = decimalIn(await this.driver.call("view", about), name, places);
      if (seen !== undefined && seen >= least && seen <= most) return seen;
      if (runningTime(clock) >= limit) {
        const subject = Object.entries(about).flat().join(" ");
        const wanted = [...new Set([least, most])].map((value) => formatDecimal(value, places)).join("..");
        this.runtime.fail({
          expected: say(
            `the client to see ${name} ${wanted} for ${subject}`,
            `行情系统中 ${subject} 的 ${name} 为 ${wanted}`,
          ),
          received:
            seen === undefined ? say(`no ${name}`, `没有 ${name}`) : verbatim(`${name} ${formatDecimal(seen, places)}`),
        });
      }
      await this.runtime.pause(POLL_MS);
    }
  }
}

function decimalIn(view: JsonTerms, name: string, places: number): bigint | undefined {
  const value = view[name];
  if (value === undefined || value === null) return undefined;
  const exact = typeof value === "string" || (typeof value === "number" && Number.isSafeInteger(value));
  const units = exact ? parseDecimal(`${value}`.trim(), places) : undefined;
  if (units !== undefined) return units;
  throw new DriverFailure(
    say(
      `In the driver's answer to "view", ${name} must be a decimal string with at most ${places} places.`,
      `驱动对 "view" 的应答中，${name} 应为至多 ${places} 位小数的十进制字符串。`,
    ),
  );
}
