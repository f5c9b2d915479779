import { build } from "../support/build";
import { tableRows } from "../support/docs";
import { sheets, sheetsIn } from "../support/project";

async function orderOf(names: string[], sort: string, pattern = "c/**/*") {
  const files = { ...sheets(...names.map((it) => `c/${it}`)), "main.scss": `@use "${pattern}";` };
  return sheetsIn((await build(files, { options: { sort } })).css).map((it) => it.slice(2));
}

test("the manual's orders", async () => {
  for (const [[sort], names] of tableRows("docs/stylesheets.md", "Order"))
    expect(await orderOf(names, JSON.parse(sort))).toEqual(names);
});

test.each([
  ["**/*", ["2.scss", "10.scss", "card.scss", "card-wide.sass", "card.dark.scss", "z.scss", "a/z.scss", "a/a/a.scss"]],
  [
    "**/*",
    [
      "button/_a.scss",
      "button/_index.scss",
      "button-group/_a.scss",
      "button-group/_index.scss",
      "v1/a.scss",
      "v1.2/a.scss",
    ],
  ],
  ["*", ["z.scss", "button/_index.scss", "button-group/_index.scss"]],
])("cascade goes name by name, files before folders: %s", async (pattern, names) => {
  expect(await orderOf(names, "cascade", `c/${pattern}`)).toEqual(names);
});
