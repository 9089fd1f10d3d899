import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** Every file of `dir`/allure-results, by name. */
export function allureFiles(dir: string) {
  const folder = join(dir, "allure-results");
  return Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));
}

export function allureResults(dir: string) {
  return Object.entries(allureFiles(dir)).flatMap(([name, text]) =>
    name.endsWith("-result.json") ? [JSON.parse(text)] : [],
  );
}
