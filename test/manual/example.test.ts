import { spawnSync } from "node:child_process";
import path from "node:path";
import { COLOURLESS, ROOT } from "../support/project";

test("the example builds, type-checks with its committed declarations, and prints what it found", () => {
  const start = path.join(ROOT, "fixtures/example/start.js");
  const { stdout, stderr, status } = spawnSync(process.execPath, [start], { env: COLOURLESS, encoding: "utf8" });
  expect(stdout.trim().split("\n")).toEqual([
    "glob-imports.d.ts is up to date.",
    "The types check.",
    "",
    "Components: button, card, nav-bar",
    "Pages: about, home",
    'Home: <article class="card"><button class="button">Start</button></article>',
    "Styles: .button, .card, .nav-bar",
  ]);
  expect(stderr).toBe("");
  expect(status).toBe(0);
});
