import fs from "node:fs";
import path from "node:path";
import { chromium, type Browser } from "playwright-core";
import webpack from "webpack";
import DevServer from "webpack-dev-server";
import { createProject, ROOT, type Files } from "./project";

let browser: Browser;
const servers: DevServer[] = [];

beforeAll(async () => {
  const executablePath = ["chromium", "chromium-browser", "google-chrome"]
    .flatMap((name) => process.env.PATH!.split(path.delimiter).map((folder) => path.join(folder, name)))
    .find((file) => fs.existsSync(file));
  if (!executablePath) throw new Error("The browser tests need chromium on the PATH.");
  browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
});
afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
  await Promise.all(servers.splice(0).map((server) => server.stop()));
});
afterAll(() => browser?.close());

export const newPage = () => browser.newPage();

/** Serves a copy of a folder of `fixtures`, with `files` written over it. */
export async function serveFixture(name: string, files: Files = {}) {
  const project = createProject();
  fs.cpSync(path.join(ROOT, "fixtures", name), project.dir, { recursive: true });
  project.write(files).install("glob-import-loader").backdate();
  const config = require(project.path("webpack.config.js"));
  const compiler = webpack({ ...config, stats: "none", infrastructureLogging: { level: "none" } });
  const server = new DevServer({ ...config.devServer, port: 0 }, compiler);
  servers.push(server);
  await server.start();
  return { project, url: `http://localhost:${(server.server!.address() as { port: number }).port}/` };
}

export async function openExamplePage(files: Files = {}) {
  const { project, url } = await serveFixture("page", files);
  const page = await newPage();
  const requests: string[] = [];
  page.on("request", (request) => requests.push(new URL(request.url()).pathname));
  const connected = page.waitForEvent("websocket").then((socket) => socket.waitForEvent("framereceived"));
  await page.goto(url);
  await connected;
  return {
    project,
    page,
    /** The names of the files whose chunks were fetched, sorted. */
    fetched: () => requests.flatMap((it) => /^\/src_\w+_(\w+)_js\.js$/.exec(it)?.[1] ?? []).sort(),
    pageLoads: () => requests.filter((it) => it === "/").length,
  };
}
