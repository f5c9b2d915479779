import fs from "node:fs";
import path from "node:path";
import { ROOT } from "./project";

/** The code blocks under a heading of a page, so that a test runs the very text that a reader sees. */
export function examples(page: string, heading: string): string[] {
  const sections = fs.readFileSync(path.join(ROOT, page), "utf8").split(/^#+ /m);
  const section = sections.find((it) => it.startsWith(`${heading}\n`)) ?? "";
  const blocks = Array.from(section.matchAll(/^```\w*\n([^]*?)^```/gm), (match) => match[1]);
  expect(blocks).not.toHaveLength(0);
  return blocks;
}
