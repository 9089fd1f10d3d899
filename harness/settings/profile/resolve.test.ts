import { expect, test } from "vitest";
import { verbatim } from "../../base/wording.ts";
import { loadProtocol } from "../../protocols/protocols.ts";
import { parseJson } from "../json-file.ts";
import { resolveProfile } from "./resolve.ts";
import { profileSchema } from "./schema.ts";

const protocol = await loadProtocol("sse-auction");
const read = (text) => resolveProfile(protocol, parseJson(text, verbatim("profile p.json"), profileSchema));

test("a profile reads as people type it", () => {
  const profile = read(`
    // For the test environment.
    { " PBU": 12345, "branch": 01001, "edition": 0.55, "account": "http://a /*",
      "securities": [{ "id": 600519, "price": 19.99, "lot": 100, "terms": { "UserInfo": "a" }, }, /* more
      to come */ ],
      "capabilities": { "margin": "True", "marketOrders": FALSE }, "timing": { "replyMs": "250" },
    }`);
  expect(profile).toMatchObject({ pbu: "12345", branch: "01001", edition: "0.55", account: "http://a /*" });
  expect(profile.securities[0]).toMatchObject({ id: "600519", price: 1_999_000n, terms: { UserInfo: "a" } });
  expect(profile).toMatchObject({ capabilities: { margin: true, marketOrders: false }, timing: { replyMs: 250 } });
});

test("a number does not pass through a float", () => {
  const { securities } = parseJson(
    '{"securities": [{"id": 1, "price": 90071992547409.93}]}',
    verbatim(""),
    profileSchema,
  );
  expect(securities[0].price).toBe("90071992547409.93");
});

test.each([
  [" // nothing\n", "The profile p.json is empty."],
  ['{\n"pbu": "1"\n"branch": "2"}', "is not JSON: line 2 needs a comma or }."],
  ['{\n"pbu": "1"，"branch": "2"}', "line 2 needs a comma or }, not ，."],
  ["{\n“pbu”: 1}", 'line 2 needs a name in "double quotes", not “.'],
  ["{\n\n\"password\": 's3cret'}", 'line 3 needs a value, with any text in "double quotes".'],
  ['{"pbu": "1",\n', 'line 1 needs a name in "double quotes", but the file ends there.'],
  ['{"password": "a\\q"}', "line 1 needs each backslash doubled."],
  ["{}\n{}", "line 2 needs nothing after the closing bracket."],
  ["[".repeat(100_000), "is nested more than 16 deep."],
  ['{"pbu": "1", "pbu": "2"}', 'sets "pbu" twice.'],
  ['{"timing": {"replyMS ": 1, "repyMs": 1}}', 'has no setting "repyMs". The nearest is replyMs.'],
  ['{"format": 2, "novelty": 1}', "is of format 2"],
  ['{"securities": [{"id": "600000"}]}', "securities[0].price: is missing."],
  ['{"securities": [{"id": "600000", "price": "1,000"}]}', "securities[0].price: must be a decimal"],
  ['{"securities": [{"id": "600000", "price": "10.000001"}]}', "at most 5 decimal places"],
  ['{"securities": [{"id": "1", "price": "10", "terms": {"OwnerTyp": 1}}]}', "OwnerTyp"],
  ['{"capabilities": {"businesses": ["spt"]}}', 'there is no business "spt". The nearest are spot'],
  ['{"protocol": "sse-bond", "securities": [{"id": "1", "price": "100"}]}', "the securities are for sse-bond"],
])("mistake %# gets an exact message", (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test.each([
  ['{"securities": [{"id": "1", "price": "1", "lot": null}]}', "securities[0].lot: must be a decimal"],
  ['{"account": null}', "account: must be text"],
  ['{"securities": {}}', "securities: must be a list"],
])("%s is refused in plain words", (text, message) => {
  expect(() => read(text)).toThrow(message);
});
