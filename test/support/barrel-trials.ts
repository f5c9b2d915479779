import fc from "fast-check";
import type { Files } from "./project";
import { runs } from "./seed";

// Scripts that use a folder by name, each through a glob and through a barrel written by hand.

const NAMES = ["a", "b", "c", "d", "e"];
const USES = [
  "m.X",
  'm["X"]',
  "m.X()",
  "m.X``",
  "m.X.name",
  "(() => { const { name } = m.X; return name; })()",
  "[m.X, ((m) => m.Y)({})]",
  'process.env.NODE_ENV === "production" ? m.X : m.Y',
  'process.env.NODE_ENV !== "production" && m.X()',
  "(() => { if (false) return m.X; })()",
];

const name = fc.constantFrom(...NAMES);
const use = fc
  .tuple(fc.constantFrom(...USES), name, name)
  .map(([code, x, y]) => code.replaceAll("X", x).replace("Y", y));
const uses = (minLength: number) => fc.array(use, { minLength, maxLength: 3 }).map((it) => `[${it.join(", ")}]`);

export interface BarrelTrial {
  /** Names its script and its folder. It starts with the way, `glob` or `barrel`. */
  id: string;
  /** The import of `m`, from a sibling of the trial's folder. */
  statement: string;
  /** Two expressions that use `m`. */
  client: string;
  server: string;
  files: Files;
}

export function createBarrelTrials(count: number): BarrelTrial[] {
  return fc.sample(fc.record({ client: uses(1), server: uses(0) }), runs(count)).flatMap((code, at) =>
    ["glob", "barrel"].map((way) => {
      const id = way + at;
      const files = NAMES.map((it) => [
        `${id}/${it}.js`,
        `${it === "e" ? `console.log("${id} effect");` : ""} export default () => "${id} ${it}";`,
      ]);
      const barrel = NAMES.map((it) => `export { default as ${it} } from "./${id}/${it}.js";`).join("\n");
      const statement = `import * as m from "../${way === "glob" ? `${id}/*` : id}.js";`;
      return { id, statement, ...code, files: { ...Object.fromEntries(files), [`${id}.js`]: barrel } };
    }),
  );
}

/** Expects the code of the same files each way, and that some files were shipped and some were not. */
export function expectSameShipped(trials: BarrelTrial[], bundled: string) {
  const shipped = (way: string) =>
    trials
      .filter(({ id }) => id.startsWith(way))
      .map(({ id, client, server }) => {
        return {
          client,
          server,
          found: [...NAMES, "effect"].filter((it) => new RegExp(`${id} ${it}\\b`).test(bundled)),
        };
      });
  expect(shipped("glob")).toEqual(shipped("barrel"));
  const found = shipped("barrel").flatMap((it) => it.found.filter((name) => name !== "effect"));
  expect(found.length).toBeGreaterThan(0);
  expect(found.length).toBeLessThan((trials.length / 2) * NAMES.length);
}
