// Who may ask: the token, and the Host and Origin checks that keep other sites' pages out.

import { createHash, timingSafeEqual } from "node:crypto";
import { isIP } from "node:net";
import { hostname } from "node:os";
import type { FastifyRequest } from "fastify";
import { quoted } from "../common/quoted.ts";
import { Refusal, StartError } from "./errors.ts";

declare module "fastify" {
  interface FastifyContextConfig {
    /** Needs no token. */
    isPublic?: boolean;
    /** Needs the run token, and a lab. */
    isForRuns?: boolean;
  }
  interface FastifyRequest {
    hasRunToken: boolean;
  }
}

export interface Access {
  token: string;
  /** Allows runs, and all that `token` allows. */
  runToken?: string;
  /** The lab file that runs use. Without one there are none. */
  lab?: string;
  /** The address that the server listens on. */
  host: string;
  allowedHosts: string[];
}

export const isLoopback = (name: string): boolean => /^(localhost|127(\.\d+){3}|::1|\[::1\])$/.test(name);

/** Of equal length whatever the text, as comparing in constant time needs. */
const digest = (text: string): Buffer => createHash("sha256").update(text).digest();

const parsed = (url: string): URL | undefined => (URL.canParse(url) ? new URL(url) : undefined);

/** Throws `StartError`. */
export function checkTokens({ token, runToken }: Access): void {
  for (const [name, value] of Object.entries({ LPDL_TOKEN: token, LPDL_RUN_TOKEN: runToken }))
    if (value !== undefined && !/^[\x21-\x7e]+$/.test(value))
      throw new StartError(`${name} must be ASCII with no spaces, since it travels in a header`);
  if (token === runToken)
    throw new StartError("LPDL_RUN_TOKEN must differ from LPDL_TOKEN, or whoever may dry-run could move instruments");
}

export function guardFor({ token, runToken, lab, host, allowedHosts }: Access): (request: FastifyRequest) => void {
  const matches = (given: string, expected?: string): boolean =>
    expected !== undefined && timingSafeEqual(digest(given), digest(expected));
  const allowed = new Set(allowedHosts.map((name) => parsed(`http://${name}`)?.hostname));
  // Another site can point a name of its own at this machine, but cannot make a browser send a bare address.
  const isThisMachine = (name: string): boolean =>
    isLoopback(name) ||
    (!isLoopback(host) && (name.startsWith("[") || isIP(name) > 0 || [host, hostname().toLowerCase()].includes(name)));

  return (request) => {
    const { headers, routeOptions } = request;
    const target = parsed(`http://${headers.host ?? ""}`);
    if (!target || !(isThisMachine(target.hostname) || allowed.has(target.hostname))) {
      const advice = "If that is its name, start it with --allow-host";
      throw new Refusal("forbidden", `this server does not answer to ${quoted(headers.host ?? "")}. ${advice}`);
    }
    if (headers.origin !== undefined) {
      const origin = parsed(headers.origin);
      if (!origin || !(origin.host === target.host || allowed.has(origin.hostname)))
        throw new Refusal("forbidden", `pages from ${quoted(headers.origin)} may not use this server`);
    }
    if (routeOptions.config.isPublic) return;
    const given = /^Bearer +(\S+)$/i.exec(headers.authorization ?? "")?.[1];
    if (given === undefined)
      throw new Refusal("unauthorized", "send the server's token in the header Authorization: Bearer TOKEN");
    request.hasRunToken = matches(given, runToken);
    if (!matches(given, token) && !request.hasRunToken)
      throw new Refusal("unauthorized", "that is not this server's token");
    if (!routeOptions.config.isForRuns) return;
    if (lab === undefined) throw new Refusal("no-lab", "this server does only dry runs. For runs, start it with --lab");
    if (!request.hasRunToken)
      throw new Refusal("forbidden", "this token is only for dry runs. Runs need the server's run token");
  };
}
