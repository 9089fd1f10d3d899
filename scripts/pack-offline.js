// `npm run pack:offline [FOLDER]`: gatecert and every package that it runs on, in one archive. It asks no registry.
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { execa } from "execa";

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));
const { scripts, devDependencies, prettier, ...manifest } = readJson("package.json");
const folder = resolve(process.env.INIT_CWD ?? ".", process.argv[2] ?? ".");
const staging = mkdtempSync(join(tmpdir(), "gatecert-offline-"));

try {
  // The lock file also lists native packages of other platforms, which are not installed.
  const packages = Object.entries(readJson("package-lock.json").packages)
    .filter(([path, { dev, devOptional }]) => path !== "" && !dev && !devOptional && existsSync(path))
    .map(([path]) => path);
  for (const path of [...manifest.files, ...packages, "README.md", "README.zh-CN.md", "LICENSE"]) {
    cpSync(path, join(staging, path), { recursive: true, dereference: true });
  }
  const bundleDependencies = Object.keys(manifest.dependencies);
  writeFileSync(join(staging, "package.json"), JSON.stringify({ ...manifest, bundleDependencies }, null, 2));

  mkdirSync(folder, { recursive: true });
  const { stdout } = await execa("npm", ["pack", "--silent", "--offline", "--pack-destination", folder], {
    cwd: staging,
  });
  const archive = join(folder, `gatecert-${manifest.version}-offline-${process.platform}-${process.arch}.tgz`);
  renameSync(join(folder, stdout.trim()), archive);
  process.stdout.write(`${archive}\n`);
} finally {
  rmSync(staging, { recursive: true, force: true });
}
