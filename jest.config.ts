import type { Config } from "jest";

const project = (displayName: string, folder = displayName): NonNullable<Config["projects"]>[number] => ({
  displayName,
  testMatch: [`<rootDir>/test/${folder}/*.test.ts`],
  roots: ["<rootDir>/test"],
  transform: {
    "[\\\\/]test[\\\\/].+\\.ts$": [
      "ts-jest",
      { tsconfig: { isolatedModules: true, esModuleInterop: true, module: "commonjs", moduleResolution: "node10" } },
    ],
  },
});

const config: Config = {
  testTimeout: 120_000,
  maxWorkers: "100%",
  workerIdleMemoryLimit: "2GB",
  projects: [
    project("builds", "!(browser|install|frameworks|windows)"),
    project("browser"),
    project("install"),
    project("frameworks"),
    project("windows"),
  ],
};

export default config;
