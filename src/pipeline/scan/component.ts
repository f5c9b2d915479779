import { getLanguage, type Language } from "../../model/language";
import type { Span } from "../../model/sites";

export interface Block extends Span {
  language: Language;
  /** The prose between the statements of a document. */
  gaps?: Span[];
}

const COMMENT_OR_BLOCK_TAG =
  /<!--|(?:^\s{0,80}|(?<=>))<(script|style)((?:\s(?:[^<>"']|"[^"]{0,999}"|'[^']{0,999}'){0,999})?)>/gm;

const COMPILED_MDX = /^function _createMdxContent\(|^export default function MDXContent\(/m;
const CODE_FENCE = /^ {0,3}(?:`{3,}|~{3,})/;

/** Whether a source is the markup of a component, which its own loader has not taken apart yet. */
export function isMarkup(source: string): boolean {
  return /^\s*</.test(source);
}

/** The code in a Vue or Svelte component or an MDX document, or nothing for any other source. */
export function findComponentBlocks(source: string, file: string): Block[] | undefined {
  if (file.endsWith(".mdx")) return COMPILED_MDX.test(source) ? undefined : [findDocumentBlock(source)];
  if (!/\.(?:vue|svelte)$/.test(file) || !isMarkup(source)) return undefined;
  const blocks: Block[] = [];
  const opening = new RegExp(COMMENT_OR_BLOCK_TAG);
  for (let tag = opening.exec(source); tag; tag = opening.exec(source)) {
    const [, name, attributes] = tag;
    const start = opening.lastIndex;
    const end = source.indexOf(name ? `</${name}` : "-->", start);
    if (end < 0) break;
    opening.lastIndex = end;
    const lang = /\blang=["']?(\w+)/.exec(attributes ?? "")?.[1] ?? (name === "style" ? "css" : "js");
    const language = name && getLanguage(`block.${lang}`);
    if (language) blocks.push({ start, end, language });
  }
  return blocks;
}

/** In MDX, code is each paragraph that starts with `import` or `export`. */
function findDocumentBlock(source: string): Block {
  const gaps: Span[] = [];
  let paragraph: "code" | "prose" | undefined;
  let fence: string | undefined;
  for (const { 0: line, index } of source.matchAll(/.*(?:\r\n?|[\n\u2028\u2029]|$)/g)) {
    const marks = paragraph === "code" ? undefined : CODE_FENCE.exec(line)?.[0].trim();
    if (fence) fence = marks?.startsWith(fence) ? undefined : fence;
    else if (marks) {
      fence = marks;
      paragraph = undefined;
    } else if (line.trim() === "") paragraph = undefined;
    else if (paragraph === "code" || (!paragraph && /^(?:import|export)\s/.test(line))) paragraph = "code";
    // A heading, or the rule that ends the front matter, is a paragraph by itself.
    else paragraph = /^(?:#|---)/.test(line) ? undefined : "prose";
    if (paragraph !== "code") gaps.push({ start: index, end: index + line.length });
  }
  return { start: 0, end: source.length, language: "js", gaps };
}

/** A block's text at its own offsets, with blanks in place of all else. */
export function isolateBlock(source: string, { start, end, gaps = [{ start: 0, end: start }] }: Block): string {
  const pieces = gaps.map(
    (gap, index) => source.slice(gaps[index - 1]?.end ?? 0, gap.start) + blankOut(source.slice(gap.start, gap.end)),
  );
  return pieces.join("") + source.slice(gaps.at(-1)?.end, end);
}

export function blankOut(text: string): string {
  return text.replace(/[^\r\n]/g, " ");
}
