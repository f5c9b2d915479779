/*
 * The hooks of `module.register()`, which run in a thread of their own. Options may hold functions, which cannot be sent
 * there, so each source that may hold a glob goes to the thread that registered them.
 */

import { once } from "node:events";
import type { InitializeHook, LoadHook } from "node:module";
import { fileURLToPath } from "node:url";
import { MessageChannel, type MessagePort } from "node:worker_threads";
import { globError } from "../../model/errors";
import { hasGlobSite, needsExpansion } from "./source";

export interface HooksData {
  port: MessagePort;
  directories?: boolean;
}

export interface Question {
  source: string;
  file: string;
  replyTo: MessagePort;
}

export interface Answer {
  code?: string;
  error?: string;
}

let data: HooksData;

export const initialize: InitializeHook<HooksData> = (given) => {
  data = given;
};

export const load: LoadHook = async (url, context, nextLoad) => {
  const loaded = await nextLoad(url, context);
  // Node gives no source for CommonJS, which comes through `require()`.
  if (!loaded.source || !url.startsWith("file:")) return loaded;
  const file = fileURLToPath(url);
  const source = typeof loaded.source === "string" ? loaded.source : new TextDecoder().decode(loaded.source);
  if (!needsExpansion(source, file, data.directories)) return loaded;
  // While a later `register()` loads its hooks, the other thread is blocked. So ask only where there is no other way.
  if (!hasGlobSite(source, file, data.directories)) return loaded;

  const { port1: answers, port2: replyTo } = new MessageChannel();
  data.port.postMessage({ source, file, replyTo } satisfies Question, [replyTo]);
  const [{ code, error }] = (await once(answers, "message")) as [Answer];
  answers.close();
  if (error !== undefined) throw globError(error);
  return code === undefined ? loaded : { ...loaded, source: code };
};
