// A person does the step.
import { z } from "zod";
import type { DriverFactory } from "./driver.ts";
import { readSettings } from "./settings.ts";

const operator: DriverFactory = (settings, context) => {
  readSettings(z.strictObject({}), settings);
  return {
    connect: async () => ({}),
    execute: (command, signal) => context.askOperator(command, signal),
  };
};

export default operator;
