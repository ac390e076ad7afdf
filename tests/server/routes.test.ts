import { once } from "node:events";
import { get } from "node:http";
import { type Zippable, zipSync } from "fflate";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import type { ErrorAnswer, Protocol, SampleList, TracePage } from "../../src/server/api.ts";
import { TRACE_FORMATS } from "../../src/trace/formats.ts";
import { styleFor } from "../../src/trace/text/style.ts";
import { traceOf } from "../support/run.ts";
import { jsonOf, Rig, refusalOf, type Server, SMALL, until } from "./support.ts";

const rig = new Rig();
let server: Server;
beforeAll(async () => {
  const limits = ["--max-upload", "1", "--max-upload-files", "20", "--max-unpacked", "2"];
  server = await rig.serve("--workers", "1", "--allow-host", "lims.example", ...limits);
});
afterAll(() => rig.dismantle());

const bytes = (text: string): Uint8Array => new TextEncoder().encode(text);
const processNamed = (name: string): string => `from lab.base import Base
class ${name}(Base):
    def process(self):
        print("${name}", open("data/größe.txt").read())
`;
const PACKAGE = {
  "lab/__init__.py": "",
  "lab/base.py": `from pythonlab.process import PLProcess
class Base(PLProcess):
    def __init__(self): super().__init__(priority=1)
    def create_resources(self): pass
    def process(self):
        """Each assay has its own."""
        raise NotImplementedError
`,
  "lab/assay.py": processNamed("Assay"),
  "lab/data/größe.txt": "96",
};
const zipOf = (files: Record<string, string>, rename = (path: string) => path, more: Zippable = {}): Uint8Array =>
  zipSync({ ...Object.fromEntries(Object.entries(files).map(([path, text]) => [rename(path), bytes(text)])), ...more });

describe("traces", () => {
  test("the answer is the library's trace, with the options applied", async () => {
    const source = `import random\nN = 1\nprint(N, random.random())\n${SMALL}`;
    const options = { params: { N: 3 }, seed: 7, limits: { steps: 1000 } };
    expect(await jsonOf(server.upload(source, options))).toEqual(await traceOf(source, options));
  });

  test("options.labware names a folder of the upload", async () => {
    const files = { "protocol.py": 'LabwareResource(definition="vial")', "shelf/vial.json": "{" };
    const messageWith = async (options) => (await jsonOf(server.upload(files, options))).diagnostics[0].message;
    expect(await messageWith({ labware: ["shelf"] })).toContain("vial.json");
    expect(await messageWith({})).not.toContain("vial.json");
  });

  test("a faulty protocol is answered with 200", async () => {
    const answer = await server.upload("x = (\n");
    expect(answer.status).toBe(200);
    expect(await answer.json()).toMatchObject({ ok: false, diagnostics: [{ code: "syntax" }] });
  });

  test("a trace is stored once, fetched, reopened and deleted, and shared files outlive it", async () => {
    const first = await server.upload(SMALL, { seed: 1 });
    const address = first.headers.get("location");
    expect((await server.upload(SMALL, { seed: 1 })).headers.get("location")).toBe(address);
    const other = (await server.upload(SMALL, { seed: 2 })).headers.get("location");
    expect(await (await server.ask(address)).text()).toBe(await first.text());
    expect(await (await server.ask(`${address}?format=text`)).text()).toMatch(/1 +shake +arm +plate/);
    expect((await server.ask(address, { method: "DELETE" })).status).toBe(204);
    expect(await refusalOf(server.ask(address))).toMatch(/^404 not-found/);
    expect(await jsonOf(server.ask(`${other}/protocol`))).toMatchObject({
      files: [{ path: "protocol.py", base64: btoa(SMALL) }],
      options: { main: "protocol.py", seed: 2 },
    });
  });

  test("the list comes in pages, newest first, without what was not to be stored", async () => {
    for (const name of ["a.py", "b.py", "c.py"]) await server.upload({ [name]: SMALL });
    expect((await server.upload(SMALL, {}, "/v1/traces?store=false")).headers.has("location")).toBe(false);
    const first = await jsonOf<TracePage>(server.ask("/v1/traces?limit=2"));
    const second = await jsonOf<TracePage>(server.ask(`/v1/traces?limit=1&after=${first.next}`));
    expect([...first.traces, ...second.traces].map(({ file }) => file)).toEqual(["c.py", "b.py", "a.py"]);
  });

  test.each([
    ["small", ""],
    ["large", "# padding\n".repeat(5000)],
  ])("%s lab and readings files are applied, or refused at their line", async (_, padding) => {
    const files = {
      "a.py": "scale = DeviceResource()\nif scale.weigh(speed=9, duration=1) > 5: print('heavy')\n",
      "lab.yaml": `devices:\n  scale: {limits: {speed: {max: 4}}, driver: {use: simulator, spe€d: 2}}\n${padding}`,
      "readings.yaml": `weigh: 7\n${padding}`,
    };
    expect((await jsonOf(server.upload(files, { readings: "readings.yaml" }))).output).toBe("heavy\n");
    const answer = await server.upload(files, { lab: "lab.yaml" });
    expect((await jsonOf(answer)).diagnostics).toContainEqual(expect.objectContaining({ code: "constraint" }));
    expect(JSON.parse(answer.headers.get("lpdl-lab-warnings") ?? "")).toMatchObject([
      { code: "driver", message: expect.stringContaining("no key 'spe€d'"), at: { file: "lab.yaml", line: 2 } },
    ]);
    expect(await refusalOf(server.upload(files, { lab: "readings.yaml" }))).toMatch(/^400 .* readings.yaml:1:1/);
  });

  test("a long trace is rendered in every format", async () => {
    const answer = await server.upload(`${SMALL}for n in range(3000): arm.tap(plate, round=n, duration=1)`);
    const trace = await jsonOf(answer);
    for (const format of ["text", "mermaid"] as const) {
      const fetched = await server.ask(`${answer.headers.get("location")}?format=${format}`);
      expect(await fetched.text()).toBe(TRACE_FORMATS[format].render(trace, styleFor(false)));
    }
  });

  test("every sample runs", async () => {
    const { samples } = await jsonOf<SampleList>(server.ask("/v1/samples"));
    expect(samples.map(({ name }) => name)).toContain("elisa_lab");
    for (const { name } of samples) {
      const { files, options } = await jsonOf<Protocol>(server.ask(`/v1/samples/${name}`));
      const given = Object.fromEntries(files.map(({ path, base64 }) => [path, Buffer.from(base64, "base64")]));
      expect((await jsonOf(server.upload(given, options))).commands, name).not.toEqual([]);
    }
  });

  test.each([
    [{ limits: { time: 31 } }, /options.limits.time: this server allows at most 30/],
    [{ seed: "one" }, /options.seed: .*expected number/],
    [{ proces: "A" }, /Unrecognized key: "proces"/],
    [{ main: "protocl.py" }, /no file "protocl.py".*protocol.py/],
  ])("the options %j are refused", async (options, message) => {
    expect(await refusalOf(server.upload(SMALL, options))).toMatch(message);
  });

  test("a body that is no upload is refused", async () => {
    const post = (type: string, body: string) =>
      refusalOf(server.ask("/v1/traces", { method: "POST", headers: { "content-type": type }, body }));
    const part = '--b\r\nContent-Disposition: form-data; name="file"';
    expect(await post("application/json", "{")).toMatch(/^415/);
    expect(await post("multipart/form-data", "x")).toMatch(/^400/);
    expect(await post("multipart/form-data; boundary=b", `${part}; filename="a.py"\r\n\r\nx = 1`)).toMatch(/^400/);
    expect(await post("multipart/form-data; boundary=b", `${part}\r\n\r\nx\r\n--b--\r\n`)).toMatch(/no file name/);
    expect(await post("multipart/form-data; boundary=b", "--b--\r\n")).toMatch(/^(400|422)/);
  });
});

describe("plans", () => {
  const files = {
    "a.py": SMALL,
    "b.py": SMALL,
    "lab.yaml": "devices:\n  arm: {capacity: 2, process_capacity: 1, driver: simulater}\n",
  };
  const plan = (query: string, given: Record<string, string> = files) =>
    server.upload(given, { main: "a.py", lab: "lab.yaml" }, `/v1/plans?${query}`);

  test("protocols are scheduled together on the uploaded lab", async () => {
    expect(await jsonOf(plan("with=b.py"))).toMatchObject({
      format: "lpdl-plan/1",
      ok: true,
      makespan: 10,
      diagnostics: [{ code: "driver", message: expect.stringContaining("Did you mean 'simulator'") }],
    });
    expect(await (await plan("format=svg")).text()).toContain("<svg");
    expect(await (await plan("format=html")).text()).toContain("duration=5");
  });

  test("what cannot be planned is explained", async () => {
    expect(await refusalOf(plan("timeLimit=31"))).toContain("at most 30");
    expect(await refusalOf(plan("with=c.py"))).toContain('no file "c.py"');
    expect(await refusalOf(plan("format=svg", { ...files, "a.py": "1 / 0" }))).toMatch(/^422 no-plan: .*division/);
  });
});

describe("packages", () => {
  const junk = { "__MACOSX/lab/._assay.py": bytes("\0"), ".DS_Store": bytes("\0") };
  test.each<[string, Record<string, string | Uint8Array>]>([
    ["separate files", PACKAGE],
    ["a zip", { "x.zip": zipOf(PACKAGE) }],
    ["a Windows zip", { "X.ZIP": zipOf(PACKAGE, (path) => `My lab\\${path.replaceAll("/", "\\")}`) }],
    ["a macOS zip", { "x.zip": zipOf(PACKAGE, (path) => `wrap/${path.normalize("NFD")}`, junk) }],
    ["a zip of the package's contents", { "lab.zip": zipOf(PACKAGE, (path) => path.slice(4)) }],
  ])("%s", async (_, files) => {
    expect(await jsonOf(server.upload(files))).toMatchObject({ file: "lab/assay.py", output: "Assay 96\n" });
  });

  test("with two protocols the client chooses, by file or by class", async () => {
    const files = { "x.zip": zipOf({ ...PACKAGE, "lab/wash.py": processNamed("Wash") }, (path) => `wrap/${path}`) };
    const candidates = [
      { file: "lab/assay.py", processes: ["Assay"] },
      { file: "lab/wash.py", processes: ["Wash"] },
    ];
    expect((await jsonOf<ErrorAnswer>(server.upload(files))).error).toMatchObject({
      code: "choose-protocol",
      candidates,
    });
    expect(await jsonOf(server.upload(files, {}, "/v1/unpack"))).toMatchObject({ candidates });
    for (const options of [{ process: "Wash" }, { main: "wrap/lab/wash.py" }])
      expect((await jsonOf(server.upload(files, options))).output).toBe("Wash 96\n");
  });

  test("a script is told from the module that it imports", async () => {
    const files = { "deck.py": "arm = DeviceResource()\n", "run.py": "from deck import arm\narm.home(duration=1)\n" };
    expect(await jsonOf(server.upload(files))).toMatchObject({ file: "run.py", ok: true });
  });

  test.each<[Zippable, string]>([
    [{ "a/../../b.py": bytes("") }, `"a/../../b.py" has '..' in its path`],
    [{ "..\\b.py": bytes("") }, "has '..' in its path"],
    [{ "/lab/b.py": bytes("") }, '"/lab/b.py" is an absolute path'],
    [{ "C:\\b.py": bytes("") }, "is an absolute path"],
    [{ "b.py": [bytes("a.py"), { os: 3, attrs: 0o120777 * 2 ** 16 }] }, '"b.py" is a link'],
    [{ "a/b.py": bytes(""), "a\\b.py": bytes("") }, "two files named"],
    [{ "zeros.csv": new Uint8Array(3 * 2 ** 20) }, "413 too-large: the upload unpacks to more than 2 MB"],
    [Object.fromEntries(Array.from({ length: 21 }, (_, n) => [`${n}.py`, bytes("")])), "more than 20 files"],
    [{ "notes.txt": bytes(""), "plates.csv": bytes("") }, "422 no-protocol"],
  ])("bad zip %# is refused", async (entries, message) => {
    expect(await refusalOf(server.upload({ "x.zip": zipSync(entries) }))).toContain(message);
  });

  test("a damaged zip is refused", async () => {
    const zip = Buffer.from(zipSync({ "a.py": bytes("volume = 10") }, { level: 0 }));
    expect(await refusalOf(server.upload({ "x.zip": zip.subarray(0, 60) }))).toContain("cut short");
    zip.write("9", zip.indexOf("10"));
    expect(await refusalOf(server.upload({ "x.zip": zip }))).toContain('"a.py" cannot be read (its checksum is wrong)');
  });

  test("too large an upload is refused, whether or not it states its length", async () => {
    const form = new FormData();
    form.append("file", new Blob(["#".repeat(3 * 2 ** 20)]), "a.py");
    expect(await refusalOf(server.ask("/v1/traces", { method: "POST", body: form }))).toMatch(/^413/);
    const { body, headers } = new Response(form);
    const streamed = { method: "POST", body, headers: Object.fromEntries(headers), duplex: "half" } as const;
    expect(await refusalOf(server.ask("/v1/traces", streamed))).toMatch(/^413/);
  });
});

describe("access", () => {
  test("a server without a lab says so", async () => {
    expect(await refusalOf(server.upload(SMALL, {}, "/v1/runs"))).toMatch(/^409 no-lab: .*--lab/);
  });

  test("every described route but two needs the token, which is never logged", async () => {
    const { paths } = await jsonOf<{ paths: Record<string, object> }>(fetch(new URL("/openapi.json", server.address)));
    const open: string[] = [];
    for (const [path, methods] of Object.entries(paths)) {
      for (const method of Object.keys(methods)) {
        const answer = await server.ask(`${path}?token=${server.token}`, {
          method,
          headers: { authorization: "Bearer x" },
        });
        if (answer.status !== 401) open.push(path);
      }
    }
    expect(Object.keys(paths)).toContain("/v1/traces/{id}");
    expect(open).toEqual(["/health", "/openapi.json"]);
    const entries = () =>
      server.program.log
        .split("\n")
        .slice(0, -1)
        .map((line) => JSON.parse(line));
    await until(() => expect(entries()).toContainEqual(expect.objectContaining({ status: 401 })));
    expect(server.program.log).not.toContain(server.token);
  });

  test.each([
    [{ host: "other.example" }, 403],
    [{ host: "localhost.other.example" }, 403],
    [{ origin: "http://other.example" }, 403],
    [{ origin: "null" }, 403],
    [{ host: "localhost:80", origin: "http://localhost:81" }, 403],
    [{ host: "localhost:81", origin: "http://localhost:81" }, 200],
    [{ host: "lims.example", origin: "https://lims.example" }, 200],
  ])("the headers %j get %i", async (headers, status) => {
    const [answer] = await once(get(new URL("/health", server.address), { headers, agent: false }), "response");
    expect(answer.resume().statusCode).toBe(status);
  });
});
