// Flags of the commands that deal with runs.
import { homedir } from "node:os";
import { join } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { Answer } from "../../run/events.ts";
import { parseAnswer } from "../../run/typed-answer.ts";
import { formatOption } from "../options.ts";

export interface RunFlags {
  format: "text" | "json";
  store: string;
  ask?: true;
  answer?: Record<string, Answer>;
}

export const storeOption = (description: string): Option =>
  new Option("--store <folder>", description).env("LPDL_STORE").default(join(homedir(), ".lpdl"), "~/.lpdl");

function addAnswer(text: string, earlier: Record<string, Answer> = {}): Record<string, Answer> {
  const [, subject, answer] = /^(.+?)=((?:[a-z]+)(?:[:\s].*)?)$/is.exec(text) ?? [];
  if (!subject)
    throw new InvalidArgumentError("Write it as SUBJECT=ANSWER, such as plate_1@3=done or plate_1@4=done:0.42.");
  try {
    return { ...earlier, [subject]: parseAnswer(answer) };
  } catch (error) {
    throw new InvalidArgumentError(`${(error as Error).message}.`);
  }
}

export const answerOption = (description: string): Option =>
  new Option("--answer <subject=answer>", `${description} (repeatable)`).argParser(addAnswer);

export const addRunOptions = (command: Command): Command =>
  command
    .addOption(storeOption("where the journal is kept"))
    .addOption(formatOption(["text", "json"]))
    .option("--ask", "take answers from standard input, even if it is no terminal")
    .addOption(answerOption("answer a question beforehand"));
