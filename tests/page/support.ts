import { join } from "node:path";
import { type Browser, chromium, type Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { Rig, type Server } from "../server/support.ts";
import { folderWith } from "../support/run.ts";
import { systemProgram } from "../support/system-programs.ts";

export const CHROMIUM = systemProgram("chromium");

/** Without these, Chromium calls home, which stalls it on a closed network. */
const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** Starts a server and a browser for a suite. Gives a function that opens the printed address as a new user. */
export function setUpVisits(
  serve = (rig: Rig) => rig.serve(),
): (fragment?: string) => Promise<{ page: Page; server: Server }> {
  let rig: Rig;
  let server: Server;
  let browser: Browser;
  beforeAll(async () => {
    rig = new Rig();
    server = await serve(rig);
    browser = await chromium.launch({ executablePath: CHROMIUM, args: FLAGS });
  });
  afterAll(() => Promise.all([browser?.close(), rig.dismantle()]));

  return async (fragment = server.address.hash) => {
    const page = await browser.newPage({ viewport: { width: 1400, height: 800 } });
    page.setDefaultTimeout(45_000);
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()));
    page.on(
      "request",
      (request) => new URL(request.url()).origin === server.address.origin || faults.push(request.url()),
    );
    onTestFinished(async () => {
      await page.close();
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
  expect.poll(read, { timeout: 20_000, interval: 25 });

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
