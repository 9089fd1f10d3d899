import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { loadProfile } from "./load.ts";
import { profileJsonSchema } from "./schema.ts";
import { Settings } from "../settings.ts";

test("the JSON Schema is current (`npx vitest run profile/schema --update` makes it again)", async () => {
  const text = `${JSON.stringify(profileJsonSchema(), null, 2)}\n`;
  await expect(text).toMatchFileSnapshot("../../../config/profile.schema.json");
});

test.each(readdirSync("config").filter((name) => name.endsWith(".profile.json")))("%s loads", async (name) => {
  const { protocol, profile } = await loadProfile(new Settings({ profile: `config/${name}` }, []));
  expect(name).toContain(protocol.name);
  expect(profile.securities[0].declared).toBe(true);
});
