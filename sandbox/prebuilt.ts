// What the build has prepared for the worker, in dist/.
import { existsSync, readFileSync } from "node:fs";
import type { IsolatedVm } from "./isolated-vm.ts";
import { distFile } from "./paths.ts";

/** As JSON text; "null" for a plugin that was added or changed since the build. */
export function parsedAtBuild(sha256: string): string {
  const file = distFile(`parsed/${sha256}.json`);
  return /^[0-9a-f]{64}$/.test(sha256) && existsSync(file) ? readFileSync(file, "utf8") : "null";
}

interface GuestPart {
  readonly code: string;
  /** V8's compiled form. Another V8 than the build's rejects it, and compiles the code itself. */
  cache: unknown;
}

const guestParts = new Map<number, GuestPart>();

export function guestPart(ivm: IsolatedVm, number: number): GuestPart {
  if (!Number.isSafeInteger(number)) throw new Error("the guest asked for no part of itself");
  let part = guestParts.get(number);
  if (!part) {
    const [code, cache] = ["js", "cache"].map((ending) => readFileSync(distFile(`guest/${number}.${ending}`)));
    // The build writes ASCII, and this is the quickest way to read it.
    part = { code: code.toString("latin1"), cache: new ivm.ExternalCopy(new Uint8Array(cache).buffer) };
    guestParts.set(number, part);
  }
  return part;
}

let codes: Map<string, number> | undefined;

/** For `\N{...}` escapes, which are rare, so the table and its decompressor are loaded on first use. */
export function characterNamed(name: string): string | undefined {
  const { brotliDecompressSync }: typeof import("node:zlib") = require("node:zlib");
  codes ??= new Map(JSON.parse(brotliDecompressSync(readFileSync(distFile("character-names.json.br"))).toString()));
  const wanted = name.toUpperCase();
  const ideograph = /^CJK UNIFIED IDEOGRAPH-([\dA-F]{4,5})$/.exec(wanted);
  const code = ideograph ? Number.parseInt(ideograph[1], 16) : codes.get(wanted);
  return code === undefined ? undefined : String.fromCodePoint(code);
}
