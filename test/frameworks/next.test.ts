import { createBarrelTrials, expectSameShipped } from "../support/barrel-trials";
import { examples } from "../support/docs";
import { frameworkProject } from "../support/frameworks";
import { sheets, sheetsIn } from "../support/project";
import { eventually } from "../support/watch";

jest.setTimeout(600_000);

const named = (...names: string[]) => Object.fromEntries(names.map((it) => [it, `export default "${it}";`]));

const app = {
  ...named(
    "widgets/a.js",
    "widgets/b.js",
    "later/c.js",
    "chosen/en/e.js",
    "chosen/fr/e.js",
    "node_modules_kit/parts/d.js",
  ),
  ...sheets("styles/c/a.scss", "styles/c/b.scss", "styles/plain/c.css", "styles/m/d.scss"),
  "next.config.mjs": examples("docs/frameworks.md", "Next.js")[0],
  "jsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./*"] } } }',
  "styles/main.scss": '@use "parts";',
  "styles/_parts.scss": '@use "c/*";',
  "styles/plain.css": '@import "./plain/*.css";',
  "styles/card.module.scss": '@use "m/*"; .card { color: red }',
  "styles/title.module.css": ".title { color: blue }",
  "app/layout.js": `import "../styles/main.scss"; import "../styles/plain.css";
    export default function Layout({ children }) { return <html><body>{children}</body></html>; }`,
  "app/page.js": `import { default as widgets } from "@/widgets/*.js";
    import later from "../later/*.js" with { shape: "object", load: "lazy", import: "default" };
    import { default as parts } from "kit/parts/*.js";
    import { default as soon } from "@/soon/deep/*.js" with { empty: "ignore" };
    import { default as styles } from "../styles/*.module.*";
    const choose = (name) => import(\`../chosen/\${name}/*.js\`, { with: { import: "default" } });
    export default async function Page() {
      return <p className={styles[0].card + " " + styles[1].title}>{[...widgets, await later.c(), ...(await choose("fr")), ...parts, ...soon].join()}</p>;
    }`,
};

function nextProject(files = {}) {
  const project = frameworkProject({ ...app, ...files });
  project.rename("node_modules_kit", "node_modules/kit");
  project.write({ "node_modules/kit/package.json": '{ "name": "kit", "version": "1.0.0" }' });
  return project;
}

const SHEETS = ["styles/c/a.scss", "styles/c/b.scss", "styles/m/d.scss", "styles/plain/c.css"];
const paragraph = (html: string) => /<p class="\S*card\S* \S*title\S*">(.*?)<\/p>/.exec(html)?.[1];

describe.each(["--turbopack", "--webpack"])("next %s", (bundler) => {
  test("builds, and the next build has a new file", () => {
    const project = nextProject();
    const build = () => {
      expect(project.exec("next", "build", bundler)).not.toMatch(/warning|error/i);
      return [
        paragraph(project.read(".next/server/app/index.html")),
        sheetsIn(project.readAll(".next/static", ".css")).sort(),
      ];
    };
    expect(build()).toEqual([
      "widgets/a.js,widgets/b.js,later/c.js,chosen/fr/e.js,node_modules_kit/parts/d.js",
      SHEETS,
    ]);
    project.write({ ...named("widgets/new.js"), ...sheets("styles/c/new.scss") });
    expect(build()).toEqual([
      expect.stringContaining("widgets/b.js,widgets/new.js"),
      [...SHEETS, "styles/c/new.scss"].sort(),
    ]);
  });

  test("the dev server notices a new file", async () => {
    const project = nextProject();
    const output = project.start("next", "dev", bundler, "--port=0", "--hostname=127.0.0.1");
    await eventually(() => expect(output()).toContain("Ready"));
    const get = async (path: string) => (await fetch(new URL(path, /http:\/\/127\S+/.exec(output())![0]))).text();
    const seen = async () => {
      const html = await get("/");
      const links = Array.from(html.matchAll(/<link rel="stylesheet" href="(.*?)"/g), (match) => get(match[1]));
      return [paragraph(html), ...sheetsIn((await Promise.all(links)).join())].join();
    };
    expect(await seen()).toMatch(/^widgets\/a.js,widgets\/b.js,later\/c.js,.*styles\/c\/b.scss/);
    project.write(named("widgets/new.js"));
    await eventually(async () => expect(await seen()).toContain("widgets/new.js"));
    project.write(sheets("styles/c/new.scss"));
    await eventually(async () => expect(await seen()).toContain("styles/c/new.scss"));
    project.write(named("soon/deep/e.js"));
    await eventually(async () => expect(await seen()).toContain("soon/deep/e.js"));
  });

  test("the user's own settings stay in force", () => {
    const project = nextProject({
      "text.cjs": "module.exports = (text) => `export default ${JSON.stringify(text)};`;",
      "notes/a.txt": "own loader",
      "lib/shared/e.scss": ".x { from: $from; }",
      "styles/_parts.scss": '@import "shared/*";',
      "styles/main.scss": '@import "parts";',
      "styles/card.module.scss": ".card { color: red }",
      "widgets/a.js": 'export { a as default } from "notes/*.txt";',
      "next.config.mjs": `import { withGlobImports } from "glob-import-loader/next";
        const text = import.meta.dirname + "/text.cjs";
        export default withGlobImports(async () => ({
          sassOptions: { additionalData: '$from: "own data";', loadPaths: ["lib"], silenceDeprecations: ["import"] },
          turbopack: { resolveAlias: { "notes/*": "./notes/*" }, rules: { "*.txt": { loaders: [text], as: "*.js" } } },
          webpack: (config) => (config.resolve.alias.notes = import.meta.dirname + "/notes", config.module.rules.push({ test: /\\.txt$/, loader: text }), config),
        }), { ignore: "b.js" });`,
    });
    project.exec("next", "build", ...(bundler === "--webpack" ? [bundler] : []));
    expect(paragraph(project.read(".next/server/app/index.html"))).toMatch(/^own loader,later/);
    expect(sheetsIn(project.readAll(".next/static", ".css"))).toContain("own data");
  });
});

test("as a plain loader of Turbopack, it finds aliases and packages", () => {
  const project = nextProject({
    "styles/_parts.scss": "",
    "styles/plain.css": "",
    "styles/card.module.scss": ".card { color: red }",
    "next.config.mjs":
      'export default { turbopack: { rules: { "*.js": { condition: { not: "foreign" }, loaders: ["glob-import-loader"] } } } };',
  });
  project.exec("next", "build");
  expect(paragraph(project.read(".next/server/app/index.html"))).toBe(
    "widgets/a.js,widgets/b.js,later/c.js,chosen/fr/e.js,node_modules_kit/parts/d.js",
  );
});

test.each(["--turbopack", "--webpack"])("next %s ships no file of a glob that only server code uses", (bundler) => {
  const forms = [
    ["* as all", "", "all.user"],
    ["* as all", "", "Object.keys(all)"],
    ["all", "", "all.length"],
    ["all", 'shape: "object"', "all.user.default"],
    ["all", 'shape: "tree", import: "default"', "all.user"],
    ["all", 'shape: "merge"', "all.user"],
    ["all", 'shape: "object", load: "getter"', "all.user.default"],
    ["all", 'shape: "object", load: "lazy", import: "default"', "await all.user()"],
    ["{ user }", "", "user"],
    ["{ default as all }", "", "all"],
    ["list, * as all", "", "[list.length, all.user]"],
  ];
  const files = forms.flatMap(([clause, attributes, use], at) => [
    ...["billing", "user"].map((name) => [
      `models${at}/${name}.js`,
      `globalThis.secret = "SECRET ${at} ${name}"; export default "${name}";`,
    ]),
    [
      `pages/p${at}.js`,
      `import ${clause} from "../models${at}/*.js"${attributes && ` with { ${attributes} }`};
      export const getServerSideProps = async () => ({ props: { value: ${use} } });
      export default function Page({ value }) { return <p>PUBLIC {value}</p>; }`,
    ],
  ]);
  const project = frameworkProject({ "next.config.mjs": app["next.config.mjs"], ...Object.fromEntries(files) });
  project.exec("next", "build", bundler);
  const browser = project.readAll(".next/static", ".js");
  expect(browser).toContain("PUBLIC");
  expect(browser.match(/SECRET \d+ \w+/g)).toBeNull();
  expect(project.readAll(".next/server", ".js")).toContain("SECRET 0 billing");
});

test.each(["--turbopack", "--webpack"])(
  "next %s ships of reads, calls, dead code and server code what a barrel ships",
  (bundler) => {
    const trials = createBarrelTrials(12);
    const project = frameworkProject({ "next.config.mjs": app["next.config.mjs"] });
    for (const { id, statement, client, server, files } of trials) {
      const page = `${statement}
      export const getServerSideProps = () => ({ props: { text: String(${server}) } });
      export default function Page({ text }) { return <p>{text + String(${client})}</p>; }`;
      project.write({ ...files, [`pages/${id}.js`]: page });
    }
    project.exec("next", "build", bundler);
    expectSameShipped(trials, project.readAll(".next/static", ".js"));
  },
);
