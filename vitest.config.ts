import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/**/*.test.ts"],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    isolate: false,
    // The tests stay on loopback, and each Node that they start would spend 50 ms on a company's certificates.
    env: { NODE_EXTRA_CA_CERTS: "" },
    // Most tests wait for a worker or a server, so one fewer than the cores, which is the default, leaves them idle.
    maxWorkers: availableParallelism() + 1,
  },
});
