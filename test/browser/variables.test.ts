import { openExamplePage } from "../support/browser";
import { examples } from "../support/docs";

test("a page with five languages fetches the files of one", async () => {
  const texts = ["de", "en", "es", "fr", "it"].flatMap((lang) =>
    ["common", "home"].map((name) => [`src/locales/${lang}/${name}.json`, `"${name} in ${lang}"`]),
  );
  const { page } = await openExamplePage({
    ...Object.fromEntries(texts),
    "src/texts.js": examples("docs/scripts.md", "A variable in a glob")[0],
    "src/index.js": `import { loadTexts } from "./texts.js";
      window.show = async (lang) => (document.body.textContent = Object.values(await loadTexts(lang)).join());`,
  });
  const bodies: Promise<string>[] = [];
  page.on("response", (response) => void (response.url().endsWith(".js") && bodies.push(response.text())));
  await page.reload();
  await page.evaluate('show("fr")');
  await page.getByText("common in fr,home in fr").waitFor();
  expect((await Promise.all(bodies)).join().match(/(?:common|home) in (?:de|en|es|fr|it)\b/g)).toEqual([
    "common in fr",
    "home in fr",
  ]);
});
