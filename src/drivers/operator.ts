// A person does the step.
import { z } from "zod";
import type { DriverFactory } from "./driver.ts";
import { readSettings } from "./settings.ts";

export const SETTINGS = z.strictObject({});

const operator: DriverFactory = (settings, context) => {
  readSettings(SETTINGS, settings);
  return {
    connect: async () => ({}),
    execute: (command, signal) => context.askOperator(command, signal),
  };
};

export default operator;
