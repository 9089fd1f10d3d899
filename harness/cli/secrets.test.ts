import { expect, test } from "vitest";
import { shellWord } from "../base/printable.ts";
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
