/**
 * Work that is asynchronous only if something that it waits for is. Webpack's resolver is, while Sass's `compile()`
 * allows no promise, and one pipeline serves both.
 */
export type Task<T> = Generator<PromiseLike<unknown>, T, unknown>;

export type MaybePromise<T> = T | Promise<T>;

export function* wait<T>(value: T | PromiseLike<T>): Task<T> {
  const pending = typeof (value as PromiseLike<T> | undefined)?.then === "function";
  return (pending ? yield value as PromiseLike<T> : value) as T;
}

/** What `start` hands to its callback. That is a promise only if the callback comes after `start` has returned. */
export function fromCallback<T>(start: (done: (value: T) => void) => void): MaybePromise<T> {
  const early: T[] = [];
  let settle = (value: T): unknown => early.push(value);
  start((value) => settle(value));
  if (early.length > 0) return early[0];
  return new Promise((resolve) => {
    settle = resolve;
  });
}

/**
 * Runs a task for a tool that allows no promise, such as Jest. If the task has to wait, `refusal()` is thrown into it
 * at that place.
 */
export function runAtOnce<T>(task: Task<T>, refusal: () => Error): T {
  let step = task.next();
  while (!step.done) {
    Promise.resolve(step.value).catch(() => undefined);
    step = task.throw(refusal());
  }
  return step.value;
}

export function run<T>(task: Task<T>): MaybePromise<T> {
  const advance = (step: IteratorResult<PromiseLike<unknown>, T>): MaybePromise<T> =>
    step.done
      ? step.value
      : Promise.resolve(step.value).then(
          (value) => advance(task.next(value)),
          (error) => advance(task.throw(error)),
        );
  return advance(task.next());
}
