// @ts-check
// A device that answers at once, and notes when each command came.

/** @type {number[]} */
export const arrivals = [];

export default () => ({
  connect: async () => ({}),
  execute: async () => arrivals.push(performance.now()) % 3,
});
