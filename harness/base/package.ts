import { createRequire } from "node:module";
import { dirname } from "node:path";

const require = createRequire(import.meta.url);

/** The folder that gatecert is installed in, whether this runs from its source or from its bundle. */
export const packageRoot = dirname(require.resolve("gatecert/package.json"));

export const { version } = require("gatecert/package.json") as { version: string };
