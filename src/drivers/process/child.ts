// Starting and ending the program, so that it survives Ctrl-C and does not survive us.
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";

/** How long a program has to end by itself once its input is closed. */
export const GRACE_MS = 2000;

/** Runs beside the program, whose input it cannot rely on: a program that hangs never reads the end of it. */
const GUARD = `
const [target, grace] = process.argv.slice(1).map(Number);
const signal = (name) => { try { process.kill(target, name); } catch { process.exit(); } };
process.stdin.resume().on("close", () => {
  setInterval(signal, 50, 0);
  setTimeout(() => { signal("SIGKILL"); process.exit(); }, grace);
});`;

export interface Launch {
  command: string[];
  folder: string;
  env: Record<string, string>;
}

/** The program with all that it started, where the system has groups. */
const targetOf = (pid: number): number => (process.platform === "win32" ? pid : -pid);

export function kill({ pid }: ChildProcessWithoutNullStreams): void {
  try {
    if (pid !== undefined) process.kill(targetOf(pid), "SIGKILL");
  } catch {
    // It has ended already.
  }
}

export async function startChild({ command, folder, env }: Launch): Promise<ChildProcessWithoutNullStreams> {
  const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^LPDL_/i.test(name)));
  // Detached, because Ctrl-C goes to the terminal's whole group, and the program has yet to make its device safe.
  const apart = { detached: true, windowsHide: true };
  const child = spawn(command[0], command.slice(1), { ...apart, cwd: folder, env: { ...inherited, ...env } });
  if (child.pid !== undefined) {
    const guard = spawn(process.execPath, ["-e", GUARD, "--", String(targetOf(child.pid)), String(GRACE_MS)], {
      ...apart,
      env: { ...inherited, NODE_OPTIONS: "" },
      stdio: ["pipe", "ignore", "ignore"],
    });
    guard.on("error", () => kill(child));
    child.once("exit", () => {
      kill(child);
      guard.kill("SIGKILL");
    });
  }
  await once(child, "spawn");
  return child;
}
