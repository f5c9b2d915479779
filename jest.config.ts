/** @jest-config-loader esbuild-register */
import { availableParallelism } from "node:os";
import manifest from "./package.json";

// Tests load the package by its name, as users do.
const moduleNameMapper = Object.fromEntries(
  Object.entries(manifest.exports).map(([subpath, target]) => [
    `^${manifest.name}${subpath.slice(1)}$`,
    `<rootDir>/../${target.default?.default ?? target.default ?? target}`,
  ]),
);

const tsconfig = {
  isolatedModules: true,
  esModuleInterop: true,
  module: "commonjs",
  moduleResolution: "node10",
  // Functions of the tests are printed into config files, so they must compile to code that calls no helper.
  target: "es2022",
};

// Jest and the other tools of the tests are installed in test/, which keeps an install from the git URL short.
const project = (displayName: string, ...testMatch: string[]) => ({
  displayName,
  rootDir: "test",
  testMatch,
  moduleNameMapper,
  setupFilesAfterEnv: ["<rootDir>/support/setup.js"],
  transform: { "\\.ts$": ["ts-jest", { tsconfig }] },
});

// These need tools or packages of their own.
const SEPARATE = ["browser", "install", "release", "frameworks", "versions", "windows"];
const SUBJECTS = `<rootDir>/!(${SEPARATE.join("|")})`;

export default {
  testTimeout: 120_000,
  // Many tests wait for a watcher, so there are more workers than cores.
  maxWorkers: availableParallelism() + 1,
  workerIdleMemoryLimit: "2GB",
  projects: [
    project("builds", `${SUBJECTS}/!(*.slow).test.ts`),
    project("long", `${SUBJECTS}/*.slow.test.ts`),
    ...SEPARATE.map((it) => project(it, `<rootDir>/${it}/*.test.ts`)),
  ],
};
