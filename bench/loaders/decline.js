// An esbuild plugin that is offered each script and declines it: the least that a plugin pays to see the importers.
exports.default = () => ({ name: "decline", setup: (build) => build.onLoad({ filter: /\.js$/ }, () => undefined) });
