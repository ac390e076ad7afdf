import { describe, expect, test } from "vitest";
import { Pool } from "../sandbox/pool.ts";
import { submit } from "../sandbox/submit.ts";
import { WorkerProcess } from "../sandbox/worker-process.ts";
import { LIMIT_NAMES, LIMITS } from "../src/common/limits.ts";
import { errorsOf, faultsOf, folderWith, lpdl, traceOf } from "./support/run.ts";

const RING = "bell = DeviceResource()\nbell.ring()\n";

describe("each limit has a flag, and ends the run at the protocol's line", () => {
  const runaways = {
    steps: ["1000", "while True: pass"],
    time: ["0.5", "while True: 'ab' * 100000 == 'a'"],
    memory: ["32", "kept = []\nwhile True: kept.append([len(kept)])"],
    commands: ["50", "while True: bell.ring()"],
    output: ["100", "while True: print('endless')"],
    fileSize: ["0.001", "open('large.csv')"],
    depth: ["50", "def f(n): return f(n + 1)\nf(0)"],
  };
  // Reaching the limit on paths only warns; see decisions.test.ts.
  test.each(LIMIT_NAMES.filter((name) => name !== "paths"))("%s", (name) => {
    const [amount, source] = runaways[name];
    const folder = folderWith({ "p.py": RING + source, "large.csv": "x".repeat(2000) });
    const { status, stdout } = lpdl(["trace", "p.py", "--format", "json", LIMITS[name].flag, amount], folder);
    const { diagnostics, commands } = JSON.parse(stdout);
    expect(status).toBe(1);
    expect(diagnostics).toMatchObject([
      { code: "limit", message: expect.stringContaining(LIMITS[name].flag), at: { line: name === "memory" ? 4 : 3 } },
    ]);
    expect(commands).toHaveLength(name === "commands" ? 50 : 1);
  });
});

describe("a single operation cannot pass the limits", () => {
  test.each(
    [
      "10**10**10",
      "1 << 10**11",
      "'a' * 10**10",
      "[0] * 10**10",
      "bytes(10**10)",
      "'%10000000000d' % 1",
      "sum(range(10**12))",
      "list(range(10**12))",
      "import itertools; max(itertools.count())",
      "import re; re.match(r'(a+)+$', 'a' * 50 + 'b')",
      "import math; math.factorial(10**9)",
      "s = 'a'\nwhile True: s += s",
      "x = []\nfor _ in range(100000): x = [x]\nrepr(x)",
      "x = ()\nfor _ in range(1000000): x = (x,)\nhash(x)",
      `x = ${"(".repeat(10_000)}1${")".repeat(10_000)}`,
      `x = ${"-".repeat(100_000)}1`,
      `x = a${".b".repeat(100_000)}`,
    ].map((source) => [source.slice(0, 60), source]),
  )("%j", async (_, source) => {
    const result = await traceOf(RING + source, { limits: { steps: 3_000_000, memory: 64 } });
    expect(result.diagnostics).toMatchObject([{ code: "limit" }]);
    expect(result.diagnostics[0].at.line).toBeGreaterThan(2);
  });
});

test("a trace cannot outgrow the memory limit, although the guest does not keep it", async () => {
  const result = await traceOf(`${RING}text = 'a' * 10**6\nwhile True: bell.say(text)`, { limits: { memory: 32 } });
  expect(faultsOf(result)).toEqual([expect.stringMatching(/^error limit 4:.*--max-memory/)]);
  expect(result.commands.length).toBeLessThan(50);
});

test("neither except nor finally nor with can swallow a limit", async () => {
  const source = `
    class Swallow:
        def __enter__(self): pass
        def __exit__(self, *details):
            print("exit")
            return True
    with Swallow():
        try:
            while True: pass
        except BaseException:
            print("except")
        finally:
            print("finally")
    print("after")`;
  const result = await traceOf(source, { limits: { steps: 10_000 } });
  expect(faultsOf(result)).toEqual([expect.stringMatching(/^error limit 8:/)]);
  expect(result.output).toBe("");
});

test("the default depth is really available, also through heavy calls", async () => {
  const source = `
    class Node:
        def __call__(self, n):
            try:
                return sum([x for x in map(self, [n - 1])]) if n else 1
            finally:
                pass
    print(Node()(990))`;
  expect((await traceOf(source)).output).toBe("1\n");
});

test("no attribute, key or format field leads to JavaScript", async () => {
  const result = await traceOf(`
    import collections, json, re, sys, types
    NAMES = ["constructor", "__proto__", "prototype", "toString", "valueOf", "hasOwnProperty", "__defineGetter__",
             "cls", "payload", "shape", "members", "length", "globalThis", "process", "require"]
    class Plain: pass
    def generator(): yield
    samples = [1, 2**80, 1.5, "", b"", [], (), {}, set(), None, len, generator, generator(), Plain, Plain(), type, sys,
               ValueError(), iter([]), re.compile("a"), super(Plain, Plain()), types.SimpleNamespace(), collections.deque()]
    for name in NAMES:
        for sample in samples:
            assert not hasattr(sample, name), (sample, name)
        for attempt in (lambda: {}[name], lambda: globals()[name], lambda: eval(name), lambda: __import__(name),
                        lambda: sys.modules[name], lambda: ("{0." + name + "}").format([]), lambda: ("{" + name + "}").format(),
                        lambda: ("%(" + name + ")s") % {}, lambda: "a".encode(name), lambda: re.match("a", "a").group(name)):
            try:
                attempt()
            except (LookupError, NameError, ImportError, AttributeError):
                continue
            raise AssertionError(name)
        holder = Plain()
        setattr(holder, name, 5)
        assert getattr(holder, name) == json.loads('{"%s": 5}' % name)[name] == dict(**{name: 5})[name] == 5
        assert not hasattr(Plain(), name)

    # All that can be reached from any object is Python too.
    seen, pending = set(), [object, generator.__globals__, ().__class__]
    while pending:
        item = pending.pop()
        if id(item) in seen:
            continue
        seen.add(id(item))
        assert isinstance(item, object) and isinstance(repr(type(item)), str)
        if isinstance(item, type):
            pending += type.__subclasses__(item) + list(vars(item).values())
    print(len(seen) > 500)`);
  expect(errorsOf(result)).toEqual([]);
  expect(result.output).toBe("True\n");
});

describe("a worker", () => {
  const runOn = (pool: Pick<Pool, "run">, source: string, options = {}) =>
    submit(pool, "trace", "p.py", { files: { "p.py": source }, ...options });

  test("keeps nothing from one protocol for the next", async () => {
    const pool = new Pool(1);
    const vandal =
      "import builtins, json, sys\nbuiltins.len = json.dumps = DeviceResource.kind = None\nsys.left = 1\nopen('left.txt', 'w').write('x')\nprint('done')";
    const probe =
      "import json, os, sys\nprint(len(json.dumps(1)), hasattr(sys, 'left'), os.path.exists('left.txt'), DeviceResource.kind)";
    expect((await runOn(pool, vandal)).output).toBe("done\n");
    expect((await runOn(pool, probe)).output).toBe("1 False False device\n");
    pool.close();
  });

  /** Signals the worker once the protocol has made its command. */
  const sabotaged = (signal: NodeJS.Signals): Pick<Pool, "run"> => ({
    run(job, draft) {
      const worker = new WorkerProcess();
      const add = draft.add.bind(draft);
      draft.add = (progress) => {
        add(progress);
        if (progress.commands?.length) process.kill(worker.pid as number, signal);
      };
      return worker.run(job, draft);
    },
  });

  test("that dies costs one diagnostic, and the commands so far are kept", async () => {
    const result = await runOn(sabotaged("SIGKILL"), `${RING}while True: pass`, { limits: { steps: 1e12 } });
    expect(faultsOf(result)).toEqual(["error internal 3: the sandbox's worker process ended unexpectedly (SIGKILL)"]);
    expect(result.commands).toHaveLength(1);
  });

  test("that hangs is killed", async () => {
    const result = await runOn(sabotaged("SIGSTOP"), `${RING}while True: pass`, { limits: { steps: 1e12, time: 2 } });
    expect(faultsOf(result)).toEqual([expect.stringMatching(/^error limit 3:.*--max-time/)]);
  });

  test("that is killed is replaced for the rest of the batch", async () => {
    const pool = new Pool(1);
    const cancel = new AbortController();
    const runaway = runOn(pool, "while True: pass", { signal: cancel.signal, limits: { steps: 1e12 } });
    const next = runOn(pool, RING);
    cancel.abort(new Error("cancelled"));
    await expect(runaway).rejects.toThrow("cancelled");
    expect((await next).commands).toHaveLength(1);
    pool.close();
  });
});
