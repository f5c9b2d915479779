/* Webpack makes a `data:` module of a page's inline script or style, which no rule for files reaches. */

import type { Compilation, NormalModule, WebpackError } from "webpack";
import { globError } from "../../../model/errors";
import { formatMessage } from "../../../model/location";
import { isGlob } from "../../../pipeline/syntax";

/** An error for each glob that such a module has failed on, at its place in the page. */
export function explainInlineGlobs({ errors, modules }: Compilation): Error[] {
  const notFound = errors.filter(({ name }) => name === "ModuleNotFoundError") as WebpackError[];
  const failed = notFound.flatMap(({ module }) => module || []) as NormalModule[];
  return [...new Set(failed)].flatMap(({ resource, context, dependencies }) => {
    if (!resource?.startsWith("data:")) return [];
    const requests = new Set(dependencies.map((it) => (it as { request?: string }).request ?? "").filter(isGlob));
    const pages = [...modules].filter((it) => it.type === "html" && it.context === context) as NormalModule[];
    return pages.flatMap((page) => {
      const input = { file: page.resource, source: String(page.originalSource()?.source()) };
      // A site starts one character before its text, at the quote. `at` is negative if the page lacks the text.
      const sites = [...requests].map((specifier) => ({ specifier, at: input.source.indexOf(specifier) - 1 }));
      const message =
        "a glob is not expanded in a page's inline <script> or <style>. Move it to a file that the page loads by src or href.";
      return sites.filter(({ at }) => at >= 0).map((site) => globError(formatMessage(input, site, message)));
    });
  });
}
