import { strToU8, zipSync } from "fflate";
import type { Page } from "playwright-core";
import { describe, expect, test } from "vitest";
import { testLabware } from "./labware.ts";
import { testRuntimeParameters } from "./runtime-parameters.ts";
import { CHROMIUM, column, downloaded, drop, eventually, setUpVisits, typeAtEnd } from "./support.ts";

const processNamed = (name: string, imports = "", step = "self.shaker.shake(self.plate, duration=5)") => `${imports}
from pythonlab.process import PLProcess
from pythonlab.resource import DeviceResource, LabwareResource
class ${name}(PLProcess):
    def create_resources(self):
        self.shaker = DeviceResource(proc=self, name="Shaker")
        self.plate = LabwareResource(proc=self, name="plate")
    def init_service_resources(self):
        pass
    def process(self):
        ${step}
`;

const PACKAGE = {
  "lab/__init__.py": "",
  "lab/mix.py": processNamed("Mix"),
  "lab/wash.py": processNamed("Wash", "from vendor.steps import Prime", "self.shaker.run(self.plate, step=Prime(3))"),
};

const SCRIPT = `ROUNDS = 2
shaker = DeviceResource()
sealer = DeviceResource()
a = LabwareResource()
b = LabwareResource()
for _ in range(ROUNDS):
    shaker.shake(a, duration=5)
sealer.seal(b, duration=5)
`;

const button = (page: Page, name: string | RegExp) => page.getByRole("button", { name, exact: true });
const steps = (page: Page) => eventually(() => column(page, 2));
const activeLine = (page: Page) => eventually(() => page.locator(".cm-activeLine").textContent());

describe.skipIf(!CHROMIUM)("the page", () => {
  const visit = setUpVisits();

  async function open(source: string | Uint8Array): Promise<Page> {
    const { page } = await visit();
    await drop(page, { "protocol.py": source });
    await button(page, "Copy link").waitFor();
    return page;
  }

  test("a zip is dropped, a process chosen, a vendor's package stood in for, and a line broken", async () => {
    const { page } = await visit();
    const entries = Object.entries(PACKAGE).map(([path, text]) => [path, strToU8(text)]);
    await drop(page, { "lab.zip": zipSync(Object.fromEntries(entries)) });
    await button(page, /^Wash/).click();
    await button(page, "Stand in for vendor").click();
    await eventually(() => column(page, 5)).toEqual(["step Prime(3)"]);
    await page.getByLabel("Protocol", { exact: true }).selectOption({ label: "Mix · mix.py" });
    await steps(page).toEqual(["shake"]);
    await typeAtEnd(page, "x = = 1");
    await page.locator(".cm-line:has-text('x = = 1') + .fault.error").waitFor();
    await button(page, /^mix\.py:\d+/).click();
    await activeLine(page).toBe("x = = 1");
    await page.keyboard.press("ControlOrMeta+z");
    await steps(page).toEqual(["shake"]);
    await eventually(() => page.locator(".fault").count()).toBe(0);
  });

  test("a dropped folder keeps its paths and leaves its clutter behind", async () => {
    const { page } = await visit();
    await drop(page, { ...PACKAGE, "lab/.git/config": "", "lab/venv/tool.py": "" });
    await eventually(() => page.locator(".chooser li .muted").allTextContents()).toEqual(["lab/mix.py", "lab/wash.py"]);
    expect(await page.locator("nav button").allTextContents()).toEqual(["lab", "__init__.py", "mix.py", "wash.py"]);
  });

  test("steps and lines lead to each other, and filters and parameters change the list", async () => {
    const page = await open(SCRIPT);
    await page.getByRole("row", { name: /seal/ }).click();
    await activeLine(page).toContain("sealer.seal");
    await page.keyboard.press("ArrowUp");
    await activeLine(page).toContain("shaker.shake");
    await page.locator(".cm-line", { hasText: "sealer.seal" }).click();
    await eventually(() => column(page, 1, ".related")).toEqual(["3"]);
    await page.getByLabel("Device", { exact: true }).selectOption("sealer");
    await steps(page).toEqual(["seal"]);
    await button(page, "Clear the filters").click();
    await page.getByLabel("Labware", { exact: true }).selectOption("a");
    await page.getByRole("textbox", { name: "ROUNDS" }).fill("3");
    await steps(page).toEqual(["shake", "shake", "shake"]);
  });

  test("an edit is saved, downloaded, reopened by its link and deleted", async () => {
    const page = await open(SCRIPT);
    await typeAtEnd(page, "sealer.peel(b, duration=5)");
    await button(page, "Save trace").click();
    await page.waitForURL(/#trace=/);
    const link = page.url();
    expect(link).toMatch(/\/#trace=[0-9a-f]{64}$/);
    await button(page, "Download").click();
    const json = await downloaded(page, () => button(page, "Trace as JSON").click());
    expect(JSON.parse(String(json)).commands).toHaveLength(4);
    await page.reload();
    await steps(page).toEqual(["shake", "shake", "seal", "peel"]);
    await page.getByRole("link", { name: "lpdl" }).click();
    page.once("dialog", (dialog) => dialog.accept());
    const row = page.locator(`li:has(a[href="${new URL(link).hash}"])`);
    await row.getByRole("button").click();
    await row.waitFor({ state: "detached" });
    await page.goto(link);
    await page.getByText("This link leads to no trace").waitFor();
  });

  test("edits survive a refusal to leave and a server that does not answer", async () => {
    const page = await open(SCRIPT);
    await page.route("**/v1/traces?*", (route) => route.abort(), { times: 1 });
    await typeAtEnd(page, "sealer.peel(b, duration=5)");
    await page.getByText("The server does not answer").waitFor();
    const asked = page.waitForEvent("dialog").then((dialog) => dialog.dismiss());
    await Promise.all([asked, page.getByRole("link", { name: "lpdl" }).click()]);
    await button(page, "Try again").click();
    await steps(page).toContain("peel");
  });

  test("a Latin-1 file with Windows line ends keeps its text and line ends when edited", async () => {
    const source = `# coding: latin-1\n${SCRIPT}print("5 µL")\n`.replaceAll("\n", "\r\n");
    const page = await open(Buffer.from(source, "latin1"));
    await typeAtEnd(page, 'print("37 °C")');
    await page.getByRole("tab", { name: "Output" }).click();
    await eventually(() => page.locator(".output").textContent()).toBe("5 µL\n37 °C\n");
    const saved = await downloaded(page, () => button(page, "Download protocol.py").click());
    expect(String(saved)).toBe(`\ufeff${source}print("37 °C")`);
  });

  test("names, messages and printed output stay text", async () => {
    const markup = "<b id=mine>bold</b>";
    const page = await open(`M = "${markup}"\nDeviceResource(name=M).go(duration=1)\nprint(M)\nraise ValueError(M)\n`);
    for (const tab of ["Steps", "Graph", "Devices", "Output"]) {
      await page.getByRole("tab", { name: tab }).click();
      await eventually(() => page.getByRole("tabpanel", { name: tab }).textContent()).toContain(markup);
    }
    expect(await page.locator(".fault.error").textContent()).toContain(markup);
    expect(await page.locator("#mine").count()).toBe(0);
  });

  test("the graph shows a decision's other side, which leads to its line", async () => {
    const page = await open(`${SCRIPT}if sealer.weigh(b) > 0.5:\n    sealer.keep(b)\nelse:\n    sealer.refill(b)\n`);
    await page.getByRole("tab", { name: "Graph" }).click();
    await eventually(() => page.locator(".is-decision").allTextContents()).toEqual(["#4 > 0.5"]);
    await page.locator(".other-side", { hasText: "refill" }).click();
    await activeLine(page).toContain("sealer.refill");
  });

  test("the timeline plans the protocol, and a bar leads to its line", async () => {
    const page = await open(SCRIPT);
    await page.getByRole("tab", { name: "Timeline" }).click();
    await button(page, /^seal of b on sealer/).click();
    await activeLine(page).toContain("sealer.seal");
    await page.getByLabel("Rows").selectOption("labware");
    await eventually(() => page.locator(".track h3").allTextContents()).toEqual(["a", "b"]);
  });

  test("an added lab file is held against the steps", async () => {
    const page = await open(SCRIPT);
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, /^Add files/).click()]);
    const buffer = Buffer.from("devices:\n  shaker: { type: DeviceResource, driver: simulater }\n");
    await chooser.setFiles({ name: "lab.yaml", mimeType: "text/yaml", buffer });
    await page.getByLabel("Lab file").selectOption("lab.yaml");
    await eventually(() => page.getByRole("region", { name: "Problems" }).textContent()).toMatch(/sealer.*simulater/);
  });

  test("of 100,000 steps only those in view are drawn, and the last can be reached", async () => {
    const page = await open(SCRIPT.replace("ROUNDS = 2", "ROUNDS = 99_999"));
    await page.getByRole("grid").press("End");
    await eventually(() => column(page, 1, "[aria-selected=true]")).toEqual(["100000"]);
    expect(await page.getByRole("row").count()).toBeLessThan(60);
  }, 180_000);

  test("without the token it asks for one, and then opens a sample", async () => {
    const { page, server } = await visit("#");
    const enter = async (text: string): Promise<void> => {
      await page.getByRole("textbox", { name: "Token" }).fill(text);
      await page.keyboard.press("Enter");
    };
    await enter("wrong");
    await page.getByText("That is not this server's token").waitFor();
    await enter(server.address.href);
    await button(page, /^growth_curve/).click();
    await steps(page).toContain("incubate");
  });

  test("a notebook is shown as its code cells, and a fault leads to its cell", async () => {
    const { page } = await visit();
    const code = [SCRIPT, "n = 1\nsealer.peel(c)"].map((source) => ({ cell_type: "code", source }));
    await drop(page, { "assay.ipynb": JSON.stringify({ cells: [{ cell_type: "markdown", source: "Hi" }, ...code] }) });
    await button(page, "assay.ipynb:cell 3:2").click();
    await eventually(() => page.locator(".revealed .cm-activeLine").textContent()).toBe("sealer.peel(c)");
    expect(await page.locator(".notebook h3").allTextContents()).toEqual(["Cell 2", "Cell 3"]);
  });

  test("a damaged zip is refused by name", async () => {
    const { page } = await visit();
    await drop(page, { "lab.zip": "not a zip" });
    expect(await page.getByRole("alert").textContent()).toContain("lab.zip");
  });

  testLabware(visit);
  testRuntimeParameters(visit);
});
