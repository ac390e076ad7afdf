import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/**/*.test.ts"],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    isolate: false,
    // Most tests wait for a worker or a server, so one fewer than the cores, which is the default, leaves them idle.
    maxWorkers: availableParallelism() + 1,
  },
});
