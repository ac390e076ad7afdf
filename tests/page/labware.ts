// Part of page.test.ts, whose server and browser it uses.
import type { Page } from "playwright-core";
import { describe, expect, test } from "vitest";
import { downloaded, drop, eventually, typeAtEnd, type Visit } from "./support.ts";

const PROTOCOL = `from pythonlab.process import PLProcess
from pythonlab.resource import LabwareResource
from pythonlab.resources.services.pipetting import PipetteServiceResource
class Dilute(PLProcess):
    def create_resources(self):
        self.tips = LabwareResource(proc=self, name="tips", definition="opentrons_96_tiprack_300ul")
        self.plate = LabwareResource(proc=self, name="plate", definition="corning_96_wellplate_360ul_flat", filled=False)
        self.robot = PipetteServiceResource(proc=self, name="Robot", min_volume=20, max_volume=300, tip_racks=[self.tips])
    def init_service_resources(self):
        self.tips.set_start_position(self.robot, 1)
        self.plate.set_start_position(self.robot, 2)
        self.plate["A1"].fill("<b>dye</b>", 200)
        self.plate["B2"].fill("water", 30)
    def process(self):
        self.robot.pick_up_tip()
        self.robot.aspirate(self.plate["A1"], 50)
        self.robot.dispense(self.plate["B2"], 50)
        self.robot.drop_tip()`;

const BIOHIT = `from biohit_pipettor_plus.deck_structure import Deck, IndividualPipetteHolder, PipetteHolder, Plate, Slot, Well
from biohit_pipettor_plus.pipettor_plus.pipettor_plus import PipettorPlus
deck = Deck((0, 400), (0, 200), "deck", range_z=200)
deck.add_slots([Slot((0, 128), (0, 86), 200, "a"), Slot((150, 278), (0, 86), 200, "b")])
well = Well(16, 8, 12, content={"medium": 400}, capacity=900)
plate = Plate(120, 80, 30, 6, 8, well, x_spacing=18, y_spacing=9, labware_id="plate")
tips = PipetteHolder(110, 75, 100, 12, 8, IndividualPipetteHolder(7, 7, 1), x_spacing=9, y_spacing=9, labware_id="tips")
deck.add_labware(tips, "a", min_z=0)
deck.add_labware(plate, "b", min_z=0)
PipettorPlus(1000, multichannel=True, deck=deck).pick_tips(tips)`;

const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const tab = (page: Page, name: string) => page.getByRole("tab", { name });
const text = (page: Page, selector: string) => eventually(() => page.locator(selector).textContent());
const position = (page: Page) => text(page, ".position");
const wellsWith = (page: Page, selector: string) =>
  eventually(() => page.locator(`[data-well]:has(${selector})`).evaluateAll((all) => all.map((it) => it.dataset.well)));

export function testLabware(visit: Visit): void {
  async function openDeck(): Promise<Page> {
    const { page } = await visit();
    await drop(page, { "protocol.py": PROTOCOL });
    await tab(page, "Deck").click();
    return page;
  }

  describe("the deck view", () => {
    test("liquid moves with the buttons, the slider and the keys, forwards and back", async () => {
      const page = await openDeck();
      await position(page).toBe("0 of 4");
      await text(page, ".setup-sheet").toContain("plate A1: 200 µL <b>dye</b>");
      const plate = page.getByLabel("Wells of plate");
      await plate.locator("[data-well=A1]").hover();
      await text(page, ".well-contents").toBe("plate A1200 µL of 360 µL<b>dye</b> 200 µL");
      await button(page, "Next step").click();
      await eventually(() => page.locator(".tip.fresh").count()).toBe(95);
      await page.keyboard.press("ArrowRight");
      await wellsWith(page, ".source").toEqual(["A1"]);
      await text(page, ".deck .footnote").toContain("1 tip on, holding 50 µL");
      await text(page, ".cm-activeLine").toContain("aspirate");
      await page.getByRole("slider").fill("3");
      await wellsWith(page, ".target").toEqual(["B2"]);
      await plate.press("ArrowRight");
      await plate.press("ArrowDown");
      await text(page, ".well-contents").toBe("plate B280 µL of 360 µL<b>dye</b> 50 µLwater 30 µL");
      await plate.press(",");
      await text(page, ".well-contents").toBe("plate B230 µL of 360 µLwater 30 µL");
      await plate.press("Home");
      await wellsWith(page, ".mark").toEqual([]);
      await button(page, "Play").click();
      await position(page).toBe("4 of 4");
      await button(page, "Play").waitFor();
    });

    test("a Biohit deck is drawn to scale, and its template well is not taken for a tip", async () => {
      const { page } = await visit();
      await drop(page, { "protocol.py": BIOHIT });
      await tab(page, "Deck").click();
      await page.locator(".cm-line:has-text('pick_tips')").click();
      await text(page, ".deck .footnote").toContain("8 tips on, holding 0 µL");
      const [plate, tips] = await page
        .locator(".piece svg[aria-label$=plate], .piece svg[aria-label$=tips]")
        .evaluateAll((all) => all.map((it) => it.getBoundingClientRect().toJSON()).sort((a, b) => b.width - a.width));
      expect(tips.width / plate.width).toBeCloseTo(110 / 120, 2);
      expect(Math.abs(tips.x - plate.x) / plate.width).toBeCloseTo(150 / 120, 2);
      await page.getByLabel("Layout").selectOption("Side by side");
      await page.locator(".side-by-side").getByLabel("Wells of plate").focus();
      await text(page, ".well-contents").toBe("plate A1400 µL of 900 µLmedium 400 µL");
    });

    test("it follows the selected step, the cursor and edits, and goes when there is nothing to draw", async () => {
      const page = await openDeck();
      await tab(page, "Steps").click();
      await page.getByRole("gridcell", { name: "dispense" }).click();
      await tab(page, "Deck").click();
      await position(page).toBe("3 of 4");
      await page.locator(".cm-line:has-text('pick_up_tip')").click();
      await position(page).toBe("1 of 4");
      await typeAtEnd(page, '\n        self.robot.transfer(self.plate["A1"], self.plate["H12"], 20)');
      await position(page).not.toMatch(/of 4$/);
      await page.getByRole("slider").press("End");
      await wellsWith(page, ".liquid").toEqual(["A1", "B2", "H12"]);
      await page.locator(".cm-content").press("ControlOrMeta+a");
      await page.keyboard.press("Backspace");
      await page.keyboard.insertText("shaker = DeviceResource()\nshaker.shake(LabwareResource(), duration=5)");
      await tab(page, "Deck").waitFor({ state: "detached" });
      await eventually(() => tab(page, "Steps").getAttribute("aria-selected")).toBe("true");
    });
  });

  describe("the labware creator", () => {
    const field = (page: Page, name: string) => page.getByLabel(name, { exact: true });
    const wells = (page: Page) => eventually(() => page.locator("[data-well]").count());
    const definition = async (page: Page) =>
      JSON.parse(String(await downloaded(page, () => button(page, "Download definition").click())));

    async function openCreator(): Promise<Page> {
      const { page } = await visit();
      await page.getByRole("link", { name: "Labware creator" }).click();
      await wells(page).toBe(96);
      return page;
    }

    test("the form draws as it is filled in, a wrong value keeps the last drawing, and a protocol can use the download", async () => {
      const page = await openCreator();
      await field(page, "Rows").fill("4");
      await wells(page).toBe(48);
      await text(page, ".cm-content").toContain('"row": 4');
      await field(page, "Columns").fill("20");
      await text(page, "[role=alert]").toMatch(/^offset: well [A-D]\d+ /);
      await field(page, "Columns").fill("six");
      await text(page, "[role=alert]").toContain('grid.column: must be a whole number, not the text "six"');
      expect(await field(page, "Columns").getAttribute("aria-invalid")).toBe("true");
      await wells(page).toBe(48);
      expect(await button(page, "Download definition").isDisabled()).toBe(true);
      await field(page, "Columns").fill("6");
      await field(page, "Diameter, mm").clear();
      await field(page, "Diameter, mm").pressSequentially("7.05");
      await page.getByRole("combobox", { name: "Well shape" }).selectOption("rectangular");
      await page.reload();
      const file = await definition(page);
      expect(file.parameters.loadName).toBe("generic_24_wellplate_360ul");
      expect(file.wells.D6).toMatchObject({ shape: "rectangular", xDimension: 7.05, x: 59.38, y: 47.24 });
      await page.locator(".brand").click();
      await drop(page, {
        "protocol.py": PROTOCOL.replace("corning_96_wellplate_360ul_flat", file.parameters.loadName),
        "labware/mine.json": JSON.stringify(file),
      });
      await tab(page, "Deck").click();
      await wells(page).toBe(96 + 24);
    });

    test("irregular labware is edited in the JSON and in the form alike", async () => {
      const page = await openCreator();
      await field(page, "Irregular").check();
      await wells(page).toBe(10);
      await typeAtEnd(page, "}");
      await text(page, "[role=alert]").toContain("expected the end of the file");
      expect(await field(page, "Name").isDisabled()).toBe(true);
      await wells(page).toBe(10);
      await page.keyboard.press("Backspace");
      await button(page, "Remove grid 2").click();
      await button(page, "Add a grid").click();
      await page.getByRole("combobox", { name: "Well bottom" }).last().selectOption("v");
      await field(page, "Regular").check();
      await wells(page).toBe(96);
      await field(page, "Irregular").check();
      expect((await definition(page)).groups).toEqual([
        { metadata: {}, wells: ["A1", "B1", "C1", "A2", "B2", "C2"] },
        { metadata: { wellBottomShape: "v" }, wells: ["A3"] },
      ]);
    });
  });
}
