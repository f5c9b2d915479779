// The config of the project in the working folder, for the commands.
const path = require("node:path");
const { configureWebpack } = require("./bundlers.js");
const OPTIONS = require("./options.js");

const settings = require(path.resolve("settings.json"));
module.exports = configureWebpack({ ...settings, dir: process.cwd(), options: OPTIONS[settings.options] });
