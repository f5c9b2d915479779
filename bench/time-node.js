// Times a program from the start of Node to its end. It reads a job as JSON, and prints the result as JSON.
const { execFileSync } = require("node:child_process");

const { cwd, args } = JSON.parse(require("node:fs").readFileSync(0, "utf8"));
const start = performance.now();
const printed = execFileSync(process.env.NODE_24 ?? process.execPath, args, { cwd, encoding: "utf8" });
console.log(JSON.stringify({ ms: performance.now() - start, modules: Number(printed) }));
