import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import type { Admission } from "./admission.ts";

export function createMetrics(admission: Admission) {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry });
  new Gauge({
    name: "lpdl_uploads_in_progress",
    help: "Uploads that are being read, are waiting or are running.",
    registers,
    collect() {
      this.set(admission.inProgress);
    },
  });
  const requests = new Histogram({
    name: "lpdl_request_duration_seconds",
    help: "The time to answer a request.",
    labelNames: ["method", "route", "status"],
    buckets: [0.005, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 30],
    registers,
  });
  const traces = new Counter({
    name: "lpdl_traces_total",
    help: "Dry runs, by outcome: ok, faulty, cancelled or failed.",
    labelNames: ["outcome"],
    registers,
  });
  return { registry, requests, traces };
}

export type Metrics = ReturnType<typeof createMetrics>;
