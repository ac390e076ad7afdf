import Fastify, { type FastifyBaseLogger } from "fastify";

export type Log = FastifyBaseLogger;
export type LogLevel = "debug" | "info" | "warn" | "error" | "silent";

/** JSON lines on standard error, from the pino that Fastify brings. */
export const createLog = (level: LogLevel): Log =>
  Fastify({ logger: { level, stream: process.stderr, formatters: { level: (label) => ({ level: label }) } } }).log;
