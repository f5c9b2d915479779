/* The part of tsdown's interface that we use. */

import type { InputOptions } from "../api";

type InputOptionsFunction = (defaults: InputOptions, format: string, context: { cjsDts: boolean }) => unknown;

export interface DtsOptions {
  tsconfig?: string | boolean;
  compilerOptions?: CompilerOptions;
}

export interface CompilerOptions {
  types?: string[];
  isolatedDeclarations?: boolean;
}

/** One format of one config, with its defaults filled in. */
export interface TsdownConfig {
  cwd: string;
  outDir: string;
  /** Patterns from `cwd`. A folder stands for all that it holds. */
  clean: string[];
  dts: DtsOptions | false;
  tsconfig: string | false;
  platform: string;
  alias?: Record<string, string>;
  plugins: unknown;
  inputOptions?: object | InputOptionsFunction;
}

export interface Tsdown {
  buildWithConfigs(configs: object[], configFiles: Set<string>, restart: () => void): Promise<unknown>;
}
