// From a multipart request to files and options.

import type { Multipart } from "@fastify/multipart";
import type { FastifyRequest } from "fastify";
import { decodeText } from "../common/decode-text.ts";
import { messageOf } from "../common/errors.ts";
import { MEGABYTE } from "../common/limits.ts";
import { didYouMean } from "../common/nearest-name.ts";
import { quoted } from "../common/quoted.ts";
import { FILE_OPTIONS, type UploadOptions, uploadOptionsSchema } from "./api.ts";
import { unpack } from "./archive.ts";
import { Refusal, validated } from "./errors.ts";
import { type Files, faultInPath, isClutter, tidyPath, UploadedFiles, type UploadLimits } from "./uploaded-files.ts";

export interface Upload {
  files: Files;
  options: UploadOptions;
}

const HOW_TO_UPLOAD = "Send each file in a part named file, as curl -F file=@protocol.py does";

const tooLarge = ({ size }: UploadLimits): Refusal =>
  new Refusal("too-large", `the upload is larger than ${size} MB, the server's --max-upload`);

function parseOptions(bytes: Buffer): UploadOptions {
  let value: unknown;
  try {
    value = JSON.parse(decodeText(bytes));
  } catch (error) {
    throw new Refusal("bad-request", `options is not JSON: ${messageOf(error)}`);
  }
  return validated(uploadOptionsSchema, value, "options");
}

async function addFile(written: string, content: Buffer, upload: UploadedFiles): Promise<void> {
  const path = tidyPath(written);
  const fault = path === "" ? "is no file name" : faultInPath(written);
  if (fault) throw new Refusal("bad-request", `${quoted(written)} ${fault}`);
  if (isClutter(path)) return;
  // A zip inside a folder is one of the protocol's data files.
  if (/^[^/]+\.zip$/i.test(path)) return unpack(path, content, upload);
  upload.makeRoom(content.length);
  upload.add(path, content);
}

async function readParts(request: FastifyRequest, upload: UploadedFiles): Promise<UploadOptions> {
  const most = upload.limits.size * MEGABYTE;
  let received = 0;
  const contentOf = async (part: Multipart): Promise<Buffer> => {
    const chunks: Buffer[] = [];
    // No part is taken for a field, so that all are bytes and all are counted.
    for await (const chunk of part.type === "file" ? part.file : []) {
      received += chunk.length;
      if (received > most) throw tooLarge(upload.limits);
      upload.hold(chunk.length);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  };
  let options: UploadOptions | undefined;
  const limits = { fileSize: Infinity, parts: Infinity };
  for await (const part of request.parts({ preservePath: true, isPartAFile: () => true, limits })) {
    if (part.fieldname === "options") {
      if (options) throw new Refusal("bad-request", "the upload has two options parts");
      options = parseOptions(await contentOf(part));
    } else if (part.fieldname !== "file") {
      const advice = 'Options go in one part as JSON, such as options={"process":"Assay"}';
      throw new Refusal("bad-request", `a part is named ${quoted(part.fieldname ?? "")}. ${HOW_TO_UPLOAD}. ${advice}`);
    } else if (part.type === "file" && part.filename) await addFile(part.filename, await contentOf(part), upload);
    else throw new Refusal("bad-request", `a file part has no file name. ${HOW_TO_UPLOAD}`);
  }
  return options ?? {};
}

function withUploadedPaths(options: UploadOptions, upload: UploadedFiles): UploadOptions {
  const located = { ...options };
  for (const option of ["roots", "labware"] as const)
    located[option] &&= located[option].map((folder) => upload.locate(folder));
  for (const option of FILE_OPTIONS) {
    const written = options[option];
    if (written === undefined) continue;
    const path = upload.locate(written);
    const paths = [...upload.files.keys()];
    if (!upload.files.has(path)) {
      const hint = didYouMean(paths.find((known) => known.endsWith(`/${path}`)) ?? path, paths);
      throw new Refusal("bad-request", `options.${option}: the upload has no file ${quoted(written)}${hint}`);
    }
    located[option] = path;
  }
  return located;
}

export async function readUpload(
  request: FastifyRequest,
  limits: UploadLimits,
  hold: (bytes: number) => void,
): Promise<Upload> {
  if (!request.isMultipart())
    throw new Refusal("not-multipart", `the body is not multipart/form-data. ${HOW_TO_UPLOAD}`);
  if (Number(request.headers["content-length"]) > limits.size * MEGABYTE) throw tooLarge(limits);
  const upload = new UploadedFiles(limits, hold);
  try {
    const options = await readParts(request, upload);
    if (upload.files.size === 0) throw new Refusal("no-protocol", `the upload has no files. ${HOW_TO_UPLOAD}`);
    return { files: upload.files, options: withUploadedPaths(options, upload) };
  } catch (error) {
    // Many clients read no answer until they have sent everything.
    request.raw.unpipe().resume();
    throw error instanceof Refusal ? error : new Refusal("bad-request", `the upload is malformed: ${messageOf(error)}`);
  }
}
