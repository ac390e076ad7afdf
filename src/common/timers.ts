const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** For a real timer. Node would fire a longer one at once. */
export const milliseconds = (seconds: number): number => Math.min(Math.ceil(seconds * 1000), LONGEST_TIMER_MS);
