import fs from "node:fs";
import path from "node:path";
import { ROOT } from "./project";

// Tests read their examples from the docs, so that they run the very text that a reader sees.

export function section(page: string, heading: string): string {
  const sections = fs.readFileSync(path.join(ROOT, page), "utf8").split(/^#+ /m);
  return sections.find((it) => it.startsWith(`${heading}\n`)) ?? "";
}

/** The code blocks under a heading. */
export function examples(page: string, heading: string): string[] {
  const blocks = Array.from(section(page, heading).matchAll(/^```\w*\n([^]*?)^```/gm), (match) => match[1]);
  expect(blocks).not.toHaveLength(0);
  return blocks;
}

/** The rows of the table under a heading. Each cell is the list of its code spans. */
export function tableRows(page: string, heading: string): string[][][] {
  const rows = section(page, heading).match(/^\|.*/gm)!.slice(2);
  const spansOf = (cell: string) => Array.from(cell.matchAll(/`(.*?)`/g), (match) => match[1]);
  expect(rows).not.toHaveLength(0);
  return rows.map((row) => row.split("|").slice(1, -1).map(spansOf));
}
