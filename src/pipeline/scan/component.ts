import { languageOf, type Language } from "../../model/language";
import type { Span } from "../../model/sites";

export interface Block extends Span {
  language: Language;
}

const COMMENT_OR_BLOCK_TAG =
  /<!--|(?:^\s{0,80}|(?<=>))<(script|style)((?:\s(?:[^<>"']|"[^"]{0,999}"|'[^']{0,999}'){0,999})?)>/gm;

/** Whether a source is the markup of a component, which its own loader has not taken apart yet. */
export function isMarkup(source: string): boolean {
  return /^\s*</.test(source);
}

/** The top-level `<script>` and `<style>` blocks of a Vue or Svelte component, or nothing for any other source. */
export function componentBlocks(source: string, file: string): Block[] | undefined {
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
    const language = name && languageOf(`block.${lang}`);
    if (language) blocks.push({ start, end, language });
  }
  return blocks;
}

/** A block's text at its own offsets, with blanks in place of all before it. */
export function blockInPlace(source: string, { start, end }: Block): string {
  return source.slice(0, start).replace(/[^\r\n]/g, " ") + source.slice(start, end);
}
