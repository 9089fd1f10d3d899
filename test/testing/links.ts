/** The relative links of Markdown pages, as GitHub resolves them. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

export function pagesUnder(folder: string): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return names.filter((name) => name.endsWith(".md")).map((name) => join(folder, name));
}

function proseOf(page: string): string {
  return readFileSync(page, "utf8").replace(/^```[^]*?^```/gm, "");
}

function anchorsOf(page: string): Set<string> {
  const anchors = new Set<string>();
  for (const [, heading = ""] of proseOf(page).matchAll(/^#+ (.*)/gm)) {
    const plain = heading.toLowerCase().replace(/[^\p{L}\p{N}_ -]/gu, "");
    const first = plain.replaceAll(" ", "-");
    let anchor = first;
    for (let repeat = 1; anchors.has(anchor); repeat++) anchor = `${first}-${repeat}`;
    anchors.add(anchor);
  }
  return anchors;
}

export function linksOf(page: string): { readonly path: string; readonly anchor?: string }[] {
  const withoutCode = proseOf(page).replace(/`[^`\n]*`/g, "");
  return [...withoutCode.matchAll(/\]\((?![a-z]+:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, file, anchor]) => ({
    path: file ? join(dirname(page), file) : page,
    anchor,
  }));
}

export function brokenLinksOf(page: string): string[] {
  return linksOf(page).flatMap(({ path, anchor }) => {
    if (!existsSync(path)) return [`${page}: there is no ${path}`];
    if (anchor === undefined || anchorsOf(path).has(anchor)) return [];
    return [`${page}: ${path} has no heading #${anchor}`];
  });
}
