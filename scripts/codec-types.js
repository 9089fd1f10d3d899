// After tsc has written the library's declarations: gives `gatecert/codec` the exact type of every message.
import { writeFileSync } from "node:fs";
import { messageDeclarations } from "../lib/typescript.js";

writeFileSync("lib/types/harness/library/codec-messages.d.ts", await messageDeclarations());
