// Usage: node page.js <folder>. Loads its main.js in a page, and prints the page's text once there is any.
const { pathToFileURL } = require("node:url");
const { JSDOM, VirtualConsole } = require("jsdom");

const virtualConsole = new VirtualConsole().on("jsdomError", (error) =>
  finish(`error: ${error.message.split("\n")[0]}`),
);
const { window } = new JSDOM('<div id="app"></div><script src="main.js"></script>', {
  url: pathToFileURL(`${process.argv[2]}/index.html`).href,
  runScripts: "dangerously",
  resources: "usable",
  virtualConsole,
});

function finish(text) {
  console.log(text);
  process.exit();
}
setInterval(() => window.document.body.textContent && finish(window.document.body.textContent), 5);
setTimeout(() => finish("an empty page"), 15_000);
