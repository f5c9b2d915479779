import { Problem } from "../../../../model/errors";
import type { GlobMember } from "../../../../model/glob";
import type { Options } from "../../../../model/options";
import { suggestIgnore } from "./ignore-hint";

/** Where each file stands in a value. Both the code and the type of the value are printed from it. */
export type Layout =
  | { kind: "file"; member: GlobMember }
  | { kind: "list" | "merge"; members: GlobMember[] }
  | { kind: "record"; properties: Map<string, Layout> };

type Shape = NonNullable<Options["shape"]>;

const SHAPES: Record<Shape, (members: GlobMember[]) => Layout> = {
  array: (members) => ({ kind: "list", members }),
  merge: (members) => ({ kind: "merge", members }),
  object: (members) => nest(members, (key) => [key]),
  tree: (members) => nest(members, (key) => key.split("/")),
};

export function layOut(members: GlobMember[], shape: Shape): Layout {
  return SHAPES[shape](members);
}

/** A file that needs the key of an earlier one. */
interface Clash {
  key: string;
  earlier: GlobMember;
  member: GlobMember;
}

function nest(members: GlobMember[], levelsOf: (key: string) => string[]): Layout {
  const root = new Map<string, Layout>();
  const clashes = members.flatMap((member) => place(member, levelsOf(member.key), root) ?? []);
  if (clashes.length === 0) return { kind: "record", properties: root };

  const [{ key, earlier, member }] = clashes;
  const ignore = suggestIgnore(new Set(clashes.map((clash) => clash.member)), members);
  throw new Problem(
    `${earlier.file} and ${member.file} both need the key ${JSON.stringify(key)}. ` +
      `Rename one, use a key that tells them apart, such as key: "file", or add ${JSON.stringify(ignore)} to "ignore".`,
  );
}

function place(member: GlobMember, levels: string[], root: Map<string, Layout>): Clash | undefined {
  let properties = root;
  for (const [depth, level] of levels.entries()) {
    const isLast = depth === levels.length - 1;
    const present = properties.get(level);
    if (present && (isLast || present.kind !== "record"))
      return { key: levels.slice(0, depth + 1).join("/"), earlier: getLayoutMembers(present)[0], member };
    const next = present ?? (isLast ? { kind: "file", member } : { kind: "record", properties: new Map() });
    properties.set(level, next);
    if (next.kind === "record") properties = next.properties;
  }
  return undefined;
}

export function getLayoutMembers(layout: Layout): GlobMember[] {
  if (layout.kind === "file") return [layout.member];
  return layout.kind === "record" ? [...layout.properties.values()].flatMap(getLayoutMembers) : layout.members;
}
