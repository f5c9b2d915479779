import { Problem } from "../../../../model/errors";
import type { GlobMember } from "../../../../model/glob";
import type { Options } from "../../../../model/options";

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

function nest(members: GlobMember[], levelsOf: (key: string) => string[]): Layout {
  const root = new Map<string, Layout>();
  for (const member of members) {
    const levels = levelsOf(member.key);
    let properties = root;
    levels.forEach((level, depth) => {
      const isLast = depth === levels.length - 1;
      const present = properties.get(level);
      if (present && (isLast || present.kind !== "record")) {
        const key = JSON.stringify(levels.slice(0, depth + 1).join("/"));
        throw new Problem(
          `${getLayoutMembers(present)[0].file} and ${member.file} both need the key ${key}. ` +
            'Rename one, add one to "ignore", or use a key that tells them apart, such as key: "file".',
        );
      }
      const next = present ?? (isLast ? { kind: "file", member } : { kind: "record", properties: new Map() });
      properties.set(level, next);
      if (next.kind === "record") properties = next.properties;
    });
  }
  return { kind: "record", properties: root };
}

export function getLayoutMembers(layout: Layout): GlobMember[] {
  if (layout.kind === "file") return [layout.member];
  return layout.kind === "record" ? [...layout.properties.values()].flatMap(getLayoutMembers) : layout.members;
}
