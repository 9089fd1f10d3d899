/** Nothing that an OMS sends can bring the reference gateway down. */
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { mutate } from "../harness/fuzz/generate/damage.ts";
import { validSchemas, samples } from "../harness/fuzz/generate/messages.ts";
import { loadProtocol, protocolNames } from "../harness/protocols/protocols.ts";
import { gatewayContext } from "../harness/scenario/gateway/under-test.ts";
import { suites } from "./index.ts";
import { inMemory } from "./testing/in-memory.ts";

const step132 = await loadProtocol("szse-step", "1.32");
const loaded = [...(await Promise.all(protocolNames.map((name) => loadProtocol(name)))), step132];
const trading = loaded.filter((protocol) => protocol.trading.businesses.length > 0);
const choice = fc.noBias(fc.nat(0xffff));
const SETTLE_MS = 5;

/** After the assault, the gateway must replay its streams and take an order. */
async function expectToOutlive(protocol, assault) {
  let outlived = false;
  async function run(runtime) {
    const context = gatewayContext(runtime);
    await assault(context);
    await (await context.gateway.logOnAfresh()).place();
    outlived = true;
  }
  const [{ result }] = await inMemory(protocol, "gateway").runCases([{ ...suites.gateway(protocol)[0], run }]);
  expect(outlived, result.reason).toBe(true);
}

describe.each(trading)("$name $edition", (protocol) => {
  const { codec } = protocol;
  // Requests are drawn with the help of vectors. Every edition of szse-step takes those of 1.32.
  const source = protocol.name === step132.name ? step132 : protocol;
  const requests = validSchemas(source.codec).filter(({ from }) => from !== "gateway");
  const shot = fc.record({
    drawn: fc.oneof(...requests.map((schema) => samples(source, schema))),
    steps: fc.array(fc.tuple(choice, choice), { maxLength: 2 }),
    noise: fc.uint8Array({ minLength: 1, maxLength: 40 }),
  });

  test("random bytes, random requests, and damaged logons and orders", async () => {
    await expectToOutlive(protocol, async ({ gateway, market, profile: { securities }, pause }) => {
      for (const [at, { drawn, steps, noise }] of fc.sample(shot, { seed: 1, numRuns: 8 }).entries()) {
        const read = (session, message) => codec.decode(session.connection.encode(message));
        const damaged = (message) => mutate(codec, { ...message, frame: codec.encode(message) }, steps).frame;
        // A damaged order gets past the pre-checks, which a random request seldom does.
        const order = (session) => read(session, session.order(market.terms(securities[at % securities.length])));
        for (const [open, bytes] of [
          [() => gateway.connect(), (session) => damaged(read(session, gateway.logon()))],
          [() => gateway.logOnAndSync(), (session) => damaged(order(session))],
          [() => gateway.logOnAndSync(), (session) => damaged({ ...drawn, header: order(session).header })],
        ]) {
          const session = await open();
          session.connection.write(Buffer.concat([bytes(session), noise]));
          await pause(SETTLE_MS);
          session.drop();
          await pause(SETTLE_MS);
        }
      }
    });
  });
});

describe("a value that no answer can repeat", () => {
  const logon = (gateway) => gateway.logon();
  const order = (_, session) => session.order();
  const testRequest = () => ({ kind: "testRequest" });

  test.each([
    ["sse-bond-step", "SenderCompID", "X".repeat(33), logon],
    ["sse-bond-step", "TargetCompID", "网关", logon],
    ["szse-step", "MsgSeqNum", "9".repeat(18), logon],
    ["szse-step", "TestReqID", "X".repeat(33), testRequest],
    ["sse-bond-step", "Price", "999999999.00000", order],
    ["sse-options", "ReqStepText.OrderQty", "9".repeat(18), order],
  ])("%s, in %s", async (name, path, value, message) => {
    await expectToOutlive(await loadProtocol(name), async ({ gateway, pause }) => {
      const session = await (message === logon ? gateway.connect() : gateway.logOnAndSync());
      session.send(message(gateway, session), { raw: { [path]: value } });
      await pause(SETTLE_MS);
    });
  });
});
