/** Runs jobs one after another. */
export class Turns {
  private last: Promise<unknown> = Promise.resolve();

  /** On `signal` the caller is released at once. A job that has begun still keeps its turn, and any other never begins. */
  take<T>(job: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    const result = this.last.then(() => {
      signal?.throwIfAborted();
      return job();
    });
    this.last = result.catch(() => {});
    if (!signal) return result;
    return new Promise((resolve, reject) => {
      const leave = () => reject(signal.reason);
      if (signal.aborted) leave();
      signal.addEventListener("abort", leave, { once: true });
      result.then(resolve, reject).finally(() => signal.removeEventListener("abort", leave));
    });
  }
}
