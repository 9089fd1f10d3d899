import { expect, test } from "vitest";
import { loadProtocol, protocolNames } from "../protocols/protocols.ts";
import { firstProfile } from "./init.ts";
import { parseJson } from "./json-file.ts";
import { resolveProfile } from "./profile-file.ts";
import { profileSchema } from "./profile-schema.ts";

test.each(protocolNames)("the first profile of %s reads back, and changes nothing", async (name) => {
  const protocol = await loadProtocol(name);
  const file = parseJson(JSON.stringify(firstProfile(protocol)), "profile", profileSchema);
  expect(resolveProfile(protocol, file)).toEqual(resolveProfile(protocol, {}));
});
