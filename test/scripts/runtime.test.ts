import { gzipSync } from "node:zlib";
import { build } from "../support/build";
import { createProject } from "../support/project";

// What mount() does is tested in a real browser, under test/browser.

test("mount() adds under 1 kB to a bundle, minified and gzipped", async () => {
  const project = createProject({ "index.js": 'import { mount } from "glob-import-loader/runtime"; self.m = mount;' });
  const { read } = await build(project.install("glob-import-loader"), { mode: "production", target: "web" });
  expect(read("main.js")).toContain("data-module-state");
  expect(gzipSync(read("main.js")).length).toBeLessThan(1000);
});
