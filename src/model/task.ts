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
