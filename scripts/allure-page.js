// Bundles the part of Allure Report that makes our one page. An upgrade of Allure may outdate the edits here,
// and then the build or test/report.interop.ts fails.
import { readFileSync } from "node:fs";

const ALLURE = "node_modules/@allurereport";

/** Allure loads these for features that gatecert never turns on: its cloud service, dumps and further plugins. */
const UNUSED = {
  "@allurereport/service": [
    "AllureRemoteHistory",
    "AllureServiceClient",
    "AllureTestOpsClient",
    "KnownError",
    "UnknownError",
  ],
  "@allurereport/summary": ["generateSummary"],
  glob: ["glob"],
  "node-stream-zip": ["default"],
  "zip-stream": ["default"],
};

/** Allure finds these beside its own files. */
function relocations() {
  const { version } = JSON.parse(readFileSync(`${ALLURE}/core/package.json`, "utf8"));
  return {
    "core/dist/report.js": [
      /JSON\.parse\(readFileSync\(new URL\("\.\.\/package\.json".*\)/,
      JSON.stringify({ version }),
    ],
    "plugin-awesome/dist/generators.js": ["../dist/static/report.tar", "../allure-page.tar"],
  };
}

export function allurePage() {
  const edits = Object.entries(relocations());
  return {
    name: "allure-page",
    resolveId: {
      filter: { id: new RegExp(`^(${Object.keys(UNUSED).join("|")})$`) },
      handler: (id) => `\0unused:${id}`,
    },
    load: {
      filter: { id: /^.unused:/ },
      handler(id) {
        const name = id.slice(id.indexOf(":") + 1);
        const absent = `function absent() { throw new Error("${name} is not bundled with gatecert."); }`;
        return `${absent}\nexport { ${UNUSED[name].map((exported) => `absent as ${exported}`).join()} };`;
      },
    },
    transform: {
      filter: { id: new RegExp(`${ALLURE}/(${edits.map(([file]) => file).join("|")})$`) },
      handler(code, id) {
        const [, [old, fresh]] = edits.find(([file]) => id.endsWith(file));
        const edited = code.replace(old, fresh);
        if (edited === code) throw new Error(`${id} no longer has ${old}.`);
        return edited;
      },
    },
    generateBundle() {
      const source = readFileSync(`${ALLURE}/plugin-awesome/dist/static/report.tar`);
      this.emitFile({ type: "asset", fileName: "allure-page.tar", source });
    },
  };
}
