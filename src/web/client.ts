// The server's routes, as the page uses them.

import type { Diagnostic } from "../common/diagnostic.ts";
import type { Plan } from "../plan/plan.ts";
import type {
  ErrorAnswer,
  ErrorCode,
  Protocol,
  SampleList,
  ServerInfo,
  TraceFormat,
  TracePage,
} from "../server/api.ts";
import type { Trace } from "../trace/trace.ts";
import { recall } from "./preferences.ts";
import type { Files, Project } from "./project/project.ts";

export class Refusal extends Error {
  constructor(
    readonly code: ErrorCode | "offline",
    message: string,
    readonly diagnostics: Diagnostic[] = [],
  ) {
    super(message);
  }
}

/** Sent on the window when the server does not take our token. */
export const LOCKED_OUT = "lpdl-locked-out";

/** `candidate` is a token to try in place of ours. */
export async function request(route: string, init: RequestInit = {}, candidate?: string): Promise<Response> {
  // A header holds only Latin-1, so a token with anything else in it is a wrong one.
  const token = (candidate ?? recall("token") ?? "").replace(/[^ -~]/g, "?");
  const response = await fetch(`v1/${route}`, { ...init, headers: { authorization: `Bearer ${token}` } }).catch(() => {
    throw new Refusal("offline", "The server does not answer. Is lpdl serve still running?");
  });
  if (response.ok) return response;
  if (response.status === 401 && candidate === undefined) dispatchEvent(new Event(LOCKED_OUT));
  const answer: Partial<ErrorAnswer> | null = await response.json().catch(() => null);
  const { code = "internal", message = `The server answered with status ${response.status}.` } = answer?.error ?? {};
  throw new Refusal(code, message, answer?.error?.diagnostics);
}

export const json = async <Answer>(route: string, init?: RequestInit): Promise<Answer> =>
  (await request(route, init)).json();

export function upload(files: Files, options: Project["options"], signal?: AbortSignal): RequestInit {
  const body = new FormData();
  body.append("options", JSON.stringify(options));
  for (const [path, bytes] of files) body.append("file", new Blob([bytes]), path);
  return { method: "POST", body, signal };
}

const stored = (id: string): string => `traces/${encodeURIComponent(id)}`;

export const fetchServerInfo = () => json<ServerInfo>("server");
export const fetchSamples = () => json<SampleList>("samples");
export const fetchSample = (name: string) => json<Protocol>(`samples/${encodeURIComponent(name)}`);
export const fetchTraces = (after?: number) =>
  json<TracePage>(`traces?limit=15${after === undefined ? "" : `&after=${after}`}`);
export const fetchTrace = (id: string) => json<Trace>(stored(id));
export const fetchProtocol = (id: string) => json<Protocol>(`${stored(id)}/protocol`);
export const deleteTrace = (id: string) => request(stored(id), { method: "DELETE" });
export const unpack = (files: Files) => json<Protocol>("unpack", upload(files, {}));

/** Undefined if the server does not take that token. */
export async function serverInfoWith(candidate: string): Promise<ServerInfo | undefined> {
  try {
    return await (await request("server", {}, candidate)).json();
  } catch (error) {
    if (error instanceof Refusal && error.code === "unauthorized") return undefined;
    throw error;
  }
}

export const fetchPlan = ({ files, options }: Project, signal: AbortSignal) =>
  json<Plan>("plans", upload(files, options, signal));

export interface DryRun {
  readonly project: Project;
  readonly trace: Trace;
  /** Present where the server has stored it. */
  readonly id: string | undefined;
  /** About the lab file's drivers. They are not stored, so a reopened trace has none. */
  readonly labWarnings?: Diagnostic[];
}

export async function dryRun(project: Project, store: boolean, signal: AbortSignal): Promise<DryRun> {
  const response = await request(`traces?store=${store}`, upload(project.files, project.options, signal));
  const id = response.headers.get("location")?.split("/").at(-1);
  const labWarnings = JSON.parse(response.headers.get("lpdl-lab-warnings") ?? "[]");
  return { project, trace: await response.json(), id, labWarnings };
}

export async function renderRun({ project, id }: DryRun, format: TraceFormat): Promise<Blob> {
  const response = id
    ? request(`${stored(id)}?format=${format}`)
    : request(`traces?store=false&format=${format}`, upload(project.files, project.options));
  return (await response).blob();
}
