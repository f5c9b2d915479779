import { withoutExtension } from "../../../../model/files/paths";
import type { Glob, Member } from "../../../../model/glob";
import { scriptString } from "../../../syntax/request";
import { propertyName } from "../loads";
import { pathKey } from "./index";
import type { Layout } from "./layout";
import type { Plan } from "./plan";

/** Where a type is printed: how it names a file's module, and how it declares a generic type that it needs. */
export interface TypeScope {
  moduleType(member: Member): string;
  helper(wanted: string, write: (name: string) => string): string;
}

/** The TypeScript type of the value that a plan builds. */
export function typeOf({ layout, take, load }: Plan, glob: Glob, scope: TypeScope): string {
  const loaded = (member: Member): string => exportType(member, take, scope);
  const leaves: Record<Plan["load"], (member: Member) => string> = {
    eager: loaded,
    getter: loaded,
    lazy: (member) => `() => Promise<${loaded(member)}>`,
    none: (member) => scriptString(pathKey(member, glob)),
    meta: (member) =>
      `{ absolutePath: string; importedPath: ${scriptString(withoutExtension(pathKey(member, glob)))} }`,
  };
  return print(layout, leaves[load], scope);
}

function exportType(member: Member, take: string, scope: TypeScope): string {
  const module = scope.moduleType(member);
  if (take === "*") return member.request.endsWith(".json") ? `${module} & { default: ${module} }` : module;
  if (take !== "default" || /\.m?tsx?$/.test(member.file)) return `${module}[${scriptString(take)}]`;
  // The default of a CommonJS or JSON file is all that it exports.
  const write = (name: string): string =>
    `type ${name}<M> = 0 extends 1 & M ? any : M extends { default: infer D } ? D : M;`;
  return `${scope.helper("_GlobDefault", write)}<${module}>`;
}

function print(layout: Layout, leaf: (member: Member) => string, scope: TypeScope): string {
  if (layout.kind === "file") return leaf(layout.member);
  // With no match, `[]` or `{}` would turn all code that uses an element into an error.
  if (layout.kind === "record") {
    const properties = Array.from(layout.properties, ([key, it]) => `${propertyName(key)}: ${print(it, leaf, scope)}`);
    return properties.length > 0 ? `{ ${properties.join("; ")} }` : "Record<string, any>";
  }
  const { kind, members } = layout;
  if (members.length === 0) return kind === "list" ? "any[]" : "Record<string, any>";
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
  return `${merged}<[${members.map((it) => `${named}<${scriptString(it.key)}, ${leaf(it)}>`).join(", ")}]>`;
}
