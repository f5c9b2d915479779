import ts from "typescript";
import { ours, run } from "../support/build";
import { createProject, type Files } from "../support/project";

// The keys and the `typeof` that a bundle has at run time are those that TypeScript gives.

const MATCHES: Files = {
  "module.ts": 'export const size = 1; export default "text";',
  "plain.mjs": "export const size = 1; export default function () {}",
  "object.cjs": 'module.exports = { size: 1, name: "text" };',
  "keyed.cjs": 'module.exports = { default: "text", size: 1 };',
  "compiled.cjs":
    'Object.defineProperty(exports, "__esModule", { value: true }); exports.default = "text"; exports.size = 1;',
  "data.json": '{ "size": 1 }',
  "colours.json": '{ "default": "#00f", "hover": "#008" }',
  "icon.svg": "<svg/>",
};
const SETTINGS = [
  "",
  'import: "default"',
  'shape: "object"',
  'shape: "tree", import: "default"',
  'shape: "object", import: "default", load: "getter"',
  'shape: "object", load: "lazy"',
  'shape: "object", import: "default", load: "lazy"',
  'shape: "merge"',
];
const CASES = Object.keys(MATCHES).flatMap((name) => SETTINGS.map((settings) => ({ name, settings })));

const filesOf = (compilerOptions: object, type?: string): Files => ({
  "package.json": JSON.stringify({ type }),
  "tsconfig.json": JSON.stringify({
    compilerOptions: {
      strict: true,
      allowJs: true,
      resolveJsonModule: true,
      target: "es2022",
      lib: ["es2022"],
      types: [],
      outDir: "out",
      ...compilerOptions,
    },
    include: ["src"],
  }),
  "src/assets.d.ts": 'declare module "*.svg" { const url: string; export default url; }',
  ...Object.fromEntries(CASES.map(({ name }, at) => [`src/m${at}/${name}`, MATCHES[name]])),
  "src/index.ts": `${CASES.map(({ settings }, at) => `import v${at} from "./m${at}/*"${settings && ` with { ${settings} }`};`).join("\n")}
    export const values = [${CASES.map((_, at) => `v${at}`)}] as const;`,
});

async function describeValue(value: unknown, isLazy: boolean, depth = 0): Promise<unknown> {
  if (isLazy && depth === 1) return describeValue(await (value as () => unknown)(), false, depth);
  if (typeof value !== "object") return typeof value;
  const entries = Object.entries(value!).map(async ([key, it]) => [key, await describeValue(it, isLazy, depth + 1)]);
  return Object.fromEntries(await Promise.all(entries));
}

function describeType(checker: ts.TypeChecker, type: ts.Type, isLazy: boolean, depth = 0): unknown {
  const [call] = type.getCallSignatures();
  if (isLazy && depth === 1) return describeType(checker, checker.getAwaitedType(call.getReturnType())!, false, depth);
  if (call) return "function";
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)))
    return checker.typeToString(checker.getBaseTypeOfLiteralType(type));
  const keys = type
    .getProperties()
    .filter(({ name }) => name !== "__esModule" && (!checker.isTupleType(type) || /^\d+$/.test(name)));
  return Object.fromEntries(
    keys.map((it) => [it.name, describeType(checker, checker.getTypeOfSymbol(it), isLazy, depth + 1)]),
  );
}

const labelled = (descriptions: unknown[]) =>
  descriptions.map((it, at) => `${CASES[at].name} { ${CASES[at].settings} }: ${JSON.stringify(it, sortKeys)}`);
const sortKeys = (_: string, it: unknown) =>
  typeof it === "object" ? Object.fromEntries(Object.entries(it!).sort()) : it;

test.each<[string, object]>([
  ["preserve", { module: "preserve" }],
  ["esnext", { module: "esnext", moduleResolution: "bundler" }],
  ["esnext, with Node 10's resolution", { module: "esnext", moduleResolution: "node10", esModuleInterop: true }],
  ["nodenext, in an ES module", { module: "nodenext" }],
])("declarations under module: %s", async (name, compilerOptions) => {
  const project = createProject(filesOf(compilerOptions, name.includes("ES module") ? "module" : undefined));
  const rules = [
    { test: /\.ts$/, use: [{ loader: "esbuild-loader", options: { target: "esnext" } }, ours({ types: true })] },
    { test: /\.svg$/, type: "asset/inline" },
  ];
  const { exports } = await run(project, { entry: "./src/index.ts", rules });
  const values = await Promise.all(
    CASES.map(({ settings }, at) => describeValue(exports.values[at], settings.includes("lazy"))),
  );

  const { options, fileNames } = ts.getParsedCommandLineOfConfigFile(
    project.path("tsconfig.json"),
    {},
    ts.sys as never,
  )!;
  const program = ts.createProgram(fileNames, options);
  const [index, declarations] = ["src/index.ts", "src/glob-imports.d.ts"].map((it) =>
    program.getSourceFile(project.path(it))!,
  );
  const errors = [index, declarations].flatMap((it) => program.getSemanticDiagnostics(it));
  expect(errors.map((it) => ts.flattenDiagnosticMessageText(it.messageText, " "))).toEqual([]);
  const checker = program.getTypeChecker();
  const tuple = checker.getTypeOfSymbol(checker.getExportsOfModule(checker.getSymbolAtLocation(index)!)[0]);
  const types = checker.getTypeArguments(tuple as ts.TypeReference);
  const described = types.map((it, at) => describeType(checker, it, CASES[at].settings.includes("lazy")));
  // Under nodenext, TypeScript goes by Node and the bundler by `__esModule`. The two disagree on that import by hand too.
  const isAgreedOn = (line: string) => !name.includes("nodenext") || !line.startsWith("compiled.cjs");
  expect(labelled(described).filter(isAgreedOn)).toEqual(labelled(values).filter(isAgreedOn));
});
