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

const tsconfig = { isolatedModules: true, esModuleInterop: true, module: "commonjs", moduleResolution: "node10" };

// Jest and the other tools of the tests are installed in test/, which keeps an install from the git URL short.
const project = (displayName: string, folder = displayName) => ({
  displayName,
  rootDir: "test",
  testMatch: [`<rootDir>/${folder}/*.test.ts`],
  moduleNameMapper,
  setupFilesAfterEnv: ["<rootDir>/support/setup.js"],
  transform: { "\\.ts$": ["ts-jest", { tsconfig }] },
});

const SEPARATE = ["long", "browser", "install", "release", "frameworks", "versions", "windows"];

export default {
  testTimeout: 120_000,
  // Many tests wait for a watcher, so there are more workers than cores.
  maxWorkers: availableParallelism() + 1,
  workerIdleMemoryLimit: "2GB",
  projects: [project("builds", `!(${SEPARATE.join("|")})`), ...SEPARATE.map((it) => project(it))],
};
