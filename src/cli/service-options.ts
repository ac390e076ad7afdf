// Flags that the server and its workers share.
import { InvalidArgumentError, Option } from "commander";

export const wholeNumberWithin =
  (least: number, most: number) =>
  (text: string): number => {
    if (!/^\d+$/.test(text) || Number(text) < least || Number(text) > most)
      throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
    return Number(text);
  };

export const workersOption = (): Option =>
  new Option("--workers <n>", "protocols to run at once (default: 2 more than there are cores)").argParser(
    wholeNumberWithin(1, 1024),
  );

export const redisOption = (description: string): Option => new Option("--redis <url>", description).env("LPDL_REDIS");

export const logLevelOption = (): Option =>
  new Option("--log-level <level>", "what to log on standard error")
    .choices(["debug", "info", "warn", "error", "silent"])
    .default("info");
