/** Stops waiting for a driver that hangs, after `seconds` or on the signal. Its work goes on unheard. */
export function within<Result>(seconds: number, work: Promise<Result> | Result, signal?: AbortSignal): Promise<Result> {
  let forget = (): void => undefined;
  return new Promise<Result>((resolve, reject) => {
    const leave = (): void => reject(signal?.reason);
    const timer = setTimeout(() => reject(new Error(`no answer in ${seconds} s`)), seconds * 1000);
    forget = () => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", leave);
    };
    signal?.addEventListener("abort", leave);
    if (signal?.aborted) leave();
    Promise.resolve(work).then(resolve, reject);
  }).finally(() => forget());
}
