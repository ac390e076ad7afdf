// Drives a kernel through front_end.py.
import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";

export interface Heard {
  channel: string;
  type: string;
  parent: string;
  content: Record<string, unknown>;
}

export class FrontEnd {
  readonly heard: Heard[] = [];
  errorOutput = "";
  private readonly child;
  private readonly news = new EventEmitter();
  private hasEnded = false;
  private count = 0;

  /** The kernel must be installed with `folder` as the prefix. */
  constructor(folder: string) {
    const env = { ...process.env, JUPYTER_PATH: join(folder, "share/jupyter"), JUPYTER_RUNTIME_DIR: folder };
    this.child = spawn("/usr/bin/python3", [join(import.meta.dirname, "front_end.py"), folder], { env });
    this.child.stderr.on("data", (chunk) => {
      this.errorOutput += chunk;
    });
    createInterface(this.child.stdout).on("line", (line) => this.news.emit("news", this.heard.push(JSON.parse(line))));
    this.child.on("close", () => {
      this.hasEnded = true;
      this.news.emit("news");
    });
  }

  send(type: string, content: object = {}, how: { channel?: string; key?: string; times?: number } = {}): string {
    const id = `message ${++this.count}`;
    this.child.stdin.write(`${JSON.stringify({ channel: "shell", type, content, id, ...how })}\n`);
    return id;
  }

  async next(parent: string, isWanted: (message: Heard) => boolean): Promise<Heard> {
    for (;;) {
      const found = this.heard.find((message) => message.parent === parent && isWanted(message));
      if (found) return found;
      if (this.hasEnded) throw new Error(`the front end ended: ${this.errorOutput}`);
      await once(this.news, "news");
    }
  }

  /** The reply, and all that was published between busy and idle. */
  async outcome(id: string): Promise<{ reply: Heard["content"]; published: Heard[] }> {
    const { content: reply } = await this.next(id, ({ channel }) => channel === "shell" || channel === "control");
    await this.next(id, ({ content }) => content.execution_state === "idle");
    const all = this.heard.filter(({ channel, parent }) => channel === "iopub" && parent === id);
    if (all[0].content.execution_state !== "busy") throw new Error("the kernel did not say that it was busy");
    return { reply, published: all.slice(1, -1) };
  }

  request(type: string, content?: object, channel = "shell") {
    return this.outcome(this.send(type, content, { channel }));
  }

  execute(code: string, more?: object) {
    return this.request("execute_request", { code, ...more });
  }

  /** Shuts the kernel down, and returns its exit code. */
  async close(): Promise<unknown> {
    await this.request("shutdown_request", { restart: false }, "control");
    this.child.stdin.end();
    const { content } = await this.next("", ({ type }) => type === "exit");
    if (!this.hasEnded) await once(this.child, "close");
    return content.code;
  }
}
