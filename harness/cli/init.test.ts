import { expect, test } from "vitest";
import { verbatim } from "../base/wording.ts";
import { loadProtocol, protocolNames } from "../protocols/protocols.ts";
import { firstProfile } from "./init.ts";
import { parseJson } from "../settings/json-file.ts";
import { resolveProfile } from "../settings/profile/resolve.ts";
import { profileSchema } from "../settings/profile/schema.ts";

test.each(protocolNames)("the first profile of %s reads back, and changes nothing", async (name) => {
  const protocol = await loadProtocol(name);
  const file = parseJson(JSON.stringify(firstProfile(protocol)), verbatim("profile"), profileSchema);
  expect(resolveProfile(protocol, file)).toEqual(resolveProfile(protocol, { edition: file.edition }));
});
