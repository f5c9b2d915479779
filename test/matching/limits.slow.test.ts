import fs from "node:fs";
import path from "node:path";
import { attempt, failure, matches } from "../support/build";
import { createProject, LOADER, modules, TOOLS } from "../support/project";

/** Expands each `[file, source]` that `inputs` evaluates to, under a small heap. A hang ends in the process's timeout. */
function underSmallHeap(inputs: string, project = createProject(modules("m/a.js"))) {
  project.write({
    "run.js": `(async () => {
      for (const [file, source] of ${inputs}) {
        const outcome = await require(${JSON.stringify(LOADER)}).expand(source, { file }).catch((error) => error);
        console.log(outcome.message ?? (outcome.code === source ? "unchanged" : "expanded"));
      }
    })();`,
  });
  const { stdout, stderr } = project.node("--max-old-space-size=512", "run.js");
  expect(stderr).toBe("");
  return stdout.trim().split("\n");
}

test.each([
  ['"{a,b}".repeat(40)', "10,000 brace alternatives"],
  ['"{1..99999999}"', "10,000 brace alternatives"],
  ['"{x,{a..z}{a..z}{a..z}}"', "10,000 brace alternatives"],
  ['"a".repeat(5000) + "*"', "pattern length limit of 4,096"],
  ['"!(a)".repeat(40)', "limit of 8 negations"],
  ['"+(".repeat(1300) + "a" + ")".repeat(1300)', "limit of 64 parentheses"],
  ['"{1..10000}" + "?".repeat(4000)', "limit of 2,500,000 characters"],
  ['"!(b)".repeat(8) + "?".repeat(3000) + "*"', "of 50,000 for one alternative"],
])("%s is refused by the limit's name", (pattern, limit) => {
  const inputs = `[["a.js", 'import "./m/' + ${pattern} + '";'], ["a.scss", '@import "m/' + ${pattern} + '";']]`;
  expect(underSmallHeap(inputs)).toEqual([
    expect.stringMatching(`a.js:1:8: .*${limit}`),
    expect.stringMatching(`a.scss:1:9: .*${limit}`),
  ]);
});

test("so is a pattern that could try one path in endless ways, but not an intricate one", () => {
  const project = createProject(modules(`m/${"a".repeat(60)}.js`, `m/${"a/".repeat(30)}a.js`));
  const endless = ["*a".repeat(15), "+(a|aa)", "+(+(a))", "?(a)".repeat(40), "!(b)".repeat(8), "**/[a]/".repeat(15)];
  const intricate = ["**/*a*a*.js", "+([a-z]|[0-9]|-).js", "**/!(*.test|*.spec|*.stories).@(js|ts)", "{1..10000}*.js"];
  const inputs = [...endless.map((it) => `${it}*b.js`), ...intricate].map((it) => ["a.js", `import "./m/${it}";`]);
  expect(underSmallHeap(JSON.stringify(inputs), project)).toEqual([
    ...endless.map(() => expect.stringMatching("a.js:1:8: .*limit of 1,000,000 steps")),
    ...intricate.map(() => "expanded"),
  ]);
});

test("a range with the most alternatives may stand in a long name", async () => {
  const frames = ["0001", "0002", "9999"].map((it) => `frames/animation-frame-sequence-${it}.js`);
  const files = modules(...frames, "frames/animation-frame-sequence-0000.js");
  for (const options of [{}, { ignore: "*.md" }])
    expect(await matches("./frames/animation-frame-sequence-{0001..9999}.js", files, { options })).toEqual(frames);
});

test("many placeholders in one name get an answer or a refusal for a long name", () => {
  const project = createProject(modules(`m/x/${"a-".repeat(120)}.js`));
  const names = ["${a}".repeat(12) + "s", "${a}${b}${c}${d}-${e}${f}${g}s", "${a}-".repeat(12) + "s"];
  const inputs = names.map((it) => ["a.js", `import(\`./m/*/${it}\`);`]);
  expect(underSmallHeap(JSON.stringify(inputs), project)).toEqual([
    "expanded",
    "expanded",
    expect.stringContaining("limit of 1,000,000 steps"),
  ]);
});

test("so is a pattern in ignore, and more matches than maxFiles", async () => {
  const files = { ...modules("m/a.js", "m/b.js"), "index.js": 'import "./m/*";' };
  expect(await failure(files, { options: { ignore: "{1..99999999}" } })).toContain("10,000 brace alternatives");
  expect(await failure(files, { options: { maxFiles: 1 } })).toContain("matches 2 files, over the maxFiles limit of 1");
  expect((await attempt(files, { options: { maxFiles: 2 } })).errors).toEqual([]);
});

test("megabytes of broken text go on unchanged", () => {
  const scripts = [
    "import from * ",
    'import "',
    "import '*",
    "import /* ",
    "import // ",
    "require(",
    "require (  ",
    "from '\\\\",
    'import "[',
    'import "a?a#!(',
  ];
  const styles = [
    '@import "',
    "@import ",
    "@import (",
    "@use /* ",
    "@import url(",
    '@import "#{',
    "@import a,",
    "@import {",
    "// @use\n ",
  ];
  const inputs = [
    ...scripts.map((text) => ["a.js", text]),
    ...["scss", "sass", "less"].flatMap((extension) => styles.map((text) => [`a.${extension}`, text])),
    ["a.vue", "<script '"],
  ];
  const outcomes = underSmallHeap(
    `${JSON.stringify(inputs)}.map(([file, text]) => [file, text.repeat(5e6 / text.length)])`,
  );
  expect(outcomes).toEqual(inputs.map(() => "unchanged"));
});

test("an unreadable folder is reported by name, unless it is ignored", () => {
  const project = createProject({
    ...modules("m/a.js", "m/locked/b.js"),
    // Root can read anything, so the process gives that up. It first loads all the code, which may lie in root's own folder.
    "run.js": `(async () => {
      const { expand } = require(${JSON.stringify(LOADER)});
      await expand('import "./m/**/*.js";', { file: "index.js", ignore: "locked" });
      if (process.getuid() === 0) process.setuid(65534);
      for (const ignore of [[], "locked"]) {
        console.log(await expand('import "./m/**/*.js";', { file: "index.js", ignore }).then((it) => it.code, (it) => it.message));
      }
    })();`,
  });
  fs.chmodSync(project.path(".."), 0o755);
  fs.chmodSync(project.path("m/locked"), 0);
  const [error, code] = project.node("run.js").stdout.split("\n");
  fs.chmodSync(project.path("m/locked"), 0o755);
  expect(error).toContain(`index.js:1:8: "./m/**/*.js": cannot read ${project.path("m/locked")} (EACCES)`);
  expect(code).toBe('import "./m/a.js";');
});

test("a folder that vanishes during the walk is passed over", () => {
  const project = createProject({
    ...modules("m/a.js", "m/gone/b.js"),
    // The folder goes right after its parent was listed.
    "run.js": `const fs = require("node:fs"), { readdirSync } = fs;
      fs.readdirSync = (folder, options) => {
        const listing = readdirSync(folder, options);
        if (listing.some(({ name }) => name === "gone")) fs.rmSync("m/gone", { recursive: true });
        return listing;
      };
      require(${JSON.stringify(LOADER)}).expand('import "./m/**/*.js";', { file: "index.js" }).then((it) => console.log(it.code));`,
  });
  expect(project.node("run.js")).toMatchObject({ stdout: 'import "./m/a.js";\n', stderr: "" });
});

test("a file that vanishes after the walk is an error that names it", async () => {
  const project = createProject({ ...modules("m/a.js"), "index.js": 'import "./m/*";' });
  const filter = () => (project.remove("m/a.js"), true);
  expect(await failure(project, { options: { filter } })).toContain("Can't resolve './m/a.js'");
});

describe("real packages", () => {
  /** Builds every script and stylesheet in a process of its own, with a loader after ours that compares and drops it. */
  const passThrough = (packages: string[]) => {
    const files = packages
      .map((name) => path.join(TOOLS, name))
      .flatMap((folder) => fs.readdirSync(folder, { recursive: true, withFileTypes: true }))
      .filter((it) => it.isFile() && /\.([cm]?[jt]sx?|s[ac]ss|less|css)$/.test(it.name))
      .map((it) => path.join(it.parentPath, it.name));
    const project = createProject({
      "files.json": JSON.stringify(files),
      "compare.js": `module.exports = function (content) {
          if (content.equals(require("node:fs").readFileSync(this.resourcePath))) report.unchanged++;
          else report.changed.push(this.resourcePath);
          return "";
        };
        module.exports.raw = true;`,
      "run.js": `global.report = { unchanged: 0, changed: [] };
        const rule = { type: "javascript/auto", use: [require.resolve("./compare.js"), ${JSON.stringify(LOADER)}] };
        require("webpack")({ mode: "none", entry: require("./files.json"), module: { rules: [rule] } }, (error, stats) => {
          const { errors, warnings } = stats.compilation;
          const parserLoaded = Object.keys(require.cache).some((it) => it.includes("@babel/parser"));
          console.log(JSON.stringify({ ...report, parserLoaded, messages: [...errors, ...warnings].map(String) }));
        });`,
    }).install("webpack");
    return { files: files.length, ...JSON.parse(project.node("run.js").stdout) };
  };

  test("lodash-es and date-fns come back byte for byte, and the parser is never loaded", () => {
    const { files, ...rest } = passThrough(["lodash-es", "date-fns"]);
    expect(files).toBeGreaterThan(5000);
    expect(rest).toEqual({ unchanged: files, changed: [], messages: [], parserLoaded: false });
  });

  test("so do Bootstrap, govuk-frontend, highlight.js, Less, Vue and webpack", () => {
    const { files, ...rest } = passThrough(["bootstrap", "govuk-frontend", "highlight.js", "less", "@vue", "webpack"]);
    expect(files).toBeGreaterThan(2500);
    expect(rest).toMatchObject({ unchanged: files, changed: [], messages: [] });
  });
});
