import type { Resolver } from "enhanced-resolve";
import type { ResolveSettings } from "./settings";

/**
 * Settings that put each request through a tool's own aliases, which may be regular expressions. `rewrite` gives the
 * requests to try in its place, or none.
 */
export function createRewriteSettings(rewrite: (request: string) => string[]): ResolveSettings {
  const apply = (resolver: Resolver): void => {
    const target = resolver.ensureHook("normal-resolve");
    resolver.getHook("described-resolve").tapAsync("glob-import-loader", (request, context, done) => {
      const tryEach = ([next, ...rest]: string[]): void => {
        if (next === undefined) return done(null, null);
        const parsed = { ...request, ...resolver.parse(next), query: request.query, fragment: request.fragment };
        resolver.doResolve(target, parsed, null, context, (error, found) =>
          error || found ? done(error, found) : tryEach(rest),
        );
      };
      const written = request.request;
      const requests = written && !written.startsWith(".") ? rewrite(written) : [];
      return requests.length > 0 ? tryEach(requests) : done();
    });
  };
  return { plugins: ["...", { apply }] };
}
