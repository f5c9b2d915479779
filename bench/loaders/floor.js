// The least that a loader can do if it parses and stays fresh: parse the file, list each base once, and watch it.
// It matches, sorts and emits nothing.
const fs = require("node:fs");
const path = require("node:path");
const { parse } = require("@babel/parser");

const listed = new Set();

function list(folder) {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory()) list(path.join(folder, entry.name));
  }
}

module.exports = function (source) {
  for (const statement of parse(source, { sourceType: "module" }).program.body) {
    const base = path.resolve(this.context, statement.source.value.split("*")[0]);
    if (!listed.has(base)) list(base);
    listed.add(base);
    if (this._compiler.options.cache) this.addContextDependency(base);
  }
  return source;
};
