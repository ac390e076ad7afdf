import { join } from "node:path";

/** Every bundle lies directly in dist/, as this file does in sandbox/. */
export const PACKAGE_FOLDER = join(import.meta.dirname, "..");

export const distFile = (name: string): string => join(PACKAGE_FOLDER, "dist", name);

/** Protocols see POSIX paths on every system: `C:\lab` is `/C:/lab`. */
export const toGuestPath = (path: string): string =>
  process.platform === "win32" ? `/${path.replaceAll("\\", "/")}` : path;

export const toNativePath = (path: string): string => (process.platform === "win32" ? path.slice(1) : path);
