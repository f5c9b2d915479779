import fc from "fast-check";
import { minimatch } from "minimatch";
import { attempt } from "../support/build";
import { createProject, sheets, sheetsIn } from "../support/project";
import { runs } from "../support/seed";

const { expand } = require("glob-import-loader");
const joined = (parts: string[], maxLength: number) =>
  fc.array(fc.constantFrom(...parts), { minLength: 1, maxLength }).map((it) => it.join(""));

test("matches equal a full listing filtered by minimatch", async () => {
  const name = joined(["a", "b", "ab", "1", "-", "(", ")", "+", "|", " ", "$", "^"], 3);
  const folder = fc.oneof({ weight: 9, arbitrary: name }, { weight: 1, arbitrary: fc.constant(".d") });
  const file = fc.tuple(fc.array(folder, { maxLength: 3 }), folder, fc.constantFrom(".js", ".x.js", ".ts"));
  const tree = fc.uniqueArray(
    file.map(([folders, stem, extension]) => [...folders, stem + extension].join("/")),
    { minLength: 15, maxLength: 40 },
  );
  const atoms = [
    "a",
    "b",
    "*",
    "*",
    "?",
    "[a-b]",
    "[!a]",
    "{a,b1}",
    "{1..2}",
    "@(a|b)",
    "?(a)",
    "+(a|b)",
    "*(b)",
    "!(a)",
    "!(a*|b)",
    "-",
    "$",
    "^",
    "[(]",
  ];
  // Unlike a shell, minimatch does not let a `*` beside an extglob match nothing.
  const segment = joined(atoms, 3).filter((it) => !/\*[*@+?!]\(|\)\*(?!\()|\*\*/.test(it));
  const pattern = fc
    .tuple(
      fc.array(fc.oneof(fc.constant("**"), segment, fc.constantFrom("*", ".d")), { maxLength: 2 }),
      segment,
      fc.constantFrom(".js", ".*s", ".{js,ts}"),
    )
    .map(([folders, stem, extension]) => [...folders, stem + extension].join("/"))
    // A pattern with no wildcard is an ordinary request, and `?` before a plain word starts a query.
    .filter((it) => /[*[{(]/.test(it) && !/\?[\w$-]+$/.test(it));

  const dotNames = (path: string) => path.split("/").filter((it) => it.startsWith(".")).length;
  let matched = 0;
  await fc.assert(
    fc.asyncProperty(tree, fc.array(pattern, { minLength: 25, maxLength: 25 }), async (paths, patterns) => {
      const project = createProject(Object.fromEntries(paths.map((path) => [path, ""])));
      // Patterns as plain as these do not go through fast-glob.
      for (const glob of [...patterns, "*.js", "**/*", "**/*.x.js", "**/*.{js,ts}", "{*.ts,**/*.js}", "*-.js"]) {
        const found: string[] = [];
        const filter = ({ key }) => found.push(key);
        await expand(`import "./${glob}";`, {
          file: project.path("index.mjs"),
          key: ({ file }) => file.slice(project.dir.length + 1),
          filter,
        });
        // To minimatch, `${` starts a shell's variable.
        const spelled = glob.replaceAll("${", () => "[$]{");
        // No wildcard matches a leading dot. Beside an extglob minimatch gets that wrong both ways, so dots are counted here.
        const expected = paths.filter(
          (path) => minimatch(path, spelled, { nonegate: true, dot: true }) && dotNames(path) === dotNames(glob),
        );
        expect([glob, found.sort()]).toEqual([glob, expected.sort()]);
        matched += found.length;
      }
    }),
    runs(30),
  );
  expect(matched).toBeGreaterThan(300);
});

test("a plain pattern matches the same with fast-glob as without", async () => {
  const name = joined(["a", "b", "e", ".", "-", "1", " ", "é", "e\u0301", "😀", "\n", "("], 3).filter((it) =>
    /[^.]/.test(it),
  );
  const file = fc.tuple(fc.array(fc.oneof(name, fc.constantFrom("a", "b", ".a")), { maxLength: 3 }), name);
  const tree = fc.array(
    file.map(([folders, stem]) => [...folders, `${stem}.js`].join("/")),
    { minLength: 15, maxLength: 40 },
  );
  const segment = joined(["a", "b", "e", ".", "*", "*", "?"], 3).filter((it) => /[^.]/.test(it));
  const plain = fc
    .tuple(
      fc.array(fc.oneof(segment, fc.constantFrom("**", "*", "a", ".a")), { maxLength: 3 }),
      fc.oneof(
        segment.map((it) => `${it}.js`),
        fc.constantFrom("*.js", "*", "**"),
      ),
    )
    .map(([folders, last]) => [...folders, last].join("/"));
  const pattern = fc
    .oneof(
      plain,
      fc.tuple(plain, plain).map(([a, b]) => `{${a},${b}}`),
    )
    .filter((it) => it.includes("*"));

  let matched = 0;
  await fc.assert(
    fc.asyncProperty(tree, fc.array(pattern, { minLength: 25, maxLength: 25 }), async (paths, patterns) => {
      const project = createProject(Object.fromEntries(paths.map((path) => [path, ""])));
      for (const glob of patterns) {
        const expandWith = (options) => expand(`import "./${glob}";`, { file: project.path("index.mjs"), ...options });
        const { code } = await expandWith({});
        // Any `ignore` sends a pattern through fast-glob.
        expect([glob, code]).toEqual([glob, (await expandWith({ ignore: "nothing" })).code]);
        matched += code.split("import ").length - 1;
      }
    }),
    runs(30),
  );
  expect(matched).toBeGreaterThan(300);
});

describe("with any file names, the bundle holds exactly those files, or the error names one", () => {
  const parts = [
    "a",
    "B",
    "'",
    '"',
    "`",
    "#",
    "$&",
    "${",
    "#{",
    "%",
    "%41",
    " ",
    "\n",
    "\t",
    "\\",
    "é",
    "字",
    "😀",
    "\u2028",
    "*",
    "[",
    "(",
    "{",
    ";",
    "~",
    ":",
    "_",
  ];
  const names = fc.uniqueArray(
    fc.oneof(
      { weight: 20, arbitrary: joined(parts, 4) },
      { weight: 1, arbitrary: joined([...parts, "?", "!", "?", "!"], 3) },
    ),
    {
      minLength: 1,
      maxLength: 6,
      // Sass cannot tell `_a` from `a`.
      selector: (name) => name.replace(/^_/, ""),
    },
  );

  test.each([
    ["js", "index.js", 'import all from "./m/*.js" with { shape: "object" }; export default all;'],
    ["scss", "main.scss", '@use "m/*";'],
  ])("%s", async (extension, entry, source) => {
    await fc.assert(
      fc.asyncProperty(names, async (stems) => {
        const content = (index: number) =>
          extension === "js" ? `export default ${index};` : `.x { from: "${index}" }`;
        const files = Object.fromEntries(stems.map((stem, index) => [`m/${stem}.${extension}`, content(index)]));
        const project = createProject({ ...files, [entry]: source });
        const result = await attempt(project, { sass: { api: "modern-compiler" } });
        const unspellable = extension === "js" ? stems.filter((stem) => /[?!]/.test(stem)) : [];
        if (unspellable.length > 0) {
          expect(unspellable.some((stem) => result.errors[0].includes(project.path(`m/${stem}.js`)))).toBe(true);
          return;
        }
        expect(result.errors).toEqual([]);
        if (extension === "js") {
          const loaded = Object.entries(result.run().exports.default).map(([key, it]) => [it.default, key]);
          expect(loaded.sort()).toEqual([...stems.entries()]);
        } else {
          expect(sheetsIn(result.css).sort()).toEqual(stems.map((_, index) => `${index}`));
        }
      }),
      runs(extension === "js" ? 60 : 25),
    );
  });
});

describe("the stylesheet scanner", () => {
  const noise = [
    "@import",
    "@use",
    "@forward",
    " ",
    "\n",
    "\r\n",
    "  ",
    '"',
    "'",
    "\\",
    ";",
    ",",
    "(",
    ")",
    "{",
    "}",
    "#{",
    "url(",
    "//",
    "a",
    '"a"',
    "as",
    "with",
    "$x:",
  ];
  const language = fc.constantFrom("scss", "sass", "less", "css");

  test("returns text without a glob unchanged", async () => {
    const project = createProject(sheets("a.scss"));
    // With no `*`, a glob takes braces around a comma, so each text lacks one of the two.
    const text = fc.constantFrom(",", "}").chain((left) =>
      joined(
        noise.filter((it) => it !== left),
        40,
      ),
    );
    await fc.assert(
      fc.asyncProperty(text, language, async (source, extension) => {
        expect((await expand(source, { file: project.path(`main.${extension}`) })).code).toBe(source);
      }),
      runs(2000),
    );
  });

  test("throws nothing but a located error on any text, and keeps its lines", async () => {
    const project = createProject(sheets("a.scss", "b.less", "c.css"));
    await fc.assert(
      fc.asyncProperty(
        joined([...noise, '"*"', '@import "*"', '@use "*"', "/*", "*/", "*"], 30),
        language,
        async (source, extension) => {
          const outcome = await expand(source, { file: project.path(`main.${extension}`) }).catch((error) => error);
          if (!("code" in outcome)) expect(outcome.message).toMatch(/main\.\w+:\d+:\d+: /);
          else if (extension !== "sass") expect(outcome.code.split("\n").length).toBe(source.split("\n").length);
        },
      ),
      runs(2000),
    );
  });
});

test("alternatives match and ignore the same among hundreds", async () => {
  const name = fc.constantFrom("a", "b", "ab", ".a", "1", "(");
  const tree = fc.array(fc.tuple(fc.array(name, { maxLength: 2 }), name), { minLength: 20, maxLength: 40 });
  const segment = fc.constantFrom("a", "b", ".a", "*", "*b", "?", "[!a]", "!(a)", "+(a|b)", "*(a)", "?(.a)", "**");
  const path = fc
    .tuple(fc.array(segment, { minLength: 1, maxLength: 3 }), fc.constantFrom("", ".js"))
    .map(([names, extension]) => names.join("/") + extension);
  const padding = Array.from({ length: 110 }, (_, at) => `z${at},z${at}/*.js,z${at}/a/b`);
  const list = fc.array(path, { minLength: 2, maxLength: 5 });
  let matched = 0;
  await fc.assert(
    fc.asyncProperty(tree, list, list, fc.boolean(), async (paths, wanted, ignored, dot) => {
      const files = paths.map(([folders, stem]) => [["m", ...folders, `${stem}.js`].join("/"), ""]);
      const file = createProject(Object.fromEntries(files)).path("index.mjs");
      const codeWith = async (more: string) => [
        (await expand(`import "./m/{${wanted}${more}}";`, { file, dot })).code,
        (await expand('import "./m/**/*.js";', { file, dot, ignore: `{${ignored}${more}}` })).code,
        (await expand(`import "./m/{*,a/*,.a/*,**/b.js${more}}";`, { file, dot, ignore: ignored })).code,
      ];
      const few = await codeWith(",z*");
      expect(await codeWith(`,z*,${padding}`)).toEqual(few);
      matched += few[0].split("import ").length - 1;
    }),
    runs(100),
  );
  expect(matched).toBeGreaterThan(300);
});
