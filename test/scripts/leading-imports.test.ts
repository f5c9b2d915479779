import fc from "fast-check";
import { scanLeadingImports } from "../../src/pipeline/scan/script/leading-imports";
import { scanSyntaxTree } from "../../src/pipeline/scan/script/tree";
import { parseScript } from "../../src/pipeline/syntax/script-tree";
import { createProject, LOADER, modules } from "../support/project";
import { runs } from "../support/seed";

// In a statement, `~` is a place for space or a comment, and `S` one for a specifier.
const statement = fc.constantFrom(
  ...["import~S", "import a~from~S", "import~*~as b from S", "import~{~c,~d as e,~}~from S", "import {} from S"],
  ...[
    "import f,~{ default as g } from S",
    "import h, * as i from S",
    "import from from S",
    "import { as as as } from S",
  ],
  ...[
    "export~*~from~S",
    "export * as j from S",
    "export { k, l as default } from S",
    "export { m }",
    "export n from S",
  ],
  ...[
    "import type O from S",
    "import { type P, q } from S",
    "import type from S",
    "export type * from S",
    "import defer * as r from S",
  ],
  ...[
    'import { "s t" as u } from S',
    "import é from S",
    "import v = require(S)",
    "import(S)",
    "import.meta.url",
    '"use client"',
  ],
);
const ending = fc.constantFrom(
  ";",
  ";",
  "\n",
  "\r\n",
  ";;",
  "~;",
  '~with~{~shape:~"tree",~}~;',
  ' with { "a": "b" }\n',
  ' assert { type: "json" };',
);
const gap = fc.constantFrom(" ", " ", "\n", "\t", "/* import './x/*' */", "// ' \n", '/* webpackChunkName: "a" */');
const specifier = fc.constantFrom('"./m/*.js"', "'./m/**'", '"./m/{a,b}"', '"./a.js"', '"./m/\\u002a"', '"react"');
const rest = fc.constantFrom(
  ...[
    "",
    "",
    "a;",
    "export default 1;",
    "const a0 = 1;",
    "x.a0; // b1",
    "function require() {}",
    "<p>it's</p>;",
    "/'/.test(x);",
  ],
  ...['import "./late/*";', 'import "./late.js";', "require('./m/*');", "`import './m/*'`;", "let _globMerge;", "(x)"],
);
const script = fc
  .tuple(
    fc.array(fc.tuple(statement, ending), { minLength: 1, maxLength: 3 }),
    rest,
    fc.infiniteStream(gap),
    fc.infiniteStream(specifier),
  )
  .map(([statements, last, gaps, specifiers]) =>
    (statements.flat().join("") + last).replace(/~|\bS\b/g, (it) => (it === "~" ? gaps : specifiers).next().value),
  );

test("whatever the short way reads, it reads as the parser does", () => {
  let shortWays = 0;
  fc.assert(
    fc.property(script, fc.constantFrom("js" as const, "tsx" as const), (source, language) => {
      const short = scanLeadingImports(source, language);
      if (!short || !parseScript(source, language)) return;
      shortWays++;
      const parsed = scanSyntaxTree(source, language)!;
      expect(short.sites).toEqual(parsed.sites);
      const starts = parsed.sites.map(({ start }) => start);
      expect([short.hasModuleStatementBeside(starts), short.ownsRequire()]).toEqual([
        parsed.hasModuleStatementBeside(starts),
        parsed.ownsRequire(),
      ]);
      const stems = parsed.sites.flatMap(({ bindings }) => bindings.map(({ name }) => name));
      const clashing = [...parsed.identifiers].filter(
        (it) => /^_glob/.test(it) || stems.some((stem) => new RegExp(`^${stem}\\d`).test(it)),
      );
      expect(clashing).toEqual([]);
    }),
    runs(4000),
  );
  expect(shortWays).toBeGreaterThan(200);
});

test("the usual script is expanded without loading the parser", () => {
  const source =
    '// Entry\nimport React from "react"\nimport pages from "./m/*.js"\nexport default <p>{pages.length}</p>';
  const project = createProject({
    ...modules("m/a.js"),
    "run.js": `require(${JSON.stringify(LOADER)}).expand(${JSON.stringify(source)}, { file: "index.jsx" }).then(({ code }) =>
      console.log(code.includes("./m/a.js"), Object.keys(require.cache).some((it) => it.includes("@babel"))));`,
  });
  expect(project.node("run.js").stdout).toBe("true false\n");
});
