import { join } from "node:path";
import { type Browser, chromium, type Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { Rig, type Server } from "../server/support.ts";
import { folderWith } from "../support/run.ts";
import { systemProgram } from "../support/system-programs.ts";

export const CHROMIUM = systemProgram("chromium");

/** Chromium heeds only the last such list, so Playwright's are repeated. The popups are pages that cost seconds to load. */
const UNWANTED_FEATURES = [
  ...["AvoidUnnecessaryBeforeUnloadCheckSync", "AvoidCorsURLLoaderRestartOnRedirect", "DestroyProfileOnBrowserClose"],
  ...["HttpsUpgrades", "HttpsFirstBalancedModeAutoEnable", "PaintHolding", "ThirdPartyStoragePartitioning"],
  ...["AimEnabled", "LensOverlay", "MediaRouter", "NetworkTimeServiceQuerying", "OptimizationHints"],
  ...["PreconnectToSearch", "WebUIOmniboxPopup", "WebUIOmniboxAimPopup"],
];

/** Without these, Chromium calls home, which stalls it on a closed network. */
const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  `--disable-features=${UNWANTED_FEATURES.join()}`,
];

/** Enough for the longest test on a loaded machine. The others are bounded by their own time limit. */
const PATIENCE_MS = 150_000;

/** Opens the printed address as a new user. */
export type Visit = (fragment?: string) => Promise<{ page: Page; server: Server }>;

/** Starts a server and a browser for a suite. Its tests share one tab, since a new window costs more than most of them. */
export function setUpVisits(serve = (rig: Rig) => rig.serve("--workers", "1", "--max-time", "600")): Visit {
  let rig: Rig;
  let server: Server;
  let browser: Browser;
  let page: Page;
  beforeAll(async () => {
    rig = new Rig();
    browser = await chromium.launch({ executablePath: CHROMIUM, args: FLAGS });
    server = await serve(rig);
    page = await browser.newPage({ viewport: { width: 1400, height: 800 }, reducedMotion: "reduce" });
    page.setDefaultTimeout(PATIENCE_MS);
  });
  afterAll(() => Promise.all([browser?.close(), rig.dismantle()]));

  return async (fragment = server.address.hash) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()));
    page.on(
      "request",
      (request) => new URL(request.url()).origin === server.address.origin || faults.push(request.url()),
    );
    onTestFinished(async () => {
      for (const event of ["pageerror", "console", "request", "dialog", "filechooser"]) page.removeAllListeners(event);
      await page.unrouteAll({ behavior: "ignoreErrors" });
      // Another document of the same origin: the page is gone, and what it stored is within reach.
      await page.goto(new URL("icon.svg", server.address).href);
      await page.evaluate("localStorage.clear()");
      await page.mouse.move(0, 0);
      expect(faults).toEqual([]);
    });
    await page.goto(new URL(fragment, server.address).href);
    return { page, server };
  };
}

/** Drags real files from the disk onto the page: the top entry of each path, be that a file or a folder. */
export async function drop(page: Page, contents: Record<string, string | Uint8Array>): Promise<void> {
  const folder = folderWith(contents);
  const files = [...new Set(Object.keys(contents).map((path) => join(folder, path.split("/")[0])))];
  await page.locator(".sample, .workbench").first().waitFor();
  const session = await page.context().newCDPSession(page);
  for (const type of ["dragEnter", "dragOver", "drop"] as const)
    await session.send("Input.dispatchDragEvent", {
      type,
      x: 500,
      y: 300,
      data: { items: [], files, dragOperationsMask: 1 },
    });
}

export const eventually = <Value>(read: () => Value | Promise<Value>) =>
  expect.poll(read, { timeout: PATIENCE_MS, interval: 50 });

/** One column of the table's rows that are drawn, counted from 1. */
export const column = (page: Page, number: number, rows = ""): Promise<string[]> =>
  page.locator(`[role=row]${rows} > [role=gridcell]:nth-child(${number})`).allTextContents();

export async function typeAtEnd(page: Page, text: string): Promise<void> {
  await page.locator(".cm-content").press("ControlOrMeta+End");
  await page.keyboard.insertText(text);
}

export async function downloaded(page: Page, start: () => Promise<void>): Promise<Buffer> {
  const [download] = await Promise.all([page.waitForEvent("download"), start()]);
  return Buffer.concat(await (await download.createReadStream()).toArray());
}
