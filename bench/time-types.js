// Times the command `types` in a fresh process. It reads a job as JSON, and prints the result as JSON.
const fs = require("node:fs");

const { command, context } = JSON.parse(fs.readFileSync(0, "utf8"));
const out = "src/glob-imports.d.ts";

process.chdir(context);
process.argv = [process.execPath, command, "types", "--no-config", "--out", out];
// The command's own report would spoil the JSON.
console.log = () => undefined;
process.on("exit", () => {
  const { user, system } = process.cpuUsage();
  const declarations = fs.readFileSync(out, "utf8").match(/^declare module/gm).length;
  fs.rmSync(out);
  fs.writeSync(1, JSON.stringify({ ms: (user + system) / 1000, declarations }));
});
require(command);
