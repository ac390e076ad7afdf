import { readFileSync } from "node:fs";
import { brotliDecompressSync } from "node:zlib";
import { distFile } from "./paths.ts";

let codes: Map<string, number> | undefined;

/** For `\N{...}` escapes, which are rare, so the table is read on first use. */
export function characterNamed(name: string): string | undefined {
  codes ??= new Map(JSON.parse(brotliDecompressSync(readFileSync(distFile("character-names.json.br"))).toString()));
  const wanted = name.toUpperCase();
  const ideograph = /^CJK UNIFIED IDEOGRAPH-([\dA-F]{4,5})$/.exec(wanted);
  const code = ideograph ? Number.parseInt(ideograph[1], 16) : codes.get(wanted);
  return code === undefined ? undefined : String.fromCodePoint(code);
}
