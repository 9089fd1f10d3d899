/** What this file imports is bundled as an instrumented copy, since the cases use some of the same classes. */
export { referenceParts } from "../../harness/simulator/parts.ts";
