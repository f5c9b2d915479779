// Jest 27 does not read "exports", and looks for "glob-import-loader/runtime" here.
module.exports = require("./dist/runtime/index.js");
