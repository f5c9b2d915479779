/* Options that hold a function cannot be sent to the thread of Node's hooks. So that one has the program's thread expand. */

import { once } from "node:events";
import type { MessagePort } from "node:worker_threads";
import { getMessage, globError } from "../../model/errors";
import { workerThreads } from "../../model/libraries";
import type { Expander } from "./expander";
import type { Script } from "./source";

interface Question extends Script {
  replyTo: MessagePort;
}

interface Answer {
  code?: string;
  error?: string;
}

// `module.register()` blocks the program's thread until its module has loaded, and no hook is told of that.
const SECONDS_TO_WAIT = 20;

/** In the program's thread. Gives the port for `ask()`. */
export function answerQuestions(expand: Expander): MessagePort {
  const { port1: questions, port2: port } = new (workerThreads().MessageChannel)();
  questions.on("message", ({ source, file, replyTo }: Question) => {
    try {
      replyTo.postMessage({ code: expand(source, file) } satisfies Answer);
    } catch (error) {
      replyTo.postMessage({ error: getMessage(error) } satisfies Answer);
    }
  });
  questions.unref();
  return port;
}

/** In the hooks' thread. */
export async function ask(port: MessagePort, script: Script): Promise<string | undefined> {
  const { port1: answers, port2: replyTo } = new (workerThreads().MessageChannel)();
  port.postMessage({ ...script, replyTo } satisfies Question, [replyTo]);
  const signal = AbortSignal.timeout(SECONDS_TO_WAIT * 1000);
  const [answer]: Answer[] = await once(answers, "message", { signal }).catch(() => [describeSilence(script)]);
  answers.close();
  if (answer.error !== undefined) throw globError(answer.error);
  return answer.code;
}

function describeSilence({ file }: Script): Answer {
  return {
    error:
      `${file} holds a glob, and the program has been blocked for ${SECONDS_TO_WAIT} s, as it is while module.register() loads a file. ` +
      "This Node must ask the program where an option is a function. Write this file's imports by hand.",
  };
}
