// The file in which Jupyter tells a kernel where to listen and how to sign.

import { getHashes } from "node:crypto";
import { readFile } from "node:fs/promises";
import { z } from "zod";
import { decodeText } from "../../common/decode-text.ts";
import { fileFaultOf } from "../../common/errors.ts";
import { SessionError } from "../options.ts";

const port = z.int().min(1).max(65_535);

const connectionSchema = z.object({
  transport: z.enum(["tcp", "ipc"]).default("tcp"),
  ip: z.string().min(1).default("127.0.0.1"),
  shell_port: port,
  iopub_port: port,
  stdin_port: port,
  control_port: port,
  hb_port: port,
  key: z.string(),
  signature_scheme: z
    .string()
    .default("hmac-sha256")
    .refine((scheme) => getHashes().some((hash) => scheme === `hmac-${hash}`), "expected a scheme such as hmac-sha256"),
});

export type Connection = z.infer<typeof connectionSchema>;
export type Channel = "shell" | "iopub" | "stdin" | "control" | "hb";

export const addressOf = (connection: Connection, channel: Channel): string => {
  const { transport, ip, [`${channel}_port` as const]: number } = connection;
  return transport === "ipc" ? `ipc://${ip}-${number}` : `tcp://${ip === "localhost" ? "127.0.0.1" : ip}:${number}`;
};

export async function readConnection(file: string): Promise<Connection> {
  const refusal = (cause: string) => new SessionError(`cannot use the connection file ${file}: ${cause}`);
  let written: unknown;
  try {
    written = JSON.parse(decodeText(await readFile(file)));
  } catch (error) {
    // The parser's message would quote the file, and so perhaps the key.
    throw refusal(error instanceof SyntaxError ? "it is not JSON" : fileFaultOf(error));
  }
  const { data, error } = connectionSchema.safeParse(written);
  if (data) return data;
  const [{ path, message }] = error.issues;
  throw refusal([...path, message].join(": "));
}
