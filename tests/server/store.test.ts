import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import type { Outcome } from "../../src/server/runner.ts";
import { Store } from "../../src/server/store.ts";
import type { Upload } from "../../src/server/upload.ts";
import { folderWith } from "../support/run.ts";

test("a deleted protocol is in none of the store's files, while the store is still open", async () => {
  const folder = folderWith({});
  const store = new Store(folder);
  onTestFinished(() => store.close());
  const isOnDisk = () => readdirSync(folder).some((name) => readFileSync(join(folder, name)).includes("patient_4711"));
  const upload = { files: new Map([["protocol.py", Buffer.from("patient_4711 = 1")]]), options: {} };
  const id = await store.add(upload as Upload, { json: "{}", summary: {} } as Outcome);
  expect(isOnDisk()).toBe(true);
  expect([store.delete(id), isOnDisk(), store.delete(id)]).toEqual([true, false, false]);
});
