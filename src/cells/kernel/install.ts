// Tells Jupyter how to start the kernel.

import { mkdirSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { fileFaultOf } from "../../common/errors.ts";
import { SessionError } from "../options.ts";

export interface KernelSpec {
  name: string;
  displayName: string;
  /** Without it, the kernel is installed for the user. */
  prefix?: string;
  /** With `{connection_file}` among them. */
  argv: string[];
}

/** Where Jupyter looks for a user's own data. */
function userDataFolder(): string {
  const { JUPYTER_DATA_DIR, APPDATA, XDG_DATA_HOME } = process.env;
  if (JUPYTER_DATA_DIR) return JUPYTER_DATA_DIR;
  if (process.platform === "darwin") return join(homedir(), "Library", "Jupyter");
  if (process.platform === "win32") return APPDATA ? join(APPDATA, "jupyter") : join(homedir(), ".jupyter", "data");
  return join(XDG_DATA_HOME || join(homedir(), ".local", "share"), "jupyter");
}

/** Returns the kernel's folder. */
export function installKernel({ name, displayName, prefix, argv }: KernelSpec): string {
  if (!/^[a-z0-9][\w.-]*$/i.test(name))
    throw new SessionError(`--name ${name}: a kernel's name has only letters, digits, '.', '_' and '-'`);
  const data = prefix === undefined ? userDataFolder() : join(prefix, "share", "jupyter");
  const folder = resolve(data, "kernels", name.toLowerCase());
  const spec = {
    argv,
    display_name: displayName,
    language: "python",
    interrupt_mode: "message",
    metadata: { debugger: false },
  };
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, "kernel.json"), `${JSON.stringify(spec, null, 2)}\n`);
  } catch (error) {
    throw new SessionError(`cannot install the kernel in ${folder}: ${fileFaultOf(error)}`);
  }
  return folder;
}
