// Usage: node scripts/install.js <folder> …
// Installs the packages of each folder, unless they are there and newer than its lockfile.
const { execSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");

const changedAt = (...parts) => fs.statSync(path.join(...parts), { throwIfNoEntry: false })?.mtimeMs ?? 0;

for (const cwd of process.argv.slice(2)) {
  if (changedAt(cwd, "node_modules/.package-lock.json") >= changedAt(cwd, "package-lock.json")) continue;
  execSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error", { cwd, stdio: "inherit" });
}
