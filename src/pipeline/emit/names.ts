/** Hands out identifiers that clash neither with those that were taken nor with each other. */
export interface Namer {
  name(wanted: string): string;
  /** `<stem>0`, `<stem>1` and so on. */
  numbered(stem: string, count: number): readonly string[];
}

export function createNamer(taken: Set<string>): Namer {
  // Putting `pages0` to `pages9999` into `taken` is slow, so a numbered run is kept aside until a name is asked for
  // that starts like it.
  const runs = new Map<string, readonly string[]>();
  const enterRunsNear = (name: string): void => {
    for (const [stem, names] of runs) {
      if (!name.startsWith(stem) && !stem.startsWith(name)) continue;
      for (const it of names) taken.add(it);
      runs.delete(stem);
    }
  };
  const namer: Namer = {
    name(wanted) {
      enterRunsNear(wanted);
      let name = wanted;
      while (taken.has(name)) name += "_";
      taken.add(name);
      return name;
    },
    numbered(stem, count) {
      enterRunsNear(stem);
      const names = new Array<string>(count).fill(stem).map((it, index) => it + index);
      for (const name of taken) if (name !== stem && name.startsWith(stem)) return names.map(namer.name);
      runs.set(stem, names);
      return names;
    },
  };
  return namer;
}

/** Whether ES5 allows the text after a dot or before a colon. */
export function isPlainName(text: string): boolean {
  return /^[a-z_$][\w$]*$/i.test(text);
}
