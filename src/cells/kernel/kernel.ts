// A Jupyter kernel over one session.

import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { version } from "../../../package.json";
import { messageOf } from "../../common/errors.ts";
import type { SessionOptions } from "../options.ts";
import { printableText } from "../render/values.ts";
import { Session } from "../session.ts";
import { readConnection } from "./connection.ts";
import { Executor, executeSchema } from "./execution.ts";
import { historyFor, historySchema } from "./history.ts";
import { Sockets } from "./sockets.ts";
import { type Message, PROTOCOL_VERSION } from "./wire.ts";

type Handler = (message: Message) => object | Promise<object>;

const LANGUAGE = {
  name: "python",
  version: "3.11.0",
  mimetype: "text/x-python",
  file_extension: ".py",
  pygments_lexer: "python3",
  codemirror_mode: { name: "python", version: 3 },
  nbconvert_exporter: "python",
};

/** After an error, cells that were sent along with the faulty one may still be on their way. */
const STRAGGLERS_MS = 50;
const PARENT_CHECK_MS = 1000;

const cursorSchema = z.object({ code: z.string(), cursor_pos: z.int().nullish(), detail_level: z.int().nullish() });

/** Jupyter counts characters, and JavaScript counts UTF-16 units. */
const offsetOf = (code: string, position?: number | null): number =>
  [...code].slice(0, position ?? undefined).join("").length;
const positionOf = (code: string, offset: number): number => [...code.slice(0, offset)].length;

const failure = (ename: string, evalue: string) => ({ status: "error", ename, evalue, traceback: [] });

class Kernel {
  private readonly executor: Executor;
  private shellQueue = Promise.resolve();
  private received = 0;
  /** Cells up to this message were waiting behind one that failed, and must not run. */
  private abortedUpTo = 0;
  private stopping: Promise<unknown> | undefined;

  constructor(
    private readonly session: Session,
    private readonly sockets: Sockets,
  ) {
    this.executor = new Executor(session, sockets);
  }

  /** Resolves when the kernel has shut down. */
  async serve(): Promise<void> {
    const listen = async (channel: "shell" | "control" | "stdin", take: (message: Message) => unknown) => {
      for await (const message of this.sockets.messagesOn(channel)) take(message);
    };
    this.sockets.publish(undefined, "status", { execution_state: "starting" });
    await Promise.all([
      this.sockets.echoHeartbeats(),
      listen("stdin", (message) => this.executor.takeInput(message)),
      listen("control", (message) => this.handle("control", message, Infinity)),
      listen("shell", (message) => {
        const number = ++this.received;
        this.shellQueue = this.shellQueue.then(() => this.handle("shell", message, number));
      }),
    ]);
  }

  async stop(): Promise<void> {
    await this.closeSession();
    this.sockets.close();
  }

  private closeSession(): Promise<unknown> {
    this.stopping ??= this.session.close();
    return this.stopping;
  }

  private async handle(channel: "shell" | "control", message: Message, number: number): Promise<void> {
    const type = message.header.msg_type;
    this.sockets.publish(message, "status", { execution_state: "busy" });
    if (type === "comm_open") this.refuseComm(message);
    else if (type.endsWith("_request")) {
      const isAborted = type === "execute_request" && number <= this.abortedUpTo;
      const content = isAborted ? this.aborted() : await this.replyTo(message);
      this.sockets.answer(channel, message, type.replace(/request$/, "reply"), content);
    }
    this.sockets.publish(message, "status", { execution_state: "idle" });
    if (type === "shutdown_request") await this.stop();
  }

  /** Front ends know this status from IPython, and show such a cell as not run. */
  private aborted(): object {
    return { status: "aborted", execution_count: this.executor.history.length };
  }

  private refuseComm(message: Message): void {
    const comm = z.object({ comm_id: z.string() }).safeParse(message.content).data;
    if (comm) this.sockets.publish(message, "comm_close", { ...comm, data: {} });
  }

  private async replyTo(message: Message): Promise<object> {
    const type = message.header.msg_type;
    if (!Object.hasOwn(this.handlers, type)) return failure("UnknownRequest", `the lpdl kernel does not know ${type}`);
    try {
      return { status: "ok", ...(await this.handlers[type](message)) };
    } catch (error) {
      const count = type === "execute_request" && { execution_count: this.executor.history.length };
      if (error instanceof z.ZodError) return { ...failure("BadRequest", z.prettifyError(error)), ...count };
      return { ...failure("KernelError", messageOf(error)), ...count };
    }
  }

  private readonly handlers: Record<string, Handler> = {
    kernel_info_request: () => ({
      protocol_version: PROTOCOL_VERSION,
      implementation: "lpdl",
      implementation_version: version,
      language_info: LANGUAGE,
      banner: this.session.banner,
      debugger: false,
      help_links: [],
    }),
    execute_request: async (message) => {
      const request = executeSchema.parse(message.content);
      const reply = await this.executor.execute(request, message);
      if (reply.status === "error" && request.stop_on_error !== false && !request.silent) {
        await sleep(STRAGGLERS_MS);
        this.abortedUpTo = this.received;
      }
      return reply;
    },
    is_complete_request: ({ content }) => this.session.completeness(cursorSchema.parse(content).code),
    complete_request: async ({ content }) => {
      const { code, cursor_pos } = cursorSchema.parse(content);
      const cursor = offsetOf(code, cursor_pos);
      const { matches, start } = await this.session.complete(code, cursor);
      return { matches, cursor_start: positionOf(code, start), cursor_end: positionOf(code, cursor), metadata: {} };
    },
    inspect_request: async ({ content }) => {
      const { code, cursor_pos, detail_level } = cursorSchema.parse(content);
      const text = await this.session.inspect(code, offsetOf(code, cursor_pos), Boolean(detail_level));
      return { found: text !== undefined, data: text ? { "text/plain": printableText(text) } : {}, metadata: {} };
    },
    history_request: ({ content }) => ({ history: historyFor(this.executor.history, historySchema.parse(content)) }),
    comm_info_request: () => ({ comms: {} }),
    interrupt_request: () => {
      this.session.interrupt();
      return {};
    },
    shutdown_request: async (message) => {
      const restart = z.object({ restart: z.boolean() }).safeParse(message.content).data?.restart ?? false;
      await this.closeSession();
      this.sockets.publish(message, "shutdown_reply", { status: "ok", restart });
      return { restart };
    },
  };
}

/** Jupyter names itself in this variable if the kernel is not to outlive it. On Windows that is a handle instead. */
function whenOrphaned(stop: () => void): void {
  const parent = process.ppid;
  if (process.env.JPY_PARENT_PID && process.platform !== "win32")
    setInterval(() => process.ppid !== parent && stop(), PARENT_CHECK_MS).unref();
}

export async function runKernel(connectionFile: string, options: SessionOptions): Promise<void> {
  const sockets = new Sockets(await readConnection(connectionFile));
  let session: Session | undefined;
  process.on("SIGINT", () => session?.interrupt());
  try {
    await sockets.bind();
    session = await Session.open(options);
    const kernel = new Kernel(session, sockets);
    for (const signal of ["SIGTERM", "SIGHUP"]) process.on(signal, () => kernel.stop());
    whenOrphaned(() => kernel.stop());
    await kernel.serve();
  } finally {
    sockets.close();
    await session?.close();
  }
}
