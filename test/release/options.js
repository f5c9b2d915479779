// The loader's options, by the name that a scenario has for them.
module.exports = {
  none: {},
  natural: { sort: "natural" },
  ignore: { sort: "codepoint", ignore: "p2.*" },
  "a key function": { key: ({ key }) => key.toUpperCase() },
  "a filter": { filter: ({ key }) => key !== "a" },
  "a banner": { banner: () => undefined, ignoreNodeModules: false },
};
