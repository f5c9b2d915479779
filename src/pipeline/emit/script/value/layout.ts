import { Problem } from "../../../../model/errors";
import type { GlobEntry } from "../../../../model/glob";
import type { Options } from "../../../../model/options";

/** Where each file stands in a value. Both the code and the type of the value are printed from it. */
export type Layout =
  | { kind: "file"; entry: GlobEntry }
  | { kind: "list" | "merge"; entries: GlobEntry[] }
  | { kind: "record"; properties: Map<string, Layout> };

type Shape = NonNullable<Options["shape"]>;

const SHAPES: Record<Shape, (entries: GlobEntry[]) => Layout> = {
  array: (entries) => ({ kind: "list", entries }),
  merge: (entries) => ({ kind: "merge", entries }),
  object: (entries) => nest(entries, (key) => [key]),
  tree: (entries) => nest(entries, (key) => key.split("/")),
};

export function layOut(entries: GlobEntry[], shape: Shape): Layout {
  return SHAPES[shape](entries);
}

function nest(entries: GlobEntry[], levelsOf: (key: string) => string[]): Layout {
  const root = new Map<string, Layout>();
  for (const entry of entries) {
    const levels = levelsOf(entry.key);
    let properties = root;
    levels.forEach((level, depth) => {
      const isLast = depth === levels.length - 1;
      const present = properties.get(level);
      if (present && (isLast || present.kind !== "record")) {
        const key = JSON.stringify(levels.slice(0, depth + 1).join("/"));
        throw new Problem(
          `${getLayoutEntries(present)[0].file} and ${entry.file} both need the key ${key}. ` +
            'Rename one, add one to "ignore", or use a key that tells them apart, such as key: "file".',
        );
      }
      const next = present ?? (isLast ? { kind: "file", entry } : { kind: "record", properties: new Map() });
      properties.set(level, next);
      if (next.kind === "record") properties = next.properties;
    });
  }
  return { kind: "record", properties: root };
}

export function getLayoutEntries(layout: Layout): GlobEntry[] {
  if (layout.kind === "file") return [layout.entry];
  return layout.kind === "record" ? [...layout.properties.values()].flatMap(getLayoutEntries) : layout.entries;
}
