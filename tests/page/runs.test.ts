import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CHROMIUM, downloaded, drop, eventually, setUpVisits } from "./support.ts";

const LAB = `description: Bench <i>one</i>
devices:
  reader: { driver: { use: simulator, faults: [{ on: read, error: the <b>lamp</b> is out }] } }
`;

const PROTOCOL = `reader = DeviceResource()
plate = LabwareResource()
reader.shake(plate, duration=60)
density = reader.read(plate, duration=30)
print("<u>density</u>", density)
reader.eject(plate, duration=20)
`;

describe.skipIf(!CHROMIUM)("runs on the page", () => {
  const visit = setUpVisits((rig) => {
    const lab = join(rig.folder(), "lab.yaml");
    writeFileSync(lab, LAB);
    return rig.serveLab(lab);
  });

  test("an operator starts a run, loses and finds it again, and answers its question", async () => {
    const { page, server } = await visit("#");
    const press = (name: string) => page.getByRole("button", { name, exact: true }).click();
    const status = () => eventually(() => page.locator(".heading [role=status]").textContent());
    const bars = () =>
      eventually(() =>
        page.locator(".track .span").evaluateAll((all) => all.map((bar) => /is-(\w+)/.exec(bar.className)?.[1])),
      );
    await page.getByLabel("Token", { exact: true }).fill(server.program.lines[0]);
    await press("Continue");
    await drop(page, { "assay.py": PROTOCOL });
    await press("Run…");
    await page.getByRole("dialog").getByLabel("Run token").fill(server.token);
    await press("Unlock");
    await eventually(() => page.getByRole("dialog").textContent()).toMatch(/is simulated.*Bench <i>one<\/i>/);
    await press("Run on simulators");

    await eventually(() => page.locator(".prompt [role=alert]").textContent()).toContain("the <b>lamp</b> is out");
    await bars().toEqual(["done", "failed", "planned"]);
    await page.reload();
    await eventually(() => page.title()).toContain("Answer needed");
    // Both are final, so they ask first. The run goes on below, since nobody agrees.
    for (const order of ["Cancel", "Abort"]) {
      const asked = page.waitForEvent("dialog").then((dialog) => dialog.dismiss().then(() => dialog.message()));
      await press(order);
      expect(await asked).toContain(`${order} this run?`);
    }
    await press("Pause");
    await status().toBe("Paused");

    // The stream is cut off by a reload, and the server cannot be reached for a while after it.
    await page.route("**/v1/runs/**", (route) => route.abort());
    await page.getByText("may be out of date").waitFor();
    await page.reload();
    await page.getByText("This run cannot be shown").waitFor();
    await page.unrouteAll();

    await page.getByLabel("Reading, if it gave one").fill("0,5");
    await page.getByText("Taken as the number 0.5").waitFor();
    await press("It is done");
    await press("Continue");
    await status().toBe("Completed");
    await bars().toEqual(["done", "done", "done"]);
    await eventually(() => page.locator(".output").textContent()).toBe("<u>density</u> 0.5\n");
    expect(await page.getByRole("grid", { name: "Readings" }).textContent()).toContain("0.5 (by hand)");
    await press("Download");
    expect(String(await downloaded(page, () => press("Steps and readings as CSV")))).toContain('"done by hand",0.5');
    await page.getByRole("link", { name: "All runs" }).click();
    await eventually(() => page.locator(".runs li").allTextContents()).toEqual([
      expect.stringContaining("assay.pyCompleted"),
    ]);
  });
});
