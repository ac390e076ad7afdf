// gRPC's and SiLA's errors in plain words.
import { type StatusObject, status } from "@grpc/grpc-js";
import { quoted } from "../remote.ts";
import { decode } from "./messages.ts";

interface SilaError {
  validation: { about: string; message: string } | null;
  defined: { about: string; message: string } | null;
  unforeseen: { value: string } | null;
  framework: { type: number; message: string } | null;
}

/** By their numbers. */
const FRAMEWORK_ERRORS = [
  ["refused", "the server does not accept the command now"],
  ["failed", "the server no longer knows this execution of the command"],
  ["unfinished", "the command has not finished"],
  ["refused", "the server rejects the metadata, or misses some"],
  ["refused", "the server allows no metadata here"],
] as const;

export class CallError extends Error {
  constructor(
    /** `refused`: the standard has the server raise it before it acts. `lost`: no answer came. */
    readonly kind: "refused" | "failed" | "unfinished" | "lost",
    message: string,
    /** Of a defined error, fully qualified. */
    readonly identifier?: string,
  ) {
    super(quoted(message));
  }
}

const lastPart = (identifier: string): string => identifier.slice(identifier.lastIndexOf("/") + 1);
const withDetail = (words: string, detail: string): string => (detail ? `${words}: ${detail}` : words);

function silaErrorIn(details: string): CallError | undefined {
  let error: SilaError;
  try {
    error = decode("SiLAError", Buffer.from(details, "base64"));
  } catch {
    return undefined;
  }
  const { validation, defined, unforeseen, framework } = error;
  if (validation)
    return new CallError("refused", withDetail(`the server rejects ${lastPart(validation.about)}`, validation.message));
  if (defined) {
    const words = lastPart(defined.about).replace(/(?<=[a-z])(?=[A-Z])/g, " ");
    return new CallError("failed", withDetail(`the server reports "${words}"`, defined.message), defined.about);
  }
  if (unforeseen) return new CallError("failed", withDetail("the server failed", unforeseen.value));
  if (!framework) return undefined;
  const [kind, words] = FRAMEWORK_ERRORS[framework.type] ?? ["failed", "the server failed"];
  return new CallError(kind, withDetail(words, framework.message));
}

const CONNECTION_HINTS: [RegExp, string][] = [
  [/ECONNREFUSED/, "nothing listens there"],
  [/name resolution failed/i, "no host has that name"],
  [/wrong version number|packet length too long/i, "it does not speak TLS. If that is intended, set 'insecure: true'"],
  [/altname|does not match cert/i, "its certificate is for another name; give that one as 'server_name'"],
  [/has expired/i, "its certificate has expired"],
  [
    /self.signed|unable to (verify|get)/i,
    "its certificate is not trusted; give that certificate, or its issuer's, as 'ca'",
  ],
];

export function callErrorOf({ code, details }: StatusObject, address: string): CallError {
  const silaError = code === status.ABORTED ? silaErrorIn(details) : undefined;
  if (silaError) return silaError;
  if (code === status.DEADLINE_EXCEEDED) return new CallError("lost", `${address} did not answer in time`);
  const isCut = code === status.CANCELLED || (code === status.INTERNAL && /RST_STREAM/.test(details));
  if (code !== status.UNAVAILABLE && !isCut)
    return new CallError("failed", withDetail(`the server answers with gRPC's ${status[code]}`, details));
  const hint = CONNECTION_HINTS.find(([pattern]) => pattern.test(details))?.[1];
  return new CallError(
    "lost",
    `no connection to ${address}: ${hint ?? details.replace(/\.? Resolution note:.*/s, "")}`,
  );
}
