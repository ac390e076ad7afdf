// The worker's answers to the guest's calls, during one job.
import { MEGABYTE } from "../src/common/limits.ts";
import type { Host } from "../src/python/core/host.ts";
import { VisibleFiles } from "./files.ts";
import { labwareFinder } from "./labware.ts";
import type { HostCall, Job, Reply } from "./messages.ts";
import { awaitReply, send, sendLine } from "./pipes.ts";
import { characterNamed, parsedAtBuild } from "./prebuilt.ts";

/** A signal cannot reach a thread that is running the guest, so the worker of a conversation asks whether to stop. */
const MS_BETWEEN_POLLS = 30;

/** Answers about lpdl's own files, which every job asks for. They are kept briefly, so an edited plugin is still seen. */
const ownAnswers = new Map<string, string>();
const OWN_ANSWERS = { most: 2000, lifeMs: 2000 };
let ownAnswersExpire = 0;

function remembered(method: keyof Host, argument: string, answer: () => string): string {
  // Without `..`, such a path cannot lead to anything of a protocol's.
  const isOwnPath = /^\/<lpdl>\/(library|stdlib-resources)(\/\w[\w.]{0,60}){0,8}$/.test(argument);
  if (
    method === "checkpoint" ||
    method === "ask" ||
    !(isOwnPath || (method === "parsedAtBuild" && argument.length === 64))
  )
    return answer();
  if (performance.now() > ownAnswersExpire || ownAnswers.size >= OWN_ANSWERS.most) {
    ownAnswers.clear();
    ownAnswersExpire = performance.now() + OWN_ANSWERS.lifeMs;
  }
  const key = `${method} ${argument}`;
  const text = ownAnswers.get(key) ?? answer();
  ownAnswers.set(key, text);
  return text;
}

export function forward(progress: string): void {
  if (progress.includes("\n")) throw new Error("the guest sent more than one line");
  sendLine(`{"progress":${progress}}`);
}

export class Answerer {
  private readonly files: VisibleFiles;
  private findLabware: Host["findLabware"];
  /** The isolate's own timeout does not count the time spent out here. */
  private deadline = 0;
  private nextPoll = 0;
  /** What the guest hands on leaves its heap, but fills the caller's. */
  private handedOn = 0;

  constructor(
    private readonly job: Job,
    private readonly passesMemoryLimit: (wanted: number) => boolean,
  ) {
    this.files = new VisibleFiles(job);
    this.findLabware = labwareFinder(job);
    this.startLimits();
  }

  readonly answer: HostCall = (...request) =>
    remembered(request[0], String(request[1]), () =>
      request[0] === "parsedAtBuild" ? parsedAtBuild(request[1]) : JSON.stringify(this.valueFor(...request) ?? null),
    );

  /** For a session, between whose cells people add labware to their folder. */
  startRequest(): void {
    this.findLabware = labwareFinder(this.job);
    this.startLimits();
  }

  private startLimits(): void {
    const now = performance.now();
    [this.deadline, this.nextPoll, this.handedOn] = [now + this.job.limits.time * 1000, now + MS_BETWEEN_POLLS, 0];
  }

  private valueFor(...[method, argument, progress]: Parameters<HostCall>): unknown {
    switch (method) {
      case "checkpoint":
        this.handedOn += String(progress).length;
        forward(String(progress));
        return this.checkpoint(Number(argument));
      case "ask":
        forward(String(progress));
        return this.job.isConversation ? this.ask(argument) : undefined;
      case "characterNamed":
        return characterNamed(String(argument));
      case "findLabware":
        return this.findLabware(JSON.parse(argument));
      case "kindOf":
      case "list":
      case "classesIn":
      case "readSource":
      case "readData":
        return this.files[method](String(argument));
    }
  }

  private checkpoint(wanted: number): "time" | "memory" | "interrupt" | undefined {
    if (performance.now() > this.deadline) return "time";
    if (this.handedOn > this.job.limits.memory * MEGABYTE || this.passesMemoryLimit(wanted)) return "memory";
    return this.job.isConversation && this.isInterrupted() ? "interrupt" : undefined;
  }

  private isInterrupted(): boolean {
    const askedAt = performance.now();
    if (askedAt < this.nextPoll) return false;
    send({ poll: true });
    const { isInterrupted = false } = awaitReply();
    this.deadline += performance.now() - askedAt;
    this.nextPoll = performance.now() + MS_BETWEEN_POLLS;
    return isInterrupted;
  }

  private ask(question: string): Reply {
    send({ question: JSON.parse(question) });
    const reply = awaitReply();
    this.startLimits();
    return reply;
  }
}
