// A serial port, as the lab file describes it, that delivers lines of text.
import { existsSync, realpathSync } from "node:fs";
import { resolve } from "node:path";
import { isatty } from "node:tty";
import type { SerialPort } from "serialport";
import { z } from "zod";
import { DeviceFault } from "../../driver.ts";

interface Usual {
  baud_rate?: number;
  data_bits?: 7 | 8;
  parity?: "none" | "even";
  gap?: number;
}

/** The settings that every serial driver has, with the values that are usual for its instrument. */
export const portSettings = ({ baud_rate = 9600, data_bits = 8, parity = "none", gap = 0 }: Usual = {}) =>
  z.strictObject({
    port: z.string().min(1),
    baud_rate: z.int().positive().default(baud_rate),
    data_bits: z.literal([5, 6, 7, 8]).default(data_bits),
    parity: z.enum(["none", "even", "odd"]).default(parity),
    stop_bits: z.literal([1, 2]).default(1),
    flow_control: z.enum(["none", "rts-cts", "xon-xoff"]).default("none"),
    timeout: z.number().positive().max(3600).default(3),
    gap: z.number().min(0).max(60).default(gap),
  });

export type PortSettings = z.output<ReturnType<typeof portSettings>>;

/** Links are followed, so that two names of one port are one address. */
export function addressOf(port: string, folder: string): string {
  if (/^COM\d+$/i.test(port)) return port.toUpperCase();
  const path = resolve(folder, port);
  return existsSync(path) ? realpathSync(path) : path;
}

const LONGEST_LINE = 4096;
const HANG_UP_CHECK_MS = 200;
/** Bytes that are not text, at either end of a line. Next to a number they stay, since one may have been a digit. */
const NOISE = /^[^ -~]+(?![^ -~]|[\d.+-])|(?<![^ -~]|[\d.+-])[^ -~]+$/g;

export interface Listener {
  hear(line: string): void;
  lose(): void;
}

function whyNotOpen({ message }: Error): string {
  if (/cannot lock|access denied|busy/i.test(message)) return "another program has it open";
  if (/no such file|not found/i.test(message)) return "there is no such port. Is the instrument plugged in?";
  if (/permission denied/i.test(message)) return "this user may not use it. On Linux, join the group that owns it";
  return message.replace(/^Error:? /, "");
}

/** serialport reads for ever from a line that hangs up just before a read. Such a line is no longer a terminal. */
function closeOnHangUp(stream: SerialPort): void {
  const descriptor = stream.port?.fd;
  if (process.platform === "win32" || typeof descriptor !== "number") return;
  const check = (): void => {
    if (stream.isOpen && !isatty(descriptor)) stream.close();
  };
  const watch = setInterval(check, HANG_UP_CHECK_MS).unref();
  stream.on("close", () => clearInterval(watch));
}

export class Port {
  /** What has come since the last line ended. */
  partial = "";

  private constructor(
    private readonly stream: SerialPort,
    listener: Listener,
    ending: string,
  ) {
    closeOnHangUp(stream);
    stream.on("close", () => listener.lose());
    stream.on("error", () => listener.lose());
    stream.on("data", (bytes: Buffer) => {
      const lines = (this.partial + bytes.toString("latin1")).split(ending).flatMap((part) => part.split(/[\r\n]/));
      // What is kept of an endless line is still too long, and so is dropped when it ends.
      this.partial = (lines.pop() ?? "").slice(-LONGEST_LINE - 1);
      for (const line of lines) {
        const text = line.length > LONGEST_LINE ? "" : line.trim().replace(NOISE, "").trim();
        if (text) listener.hear(text);
      }
    });
  }

  /** CR and LF always end a line; `ending` does too. */
  static async open(path: string, settings: PortSettings, listener: Listener, ending = "\n"): Promise<Port> {
    const { SerialPort } = await import("serialport");
    const stream = new SerialPort({
      path,
      baudRate: settings.baud_rate,
      dataBits: settings.data_bits,
      parity: settings.parity,
      stopBits: settings.stop_bits,
      rtscts: settings.flow_control === "rts-cts",
      xon: settings.flow_control === "xon-xoff",
      xoff: settings.flow_control === "xon-xoff",
      lock: true,
      autoOpen: false,
    });
    const error = await new Promise<Error | null>((done) => stream.open(done));
    if (error) throw new DeviceFault(`cannot open ${settings.port}: ${whyNotOpen(error)}`, "none");
    return new Port(stream, listener, ending);
  }

  get isOpen(): boolean {
    return this.stream.isOpen;
  }

  write(text: string, written?: () => void): void {
    this.stream.write(text, "latin1", (error) => error || written?.());
  }

  async close(): Promise<void> {
    if (this.stream.isOpen) await new Promise((done) => this.stream.close(done));
  }
}
