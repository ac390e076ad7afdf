// Zips, as every system makes them. They are unpacked in memory; no name in one ever reaches the disk.

import { isUtf8 } from "node:buffer";
import { crc32 } from "node:zlib";
import { type Entry, fromBufferPromise, getFileNameLowLevel, type ZipFile } from "yauzl";
import { messageOf } from "../common/errors.ts";
import { quoted } from "../common/quoted.ts";
import { Refusal } from "./errors.ts";
import { faultInPath, isClutter, tidyPath, type UploadedFiles } from "./uploaded-files.ts";

const UTF8_FLAG = 0x800;
const UNIX_TYPE = { mask: 0o170000, link: 0o120000 };
/** Folders and clutter do not count as files, but reading past them takes time too. */
const ENTRIES_FOR_EACH_FILE = 20;

/** macOS writes UTF-8 without saying so. */
function nameOf({ generalPurposeBitFlag, fileNameRaw, extraFields }: Entry): string {
  return getFileNameLowLevel(
    generalPurposeBitFlag | (isUtf8(fileNameRaw) ? UTF8_FLAG : 0),
    fileNameRaw,
    extraFields,
    true,
  );
}

function faultInEntry(entry: Entry): string | undefined {
  if (((entry.externalFileAttributes >>> 16) & UNIX_TYPE.mask) === UNIX_TYPE.link) return "is a link";
  if (entry.isEncrypted()) return "needs a password";
  return undefined;
}

/** The folders around everything. A package is not one of them, since its name is needed to import it. */
function wrapperOf(paths: string[]): string {
  let wrapper = "";
  for (const folder of paths[0]?.split("/").slice(0, -1) ?? []) {
    const deeper = `${wrapper}${folder}/`;
    if (!paths.every((path) => path.startsWith(deeper) && path !== `${deeper}__init__.py`)) break;
    wrapper = deeper;
  }
  return wrapper;
}

async function listFiles(zip: ZipFile, upload: UploadedFiles): Promise<[string, Entry][]> {
  if (zip.entryCount > upload.limits.files * ENTRIES_FOR_EACH_FILE)
    throw new Refusal(
      "too-large",
      `the zip has ${zip.entryCount} entries; the server takes ${upload.limits.files} files`,
    );
  const listed: [string, Entry][] = [];
  for await (const entry of zip.eachEntry()) {
    const name = nameOf(entry);
    const fault = faultInPath(name) ?? faultInEntry(entry);
    if (fault) throw new Error(`${quoted(name)} ${fault}`);
    const path = tidyPath(name);
    if (/[\\/]$/.test(name) || path === "" || isClutter(path)) continue;
    upload.makeRoom(entry.uncompressedSize);
    listed.push([path, entry]);
  }
  return listed;
}

/** yauzl stops an entry that grows past the size that it claimed, but leaves the checksum to us. */
async function contentOf(zip: ZipFile, path: string, entry: Entry): Promise<Buffer> {
  try {
    const chunks: Buffer[] = [];
    for await (const chunk of await zip.openReadStreamPromise(entry)) chunks.push(chunk);
    const content = Buffer.concat(chunks);
    if (crc32(content) !== entry.crc32) throw new Error("its checksum is wrong");
    return content;
  } catch (error) {
    throw new Error(`${quoted(path)} cannot be read (${messageOf(error)})`);
  }
}

export async function unpack(name: string, bytes: Buffer, upload: UploadedFiles): Promise<void> {
  try {
    const zip = await fromBufferPromise(bytes, { lazyEntries: true, decodeStrings: false }).catch(() => {
      throw new Error("it is not a zip, or is cut short");
    });
    const listed = await listFiles(zip, upload);
    const paths = listed.map(([path]) => path);
    const wrapper = wrapperOf(paths);
    if (wrapper) upload.wrappers.push(wrapper);
    // Zipping a package's contents instead of its folder leaves its name only on the zip.
    const packageFolder = paths.includes("__init__.py") ? `${name.slice(0, -".zip".length)}/` : "";
    for (const [path, entry] of listed) {
      upload.hold(entry.uncompressedSize);
      upload.add(packageFolder + path.slice(wrapper.length), await contentOf(zip, path, entry));
    }
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal("bad-archive", `${name} is refused: ${messageOf(error)}`);
  }
}
