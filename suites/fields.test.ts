/** Every field that a peer can send has an expectation, and every expectation is checked. */
import { describe, expect, test } from "vitest";
import { first } from "../harness/base/testing/soak.ts";
import { takesOrders } from "../harness/protocols/protocol.ts";
import { loadEveryEdition } from "../harness/protocols/protocols.ts";
import { alterEachField } from "../harness/rules/fields/testing/altered.ts";
import { everyField } from "../harness/rules/fields/testing/declared.ts";
import { requirementsOf } from "../harness/rules/requirements.ts";
import { suites } from "./index.ts";
import { inMemory } from "./testing/in-memory.ts";

const protocols = (await loadEveryEdition()).filter(takesOrders);
const requirementFor = { asked: "order.send", clock: "field.clock", unique: "field.unique" };

/** `{ "accepted": "OrderResponse: StopPx" }`, so that a failure reads as the rows to add. */
function byKind(fields, detail = () => "") {
  const lines = {};
  for (const field of fields) {
    const key = `${field.kind} ${field.schema.replace(/\..*/, "")} from ${field.from}`;
    lines[key] = new Set([...(lines[key] ?? []), field.name + detail(field)]);
  }
  return Object.entries(lines).map(([key, names]) => `${key}: ${[...names].join(" ")}`);
}

describe.each(protocols)("$name $edition", (protocol) => {
  const fields = everyField(protocol);

  test("every field has an expectation", () => {
    expect(fields.length).toBeGreaterThan(100);
    expect(byKind(fields.filter(({ expectation }) => !expectation))).toEqual([]);
  });

  test("every expectation is under a requirement that a rule or a case puts to its sender", () => {
    const tried = (role) => [
      ...requirementsOf(protocol, role).flatMap(({ id, watched }) => (watched ? id : [])),
      ...suites[role](protocol).map(({ requirement }) => requirement.id),
    ];
    const checked = { gateway: new Set(tried("gateway")), oms: new Set(tried("oms")) };
    const requirementOf = ({ expectation }) => expectation?.requirement ?? requirementFor[expectation?.is];
    const idle = fields.filter((field) => requirementOf(field) && !checked[field.from].has(requirementOf(field)));
    expect(byKind(idle, (field) => ` (${requirementOf(field)})`)).toEqual([]);
  });

  const newestFirst = protocols.filter(({ name }) => name === protocol.name).toReversed();
  test.runIf(first(1, newestFirst).includes(protocol))(
    "the rule notices another value in any field that it judges",
    async () => {
      const sampled = /^orders\.(cancel\.(partly|twice|business)|invalid\.side|quote\.both|combination|query)/;
      const cases = suites.gateway(protocol).filter(({ id }) => sampled.test(id));
      const outcomes = new Map();
      const records = await inMemory(protocol, "gateway").runCases(first(12, cases));
      for (const record of records) alterEachField(protocol, record, outcomes);
      expect(outcomes.size).toBeGreaterThan(20);
      expect([...outcomes].flatMap(([field, noticed]) => (noticed ? [] : field))).toEqual([]);
      expect(records[0].result.fieldsJudged).toBeGreaterThan(30);
    },
  );

  test("a field that is left to its schema has a list, a shape or a default there", () => {
    const left = fields.filter(
      ({ expectation }) => expectation?.is === "judged" && /^field\./.test(expectation.requirement),
    );
    expect(byKind(left.filter(({ field }) => !field.values && !field.shape && !field.unused))).toEqual([]);
  });
});
