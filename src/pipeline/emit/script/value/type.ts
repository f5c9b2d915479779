import { withoutExtension } from "../../../../model/files/paths";
import type { Glob, GlobMember } from "../../../../model/glob";
import { quoteScriptString } from "../../../syntax/request";
import { printPropertyName } from "../loads";
import { getPathKey } from "./index";
import type { Layout } from "./layout";
import type { ValuePlan } from "./plan";

/** Where a type is printed: how it names a file's module, and how it declares a generic type that it needs. */
export interface TypeScope {
  moduleType(member: GlobMember): string;
  /** The type of the file's default import. */
  defaultType(member: GlobMember): string;
  helper(wanted: string, write: (name: string) => string): string;
  global(name: string): string;
}

/** The TypeScript type of the value that a plan builds. */
export function printType({ layout, take, load }: ValuePlan, glob: Glob, scope: TypeScope): string {
  const loaded = (member: GlobMember): string => printExportType(member, take, scope);
  const leaves: Record<ValuePlan["load"], (member: GlobMember) => string> = {
    eager: loaded,
    getter: loaded,
    lazy: (member) => `() => ${scope.global("Promise")}<${loaded(member)}>`,
    none: (member) => quoteScriptString(getPathKey(member, glob)),
    meta: (member) =>
      `{ absolutePath: string; importedPath: ${quoteScriptString(withoutExtension(getPathKey(member, glob)))} }`,
  };
  return print(layout, leaves[load], scope);
}

function printExportType(member: GlobMember, take: string, scope: TypeScope): string {
  if (take === "default") return scope.defaultType(member);
  const module = scope.moduleType(member);
  if (take !== "*") return `${module}[${quoteScriptString(take)}]`;
  if (/\.(?:m?tsx?|mjs)$/.test(member.file) || !/\.(?:json|[cm]?[jt]sx?)$/.test(member.file)) return module;
  // The namespace of a CommonJS or JSON file has a `default`, also if the file has a key of that name.
  const write = (name: string): string =>
    `type ${name}<M, D> = 0 extends 1 & D ? M : { [P in keyof M as ${scope.global("Exclude")}<P, "default">]: M[P] } & { default: D };`;
  return `${scope.helper("_GlobNamespace", write)}<${module}, ${scope.defaultType(member)}>`;
}

function print(layout: Layout, leaf: (member: GlobMember) => string, scope: TypeScope): string {
  if (layout.kind === "file") return leaf(layout.member);
  // With no match, `[]` or `{}` would turn all code that uses an element into an error.
  const anyRecord = (): string => `${scope.global("Record")}<string, any>`;
  if (layout.kind === "record") {
    const properties = Array.from(
      layout.properties,
      ([key, it]) => `${printPropertyName(key)}: ${print(it, leaf, scope)}`,
    );
    return properties.length > 0 ? `{ ${properties.join("; ")} }` : anyRecord();
  }
  const { kind, members } = layout;
  if (members.length === 0) return kind === "list" ? "any[]" : anyRecord();
  if (kind === "list") return `[${members.map(leaf).join(", ")}]`;

  const named = scope.helper(
    "_GlobNamed",
    (it) => `type ${it}<K extends string, M> = { [P in keyof M as P extends "default" ? K : P]: M[P] };`,
  );
  const keys = scope.helper("_GlobKeys", (it) => `type ${it}<M> = M extends unknown ? keyof M : never;`);
  const last = scope.helper(
    "_GlobLast",
    (it) => `type ${it}<T, P> = T extends [...infer R, infer L] ? P extends keyof L ? L[P] : ${it}<R, P> : never;`,
  );
  const merged = scope.helper(
    "_GlobMerged",
    (it) => `type ${it}<T extends unknown[]> = { readonly [P in ${keys}<T[number]>]: ${last}<T, P> };`,
  );
  return `${merged}<[${members.map((it) => `${named}<${quoteScriptString(it.key)}, ${leaf(it)}>`).join(", ")}]>`;
}
