// Times expand() on bad input in a fresh process. It reads a job as JSON, and prints the result as JSON.
const { file, text, size = text.length, outcome } = JSON.parse(require("node:fs").readFileSync(0, "utf8"));
const source = text.repeat(size / text.length);

const start = performance.now();
require("../dist/index.js")
  .expand(source, { file })
  .then(
    ({ code }) => (code === source ? "unchanged" : "expanded"),
    ({ message }) => message,
  )
  .then((actual) => {
    if (!actual.includes(outcome)) throw new Error(`Expected "${outcome}", got: ${actual}`);
    console.log(JSON.stringify({ ms: performance.now() - start }));
  });
