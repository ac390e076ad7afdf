// A live run must see the same files each time that it is replayed, so every answer about one is recorded.
import { Halt } from "../common/limits.ts";
import type { Recording } from "../common/settings.ts";
import type { Host } from "../python/core/index.ts";

let fresh: Recording["answers"] = [];

export function withRecordedFiles(host: Host, { answers, isSealed }: Recording): Host {
  const known = new Map(answers);
  const recorded =
    <Argument, Answer>(method: string, ask: (argument: Argument) => Answer) =>
    (argument: Argument): Answer => {
      const subject = typeof argument === "string" ? argument : JSON.stringify(argument);
      if (subject.startsWith("/<lpdl>/") && !subject.includes("..")) return ask(argument);
      const question = `${method} ${subject}`;
      let answer = known.get(question);
      if (answer === undefined) {
        if (isSealed) throw new Halt("usage", `the protocol needs ${subject}, which the run never looked at`);
        answer = JSON.stringify(ask(argument) ?? null);
        known.set(question, answer);
        fresh.push([question, answer]);
      }
      return JSON.parse(answer) ?? undefined;
    };
  return {
    ...host,
    kindOf: recorded("kindOf", host.kindOf),
    list: recorded("list", host.list),
    readSource: recorded("readSource", host.readSource),
    readData: recorded("readData", host.readData),
    findLabware: recorded("findLabware", host.findLabware),
  };
}

export function takeRecordedAnswers(): Recording["answers"] | undefined {
  const answers = fresh;
  fresh = [];
  return answers.length > 0 ? answers : undefined;
}
