import { expect, test } from "vitest";
import { runWrapped } from "./testing/runs.ts";

// SSE TDGW Binary (bond) 1.93, 4.1.3: a price has five places, and a quantity three.
const cases = (fields) => () => [
  {
    id: "codec.encode",
    requirement: "codec.encode",
    async run(tested) {
      const schema = tested.wire.codec.schemas.find(({ name }) => name === "NewOrderSingle");
      await tested.encode({ schema, header: { MsgSeqNum: "1" }, fields });
      return {};
    },
  },
];

test.each([
  [{}, { ClOrdID: "A", Price: "19.99000" }],
  [{ decimals: "scaled" }, { ClOrdID: "A", Price: "1999000" }],
  [{ names: "snake_case" }, { cl_ord_id: "A", price: "19.99000" }],
  [{ names: "camelCase" }, { clOrdId: "A", price: "19.99000" }],
  [{ names: "UPPER_CASE" }, { CL_ORD_ID: "A", PRICE: "19.99000" }],
  [{ names: ["clord_id"] }, { clord_id: "A", Price: "19.99000" }],
])("an adapter that asks for %j is sent %j", async (asks, fields) => {
  const asked = [];
  const fault = (request) => ({ count: asked.push(request) });
  const greeting = { encode: "all", ...asks };
  await runWrapped({ protocol: "sse-bond", greeting, fault, cases: cases({ ClOrdID: "A", Price: "19.99000" }) });
  expect(asked.map(({ msgType, fields }) => [msgType, fields])).toEqual([["58", fields]]);
});

test.each([
  ["sse-bond", { decimals: "scaled" }, true, "passed"],
  ["sse-bond", { decimals: "scaled" }, false, "failed"],
  ["sse-bond", {}, true, "failed"],
  ["szse-md-step", { decimals: "scaled", names: "lowercase" }, true, "passed"],
])("a decoder of %s in lower case that declares %j, scaling: %s, has %s", async (protocol, asks, scales, status) => {
  const fault = (request, right) => {
    const { message, ...values } = right(request);
    const lower = JSON.stringify(values).replace(/(?<=[{,])"\w+":/g, (name) => name.toLowerCase());
    const scaled = lower.replace(/(?<!prtclversion|defaultcstmapplverid)":"(-?\d+)\.(\d+)"/g, '":"$1$2"');
    return { message, ...JSON.parse(scales ? scaled : lower) };
  };
  const greeting = { decode: "all", ...asks };
  const run = await runWrapped({ protocol, greeting, fault, runs: 1, only: ["codec.decode.valid"] });
  expect(run.cases[0].status, run.cases[0].reason).toBe(status);
});

test.each([{ decimals: "integer" }, { names: "kebab" }])("%j is refused, with the choices", (asks) =>
  expect(runWrapped({ protocol: "sse-bond", greeting: { decode: "all", ...asks } })).rejects.toThrow("can be one of"),
);
