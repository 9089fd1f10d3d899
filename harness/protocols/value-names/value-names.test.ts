import { expect, test } from "vitest";
import { char, oneOf } from "../../wire/fields.ts";
import { loadEveryEdition } from "../protocols.ts";
import { nameInChinese, valueWording } from "./index.ts";

function namesIn(layout) {
  return Object.values(layout).flatMap((field) => [
    ...Object.entries(field.values ?? field.names ?? {}),
    ...namesIn(field.layout ?? {}),
    ...(field.of ?? []).flatMap((schema) => namesIn(schema.layout)),
  ]);
}

test("every name of a value has its Chinese, unless the documents write it in Latin letters", async () => {
  const layouts = (await loadEveryEdition()).flatMap(({ codec }) => [
    codec.header,
    ...codec.schemas.map(({ layout }) => layout),
  ]);
  const lacking = layouts
    .flatMap(namesIn)
    .filter(([code, name]) => !/^[A-Z][\w+]*$/.test(name) && !nameInChinese(code, name));
  expect([...new Set(lacking.map(([, name]) => name))]).toEqual([]);
});

test("a name with two senses goes by its value", () => {
  const field = oneOf(char(), { O: "open", 4: "open" });
  expect(valueWording(field, "O")).toEqual({ en: '"O" (open)', zh: '"O"（开仓）' });
  expect(valueWording(field, "4").zh).toBe('"4"（开盘价）');
});
