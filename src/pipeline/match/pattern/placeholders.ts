import { escapeRegExp } from "../../../model/files/paths";
import { PLACEHOLDER } from "../../syntax/template";

/**
 * Returns a function that gives what stands in each placeholder's place in a name, if the name fits. An earlier
 * placeholder takes as much as it can. One regular expression for them all could try a long name in billions of ways,
 * so the fixed texts are found one at a time, from the last.
 */
export function createNameReader(template: string, nocase?: boolean): (name: string) => string[] | undefined {
  const flags = nocase ? "si" : "s";
  const texts = template.normalize().split(PLACEHOLDER).map(escapeRegExp);
  const ends = new RegExp(`^${texts[0]}(.*)${texts.at(-1)}$`, flags);
  const separators = texts.slice(1, -1).map((text) => new RegExp(`^(.*)${text}(.*)$`, flags));
  return (name) => {
    let rest = ends.exec(name)?.[1];
    if (rest === undefined) return undefined;
    const values: string[] = [];
    for (const separator of separators.toReversed()) {
      const found: RegExpExecArray | null = separator.exec(rest);
      if (!found) return undefined;
      const [, before, after] = found;
      values.unshift(after);
      rest = before;
    }
    return [rest, ...values];
  };
}
