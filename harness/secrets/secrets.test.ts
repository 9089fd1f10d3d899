import { expect, test } from "vitest";
import { shellWord } from "../base/printable.ts";
import { loadWire } from "../protocols/protocols.ts";
import { Secrets } from "./secrets.ts";

test("a password is masked however it was quoted", () => {
  const password = `it's "x"`;
  const forms = [password, shellWord(`oms ${password}`), JSON.stringify(password)];
  expect(forms.map((text) => new Secrets(password).mask(text))).toEqual(["********", "'oms ********'", '"********"']);
});

test.each([
  ["oms --password abc --port 1", "oms --password ******** --port 1"],
  ["oms -Ddb.passwd=abc; x", "oms -Ddb.passwd=********; x"],
  ["DB_PASSWORD='a b' oms", "DB_PASSWORD='********' oms"],
  ['oms --password "$PW" --password-file f', 'oms --password "$PW" --password-file f'],
  ["oms --no-password --port 1", "oms --no-password --port 1"],
])("%s is shown as %s", (command, shown) => {
  expect(new Secrets(undefined, [command]).mask(command)).toBe(shown);
});

test("it is masked in any kind of Text, in the fields and the bytes, but not where it is an id", async () => {
  const { codec } = await loadWire("szse-binary");
  const schema = codec.schemas.find(({ name }) => name === "BusinessReject");
  const fields = { BusinessRejectRefID: "s3cret", BusinessRejectText: "not s3cret" };
  const hex = codec.encode({ schema, header: {}, fields }).toString("hex");
  const entry = new Secrets("s3cret").masked(codec, { event: "frame", fields, hex });
  expect(entry.fields).toEqual({ BusinessRejectRefID: "s3cret", BusinessRejectText: "not ********" });
  expect(codec.decode(Buffer.from(entry.hex, "hex"))).toMatchObject({
    fields: { BusinessRejectRefID: "s3cret", BusinessRejectText: "not ******" },
    findings: [],
  });
});
