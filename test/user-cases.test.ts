import { expect, test } from "vitest";
import { GATEWAY, only, simulator, workspace } from "./testing/command.ts";

const CASES = `import assert from "node:assert";
import { gatewayCase, omsCase, orderReject, type GatewaySteps } from "gatecert";

const place = async ({ gateway }: GatewaySteps) => (await gateway.logOnAndSync()).place();

export default [
  gatewayCase("holds", "An order is acknowledged.", place),
  gatewayCase("asserts", "An order is for nine lots.", async (steps) => assert.equal((await place(steps)).ack.OrderQty, 9n)),
  gatewayCase("step", "A new order is a duplicate.", async ({ gateway }) => {
    const session = await gateway.logOnAndSync();
    await session.expect(orderReject(session.send(session.order()), "duplicate"));
  }),
  omsCase("other-role", "It is not run.", () => assert.fail()),
];`;
const certify = (user, ...flags) =>
  user.gatecert([...GATEWAY, "--run", simulator("gateway"), "--cases", "cases.ts", "--out", "out", ...flags]);

test("a user's cases can fail a run, are marked as theirs, and prove no requirement", async () => {
  const user = workspace({ "cases.ts": CASES });
  const { exitCode, stdout } = await certify(user, ...only("user."));
  const { statuses, requirements } = user.result();
  expect(statuses).toEqual({ "user.holds": "passed", "user.asserts": "failed", "user.step": "failed" });
  expect(exitCode).toBe(1);
  expect(stdout).toContain("The user's own case: An order is for nine lots.");
  expect(requirements.filter(({ status }) => status === "passed" || status === "failed")).toEqual([]);
});

test.each([
  ["export default 1;", "its default export must be a list"],
  ["export default [;", "Cannot use the cases in"],
  [CASES.replace('"holds"', '"../holds"'), 'the name "../holds" must be'],
  [CASES.replace('"holds"', '"step"'), 'two cases are named "step"'],
])("a file that cannot be used is refused before anything starts (%#)", async (source, message) => {
  const { exitCode, stderr } = await certify(workspace({ "cases.ts": source }));
  expect({ exitCode, stderr }).toEqual({ exitCode: 2, stderr: expect.stringContaining(message) });
});
