// From the bytes of a lab file to a lab: our own layout, or pythonLab's platform_config.yaml.
import { UndecodableText } from "../common/decode-text.ts";
import { fileError } from "../common/diagnostic.ts";
import { MEGABYTE } from "../common/limits.ts";
import { didYouMean } from "../common/nearest-name.ts";
import { readDevice, readValue, TEXT } from "./device.ts";
import { type Entry, LabDocument, plainText, TooLarge } from "./document.ts";
import type { LabDevice, LabFile, LabResult } from "./lab-file.ts";

export const LARGEST_LAB_FILE = MEGABYTE;
export const TOP_KEYS = ["devices", "description", "sila_servers", "pythonlab_translation", "$schema"] as const;

const DEVICES = "a mapping from names to devices";

function readDevices(document: LabDocument, fields: Partial<Record<(typeof TOP_KEYS)[number], Entry>>): LabDevice[] {
  const entriesOf = (entry: Entry | undefined, wanted: string) =>
    entry ? document.entries(entry, wanted) : new Map<string, Entry>();
  const devices = new Map<string, LabDevice>();
  const add = (entry: Entry, type?: string): void => {
    const line = devices.get(entry.name)?.at.line;
    if (line) document.report(entry.key, `there is already a device named '${entry.name}', on line ${line}`);
    else devices.set(entry.name, readDevice(document, entry, type));
  };
  for (const entry of entriesOf(fields.devices, DEVICES).values()) add(entry);
  const categories = entriesOf(fields.sila_servers, "a mapping from categories to their devices");
  const classes = entriesOf(fields.pythonlab_translation, "a mapping from categories to class names");
  // Labs keep translations for categories that they have no device of, so only a near miss is a fault.
  const spare = [...classes.keys()].filter((name) => !categories.has(name));
  for (const [name, category] of categories) {
    const hint = classes.has(name) ? "" : didYouMean(name, spare.slice(0, 100));
    if (hint) document.report(category.key, `pythonlab_translation has no category '${name}'${hint}`);
    const type = readValue(document, classes.get(name), TEXT);
    for (const entry of entriesOf(category, DEVICES).values()) add(entry, type);
  }
  return [...devices.values()];
}

function readLab(document: LabDocument, file: string): LabFile {
  const fields = document.fields(document.root, "a lab file", TOP_KEYS);
  const devices = readDevices(document, fields);
  if (devices.length === 0 && document.diagnostics.length === 0)
    document.report(fields.devices?.key, "this lab has no devices; list them under 'devices'");
  const lines = fields.description && (document.items(fields.description) ?? [fields.description]);
  const description = lines?.map((line) => String(document.scalar(line) ?? "")).join("\n");
  return { file, ...(description && { description }), devices };
}

const tooLarge = (file: string): LabResult => ({
  diagnostics: [
    fileError("lab", file, "a lab file may have 1 MB, and 50 levels, also once its aliases are written out"),
  ],
});

/** Reads YAML or JSON, in any encoding that `decodeText` knows. `file` is only for showing places. */
export function parseLabFile(file: string, content: Uint8Array | string): LabResult {
  if (content.length > LARGEST_LAB_FILE) return tooLarge(file);
  try {
    const document = new LabDocument(file, plainText(content));
    const { diagnostics } = document;
    const lab = diagnostics.length === 0 ? readLab(document, file) : undefined;
    diagnostics.sort((a, b) => a.at.line - b.at.line || a.at.column - b.at.column);
    return diagnostics.length === 0 ? { lab, diagnostics } : { diagnostics };
  } catch (error) {
    if (error instanceof UndecodableText) return { diagnostics: [fileError("lab", file, error.message)] };
    // The parser runs out of stack on brackets that are nested thousands deep.
    if (error instanceof TooLarge || error instanceof RangeError) return tooLarge(file);
    throw error;
  }
}
