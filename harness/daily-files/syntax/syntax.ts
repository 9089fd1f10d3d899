import type { FileLayout, Syntax } from "../layout.ts";
import { fixedWidth } from "./fixed-width.ts";
import { xml } from "./xml.ts";

export function syntaxOf(layout: FileLayout): Syntax {
  return layout.xml ? xml(layout.xml) : fixedWidth;
}
