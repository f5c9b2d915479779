/** Changes a tool's config, which may also be a function or a promise of one. */
export function mapConfig<Given extends object, Config>(given: Given, change: (config: Config) => Config): Given {
  const map = (config: unknown): unknown => {
    if (typeof config === "function") return (...args: unknown[]) => map(config(...args));
    return config instanceof Promise ? config.then(map) : change(config as Config);
  };
  return map(given) as Given;
}
