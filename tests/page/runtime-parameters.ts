// Part of page.test.ts, whose server and browser it uses.
import { expect, test } from "vitest";
import { drop, eventually, typeAtEnd, type Visit } from "./support.ts";

const PROTOCOL = `requirements = {"apiLevel": "2.20"}
def add_parameters(a):
    a.add_int("Sample <b>count</b>", "samples", 8, 1, 96, unit="wells")
    a.add_bool("Dry run", "dry", False)
    a.add_str("Mount", "mount", "left", [{"display_name": m.title(), "value": m} for m in ("left", "right")])
    a.add_csv_file("Pick list", "picks")
def run(p):
    given = p.params
    p.comment(f"{given.samples} {given.dry} {given.mount} {given.picks.parse_as_csv()[1][0]}")
`;

export function testRuntimeParameters(visit: Visit): void {
  test("the form for runtime parameters sets each kind, takes a CSV file, and outlasts a bad value and a syntax error", async () => {
    const { page } = await visit();
    const steps = () => eventually(() => page.getByRole("grid").textContent());
    const problems = () => eventually(() => page.getByRole("region", { name: "Problems" }).textContent());
    await drop(page, { "protocol.py": PROTOCOL });
    await problems().toContain("needs a CSV file");

    const chooser = page.waitForEvent("filechooser");
    await page.getByRole("button", { name: "Choose a CSV file" }).click();
    await (await chooser).setFiles({
      name: "picks.csv",
      mimeType: "text/csv",
      buffer: Buffer.from("well;µL\r\nB7;5\r\n"),
    });
    await steps().toContain("8 False left B7");

    const samples = page.getByLabel("Sample <b>count</b>");
    await samples.fill("12");
    await page.getByRole("checkbox", { name: "Dry run" }).check();
    await page.getByLabel("Mount").selectOption({ label: "Right" });
    await steps().toContain("12 True right B7");

    await samples.fill("97");
    await problems().toContain("must be from 1 to 96");
    await eventually(() => samples.getAttribute("aria-invalid")).toBe("true");
    await typeAtEnd(page, "def");
    await problems().toContain("syntax");
    expect(await page.getByLabel("Mount").inputValue()).toBe("right");
  });
}
