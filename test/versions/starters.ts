import type { Files } from "../support/project";

/** A project as its tool's getting-started page has it, with a folder of parts that come and go. */
export interface Starter {
  /** The code of the config's own settings. `rule` is this loader's, or nothing. */
  config: string;
  /** Our loader's options, where the manual asks for any. */
  options?: object;
  files: Files;
  /** The file of a part, with a text to show. */
  part(name: string, text: string): Files;
  mistake(name: string, isRspack: boolean): Files;
  /** The files that load the parts: by a glob, or by hand if `names` are given. */
  importers(names?: string[]): Files;
}

const tsconfig = (more = {}) =>
  JSON.stringify({
    compilerOptions: {
      strict: true,
      module: "es2020",
      target: "es2020",
      moduleResolution: "node",
      types: [],
      skipLibCheck: true,
      ...more,
    },
    include: ["src"],
  });

const importParts = (names: string[] | undefined, base: string, extension: string, written = extension) =>
  names
    ? `${names.map((it) => `import * as ${it} from "${base}${it}${written}";`).join(" ")} const parts = [${names}];`
    : `import parts from "${base}*${extension}";`;

const typescript: Omit<Starter, "config"> = {
  files: { "tsconfig.json": tsconfig(), "src/suffix.ts": 'export const suffix: string = "!";' },
  part: (name, text) => ({ [`src/parts/${name}.ts`]: `export const title: string = "${text}";` }),
  // Under Rspack, ts-loader ends the watcher when it reports a type error, also with no rule of ours.
  mistake: (name, isRspack) => ({
    [`src/parts/${name}.ts`]: isRspack
      ? 'import "./missing.css"; export const title = "";'
      : "export const title: string = 1;",
  }),
  importers: (names) => ({
    "src/index.ts": `${importParts(names, "./parts/", ".ts", "")}
      import { suffix } from "./suffix";
      document.body.textContent = parts.map((part) => part.title.toUpperCase()).join() + suffix;`,
  }),
};
const TYPESCRIPT = `entry: "./src/index.ts", resolve: { extensions: [".tsx", ".ts", ".js"] },
  module: { rules: [{ test: /\\.tsx?$/, use: "ts-loader", exclude: /node_modules/ }, ...rule] }`;

const scripts: Omit<Starter, "config" | "files"> = {
  part: (name, text) => ({ [`src/parts/${name}.js`]: `export const title = "${text}";` }),
  mistake: (name) => ({ [`src/parts/${name}.js`]: 'import "./missing.js"; export const title = "";' }),
  importers: (names) => ({
    "src/index.js": `${importParts(names, "./parts/", ".js")} document.body.textContent = parts.map((it) => it.title).join();`,
  }),
};

export const STARTERS: Record<string, Starter> = {
  "plain scripts": { ...scripts, files: {}, config: "module: { rules: rule }" },

  "ts-loader": { ...typescript, config: TYPESCRIPT },

  "ts-loader and fork-ts-checker": {
    ...typescript,
    options: { types: true },
    // In watch mode the plugin would only print its errors, where the test cannot compare them.
    config: `${TYPESCRIPT}, plugins: [new (require("fork-ts-checker-webpack-plugin"))({ async: false })]`,
  },

  // Once webpack has minimized it, React renders nothing in jsdom, with no rule of ours in the config either.
  "React with fast refresh": {
    config: `entry: "./src/index.jsx", resolve: { extensions: [".jsx", ".js"] }, optimization: isRspack ? {} : { minimize: false },
      module: { rules: [{ test: /\\.jsx?$/, exclude: /node_modules/, loader: "babel-loader", options: {
        presets: [["@babel/preset-react", { runtime: "automatic", development: isDevelopment }]], plugins: isDevelopment ? ["react-refresh/babel"] : [] } }, ...rule] },
      plugins: isDevelopment ? [new bundler.HotModuleReplacementPlugin(), isRspack
        ? new (require("@rspack/plugin-react-refresh").ReactRefreshRspackPlugin)()
        : new (require("@pmmmwh/react-refresh-webpack-plugin"))({ overlay: false })] : []`,
    files: {},
    part: (name, text) => ({ [`src/parts/${name}.jsx`]: `export default function Part() { return <p>${text}</p>; }` }),
    mistake: (name) => ({ [`src/parts/${name}.jsx`]: "export default function Part() { return <p>; }" }),
    importers: (names) => ({
      "src/index.jsx": `import { createRoot } from "react-dom/client"; ${importParts(names, "./parts/", ".jsx")}
        createRoot(document.getElementById("app")).render(parts.map(({ default: Part }, at) => <Part key={at} />));`,
    }),
  },

  "Vue with TypeScript": {
    config: `entry: "./src/index.ts", resolve: { extensions: [".ts", ".js"] },
      module: { rules: [{ test: /\\.vue$/, loader: "vue-loader", options: { experimentalInlineMatchResource: isRspack } },
        { test: /\\.ts$/, loader: "ts-loader", options: { appendTsSuffixTo: [/\\.vue$/] } }, ...rule] },
      plugins: [new (require("vue-loader").VueLoaderPlugin)()]`,
    files: {
      "tsconfig.json": tsconfig(),
      "src/shims.d.ts":
        'declare module "*.vue" { const component: import("vue").Component; export default component; }',
      "src/index.ts": 'import { createApp } from "vue"; import App from "./App.vue"; createApp(App).mount("#app");',
    },
    part: typescript.part,
    mistake: typescript.mistake,
    importers: (names) => ({
      "src/App.vue": `<script setup lang="ts">\n${importParts(names, "./parts/", ".ts", "")}
        const titles: string[] = parts.map((it) => it.title);\n</script>\n<template><p>{{ titles.join() }}</p></template>`,
    }),
  },

  "Sass and extracted CSS": {
    config: `plugins: [new Extract()],
      module: { rules: [{ test: /\\.scss$/, type: "javascript/auto", use: [Extract.loader, "css-loader", "sass-loader"] }, ...rule] }`,
    files: {
      "src/index.js": 'import "./main.scss"; document.body.textContent = "site";',
      "src/main.scss": '@use "components";',
    },
    part: (name, text) => ({ [`src/parts/_${name}.scss`]: `.${name} { content: "${text}"; }` }),
    mistake: (name) => ({ [`src/parts/_${name}.scss`]: "a { b: $missing; }" }),
    importers: (names) => ({ "src/_components.scss": (names ?? ["*"]).map((it) => `@use "parts/${it}";`).join(" ") }),
  },

  // The host imports one store by hand, and the remote all of them. Each must be there once.
  "Module Federation": {
    config: `output: { publicPath: "" }, module: { rules: rule },
      plugins: [new (bundler.container.ModuleFederationPluginV1 ?? bundler.container.ModuleFederationPlugin)({ name: "shop", filename: "remote.js",
        exposes: { "./stores": "./src/stores.js" }, remotes: { remote: "shop@remote.js" },
        shared: { "kit/": { singleton: true, requiredVersion: false } } })]`,
    files: {
      "kit/package.json": '{ "name": "kit", "version": "1.0.0" }',
      "src/index.js": 'import("./app.js");',
      "src/app.js": `import { store } from "kit/stores/a.js"; import stores from "remote/stores";
        document.body.textContent = stores.map((it) => it.store.text) + (stores[0].store === store ? " shared" : " twice");`,
    },
    part: (name, text) => ({ [`kit/stores/${name}.js`]: `export const store = { text: "${text}" };` }),
    mistake: (name) => ({ [`kit/stores/${name}.js`]: 'import "./missing.js"; export const store = {};' }),
    importers: (names) => ({ "src/stores.js": `${importParts(names, "kit/stores/", ".js")} export default parts;` }),
  },
};
