import { setTimeout as sleep } from "node:timers/promises";
import { createProject, named } from "../support/project";
import { startRollup } from "../support/rollup";
import { eventually } from "../support/watch";

test.each([{}, { include: "src/**" }])(
  "with watch: %j, a new file is built once its error is mended",
  async (watch) => {
    const project = createProject({
      ...named("src/m/a.js"),
      "src/main.js": 'import { default as all } from "./m/*.js"; console.log(all);',
      "rollup.config.mjs": `import globs from "glob-import-loader/rollup";
      export default { input: "src/main.js", output: { dir: "dist" }, watch: ${JSON.stringify(watch)}, plugins: [globs()] };`,
    });
    const output = startRollup(project.use().backdate(), "rollup");
    await eventually(() => expect(output()).toContain("created"));
    await sleep(500);
    project.write({ "src/m/b.js": "export default {{" });
    await eventually(() => expect(output()).toContain("RollupError"));
    await sleep(500);
    project.write(named("src/m/b.js"));
    await eventually(() => expect(project.read("dist/main.js")).toContain("src/m/b.js"));
  },
);

test("a new file starts a build after one that failed while other modules were still loading", async () => {
  const project = createProject({
    ...named("src/m/a.js", "src/slow.js"),
    "src/main.js":
      'import "./slow.js"; import "./other.js"; import { default as all } from "./m/*.js"; console.log(all);',
    "src/other.js": "",
    "rollup.config.mjs": `import globs from "glob-import-loader/rollup";
      const slow = { name: "slow", load: (id) => id.endsWith("slow.js") ? new Promise((done) => setTimeout(done, 300)) : null };
      export default { input: "src/main.js", output: { dir: "dist" }, plugins: [globs(), slow] };`,
  });
  const output = startRollup(project.use().backdate(), "rollup");
  const countFailures = () => output().split("[!] RollupError").length - 1;
  await eventually(() => expect(output()).toContain("created"));
  await sleep(500);
  project.write({ "src/other.js": "export default {{" });
  await eventually(() => expect(countFailures()).toBe(1));
  await sleep(1000);
  project.write(named("src/m/b.js"));
  await eventually(() => expect(countFailures()).toBe(2));
});
