// Asks webpack to notice new files, and does nothing else.
const path = require("node:path");

module.exports = function (source) {
  this.addContextDependency(path.join(this.context, "files"));
  return source;
};
