import { createProject, named } from "../support/project";

const { globEntries } = require("glob-import-loader");

const { dir: context } = createProject(
  named("p/a.js", "p/a.test.js", "p/x/b.js", "q/c.js", "q/c.mjs", "r/[slug]/d.js", "poly.js"),
);
const warn = jest.spyOn(console, "warn").mockImplementation(() => undefined);
beforeEach(() => warn.mockClear());

test.each<[string, unknown, object, object?]>([
  ["a string", "./p/x/*.js", { main: "./p/x/b.js" }],
  ["no glob", { a: "./poly.js", b: ["./a.js", "./b.js"] }, { a: "./poly.js", b: ["./a.js", "./b.js"] }],
  [
    "a descriptor",
    { "[name]": { import: ["./poly.js", "./p/x/*.js"], dependOn: "main" } },
    { b: { import: ["./poly.js", "./p/x/b.js"], dependOn: "main" } },
  ],
  ["a negated glob", { "[name]": ["./p/*.js", "!./p/*.test.js", "!./none/*.js"] }, { a: "./p/a.js" }],
  ["one from the context", { all: ["./p/*.js", "!**/*.test.js", "./p/x/*.js"] }, { all: ["./p/a.js", "./p/x/b.js"] }],
  ["a negated match", ["./p/*.js", "!./p/a.test.js"], { main: "./p/a.js" }],
  [
    "a negation that is for one key alone",
    { a: ["./p/*.js", "!./p/a.js"], b: "./p/a.j[s]" },
    { a: "./p/a.test.js", b: "./p/a.js" },
  ],
  [
    "requests that are webpack's",
    ["!./p/x/*.js", "./q/*.js", "!raw-loader!./q/c.js", "!./poly.js"],
    { main: ["!./p/x/b.js", "./q/c.js", "!raw-loader!./q/c.js", "!./poly.js"] },
  ],
  [
    "[dir] with two patterns",
    { "[dir][name].min": ["./p/x/*.js", "./q/*.js", "./*.js"] },
    { "p/x/b.min": "./p/x/b.js", "q/c.min": "./q/c.js", "poly.min": "./poly.js" },
  ],
  [
    "brackets in a folder's name",
    { "[dir][name]": "./r/*/*.js", "r/[slug]": "./r/[slug]/*.js" },
    { "r/[slug]/d": "./r/[slug]/d.js", "r/[slug]": "./r/[slug]/d.js" },
  ],
  [
    "name() with the key",
    { "js/[name]": "./q/*.js" },
    { "js/c of js/[name]": "./q/c.js" },
    { name: (_, name, key) => `${name} of ${key}` },
  ],
])("%s", (...[, entry, expected, options]) => {
  expect(globEntries(entry, { context, ...options })).toEqual(expected);
  expect(warn).not.toHaveBeenCalled();
});

test.each<[object, RegExp]>([
  [{ "js/[nmae]": "./p/*.js" }, /entry "js\/\[nmae\]": ".\/p\/\*.js": \[nmae\] is no placeholder/],
  [{ "js/[base]": "./p/*.js" }, /\[base\] is no placeholder/],
  [{ "[name]": "./q/*" }, /c\.js and .*c\.mjs share the entry "c", so both run/],
  [{ all: ["!./p/*.test.js", "./p/*.js"] }, /only after a glob, so this adds them/],
  [{ all: ["./p/*.js", "!*.test.js"] }, /Write "!\*\*\/\*\.test\.js"/],
  [{ all: ["./p/*.js", "!./q/*.js"] }, /"!.\/q\/\*.js": none of its files is a match.*before the first glob/],
  [{ "[name]": "./scr/*.js" }, /no file matches/],
])("%j warns on the console", (entry, message) => {
  globEntries(entry, { context });
  expect(warn.mock.calls).toEqual([[expect.stringMatching(message)]]);
});

test.each<[unknown, object, RegExp]>([
  [{ a: "./poly.js", "[name]": "./p/*.js" }, {}, /both need the name "a"/],
  [{ "[name]": { import: "./p/*.js", filename: "one.js" } }, {}, /2 entries would all write "one.js"/],
  ["./scr/*.js", { empty: "error" }, /no file matches/],
  [() => "./p/*.js", {}, /takes a request/],
  ["./p/*.js", { shape: "tree" }, /unknown property 'shape'/],
])("%j with %j throws", (entry, options, message) => {
  expect(() => globEntries(entry, { context, ...options })).toThrow(message);
});
