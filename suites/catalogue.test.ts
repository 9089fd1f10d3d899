import { expect, test } from "vitest";
import { catalogue } from "../harness/catalogue/index.ts";
import { editionsOf, loadEveryEdition, loadProtocol, loadWire, protocolNames } from "../harness/protocols/protocols.ts";

test("every requirement is cited", async () => {
  const cited = new Set((await loadEveryEdition()).flatMap(({ citations }) => Object.keys(citations)));
  expect([...cited].sort()).toEqual(Object.keys(catalogue).sort());
});

test.each(protocolNames)("%s has one default edition, and each edition knows its own name", async (protocol) => {
  expect(editionsOf(protocol).filter((edition) => edition.default)).toHaveLength(1);
  for (const { name } of editionsOf(protocol)) {
    expect(await loadWire(protocol, name)).toMatchObject({ name: protocol, edition: name });
    expect(await loadProtocol(protocol, name)).toMatchObject({ name: protocol, edition: name });
  }
});
