import { examples } from "../support/docs";
import { everyForm, valuesUnderWebpack } from "../support/every-form";
import { frameworkProject } from "../support/frameworks";
import { named, sheets, sheetsIn, TOOLSETS } from "../support/project";
import { eventually } from "../support/watch";

// test/frameworks has Next.js 16.

jest.setTimeout(600_000);

const app = {
  ...everyForm,
  ...named("src/widgets/a.js"),
  ...sheets("src/styles/c/a.scss", "src/styles/m/b.scss"),
  "next.config.mjs": examples("docs/frameworks.md", "Next.js")[0],
  "jsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
  "src/styles/main.scss": '@use "parts";',
  "src/styles/_parts.scss": '@use "c/*";',
  "src/styles/card.module.scss": '@use "m/*"; .card { color: red }',
  "src/styles/plain.css": ".plain { color: blue }",
  "src/app/layout.js": `import "../styles/main.scss"; import "../styles/plain.css";
    export default function Layout({ children }) { return <html><body>{children}</body></html>; }`,
  "src/app/page.js": `import { default as widgets } from "@/widgets/*.js"; import styles from "../styles/card.module.scss";
    export default function Page() { return <p className={styles.card}>{widgets.join()}</p>; }`,
  "src/app/values/route.js": `import { values } from "../../forms.js"; export async function GET() { return new Response(await values()); }`,
};

describe.each([
  [14, TOOLSETS.oldest],
  [15, TOOLSETS.older],
])("Next.js %i", (version, packages) => {
  test.each([[[]], [["--turbo"]]])("dev %j has every form, Sass partials and a new file", async (flags) => {
    const project = frameworkProject(app, packages);
    const output = project.start("next", "dev", ...flags, "--port=0", "--hostname=127.0.0.1");
    await eventually(() => expect(output()).toContain("Ready"), 60_000);
    const get = async (path: string) => (await fetch(new URL(path, /http:\/\/127\S+/.exec(output())![0]))).text();
    const seen = async () => {
      const html = await get("/");
      const links = Array.from(html.matchAll(/<link rel="stylesheet" href="(.*?)"/g), (match) => get(match[1]));
      return [
        /<p class="\S*card\S*">(.*?)<\/p>/.exec(html)?.[1] ?? output(),
        ...sheetsIn((await Promise.all(links)).join()).sort(),
      ];
    };
    expect(await seen()).toEqual(["src/widgets/a.js", "src/styles/c/a.scss", "src/styles/m/b.scss"]);
    const values = await get("/values");
    expect(values.startsWith("{") ? JSON.parse(values) : output()).toEqual(await valuesUnderWebpack(project));
    project.write({ ...named("src/widgets/new.js"), ...sheets("src/styles/c/new.scss") });
    await eventually(async () => expect((await seen()).join()).toMatch(/widgets\/new.js.*c\/new.scss/), 60_000);
    expect(output()).not.toMatch(/Invalid next.config/);
    expect(output().includes("without --turbo")).toBe(version === 14 && flags.length > 0);
  });

  test("next/jest takes one line, and follows the paths of jsconfig.json", () => {
    const project = frameworkProject(
      {
        ...app,
        "jest.config.mjs": examples("docs/frameworks.md", "Next.js and Jest")[0],
        "a.test.js":
          'import { default as all } from "@/widgets/*.js"; test("finds", () => expect(all).toEqual(["src/widgets/a.js"]));',
      },
      packages,
    );
    expect(project.exec("jest", "--runInBand", "--no-cache")).toContain("1 passed");
  });
});

test.each([[[]], [["--turbopack"]]])("Next.js 15 builds %j a TypeScript app whose types the build writes", (flags) => {
  const project = frameworkProject(
    {
      ...named("src/widgets/a.ts"),
      "next.config.mjs":
        'import { withGlobImports } from "glob-import-loader/next"; export default withGlobImports({}, { types: true });',
      "tsconfig.json": '{ "compilerOptions": { "strict": true, "paths": { "@/*": ["./src/*"] } }, "include": ["src"] }',
      "src/app/layout.tsx":
        "export default function Layout({ children }: { children: React.ReactNode }) { return <html><body>{children}</body></html>; }",
      "src/app/page.tsx":
        'import * as widgets from "@/widgets/*.ts"; export default function Page() { return <p>{widgets.a.toUpperCase()}</p>; }',
    },
    TOOLSETS.older,
  );
  project.exec("next", "build", ...flags);
  expect(project.read(".next/server/app/index.html")).toContain("<p>SRC/WIDGETS/A.TS</p>");
});
