import { globError } from "../../../model/errors";
import { createBoundedStore, memo, memoize } from "../../../model/memo";
import { checkOptions, convertQueryValues, type Options } from "../../../model/options";
import { getCompilations, type Loader } from "../bundler";

interface CheckedOptions {
  options: Options;
  warning?: string;
}

const checkObject = memoize(check, new WeakMap());
const fromQueries = createBoundedStore<string, CheckedOptions>();
/** The warnings of a compilation. Where there is none, as in a worker, those of the process. */
const getSaid = memoize<object, Set<string>>(() => new Set(), new WeakMap());

/** The loader's options, checked once for each options object or query string. */
export function readOptions(loader: Loader): Options {
  const { query } = loader;
  const { options, warning } =
    typeof query === "string"
      ? memo(fromQueries, query, () => check(convertQueryValues(loader.getOptions())))
      : checkObject(query);
  if (warning) warnOnce(loader, warning);
  return options;
}

function check(given: object): CheckedOptions {
  const warnings: string[] = [];
  const options = checkOptions(given, (message) => warnings.push(message));
  return { options, warning: warnings.at(-1) };
}

/**
 * Warns once in a compilation. A module's own warning would be cached with the module, and so pile up over the
 * rebuilds.
 */
function warnOnce(loader: Loader, message: string): void {
  const compilation = getCompilations(loader).at(-1);
  const said = getSaid(compilation ?? process);
  if (said.has(message)) return;
  said.add(message);
  if (compilation) compilation.warnings.push(globError(message));
  else loader.emitWarning(globError(message));
}
