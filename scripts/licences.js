import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;

/** Writes the name, version and licence of each package that has a module among these. */
export function writeLicences(modules, path) {
  const folders = new Set(modules.flatMap((module) => PACKAGE_FOLDER.exec(module)?.[0] ?? []));
  const head =
    "These packages are bundled, in whole or in part, in the files of this folder. allure-page.tar is the page of @allurereport/plugin-awesome, and holds the notices of its own parts.";
  writeFileSync(path, `${[head, ...[...folders].map(noticeOf).sort()].join(`\n\n${"-".repeat(80)}\n\n`)}\n`);
}

function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
  if (!license && files.length === 0) throw new Error(`${name} states no licence.`);
  const texts = files.map((file) => readFileSync(join(folder, file), "utf8").trim());
  const holder = author?.name ?? author;
  const stated = `The package has no licence file. Its terms are at https://spdx.org/licenses/${license}.html`;
  const title = `${name} ${version} (${license ?? "see below"})${holder ? `, by ${holder}` : ""}`;
  return [title, ...(texts.length > 0 ? texts : [stated])].join("\n\n");
}
