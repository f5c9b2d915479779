const { name, exports: entries } = require("../package.json");

// Tests load the package by its name, as users do.
const moduleNameMapper = Object.fromEntries(
  Object.entries(entries).map(([subpath, target]) => [
    `^${name}${subpath.slice(1)}$`,
    `<rootDir>/../${target.default?.default ?? target.default ?? target}`,
  ]),
);

const project = (displayName, folder = displayName) => ({
  displayName,
  testMatch: [`<rootDir>/${folder}/*.test.ts`],
  moduleNameMapper,
  transform: {
    "\\.ts$": [
      require.resolve("ts-jest"),
      { tsconfig: { isolatedModules: true, esModuleInterop: true, module: "commonjs", moduleResolution: "node10" } },
    ],
  },
});

module.exports = {
  testTimeout: 120_000,
  maxWorkers: "100%",
  workerIdleMemoryLimit: "2GB",
  projects: [
    project("builds", "!(browser|install|frameworks|versions|windows)"),
    ...["browser", "install", "frameworks", "versions", "windows"].map((it) => project(it)),
  ],
};
