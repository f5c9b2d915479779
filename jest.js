// Jest 27 does not read "exports", and looks for "glob-import-loader/jest" here.
module.exports = require("./dist/exports/jest.js");
