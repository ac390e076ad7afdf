// @ts-check
// Writes V8's code cache for the guest. It must run with the worker's flags, or V8 would reject the result.
// The guest's top level is run first, so that the cache holds the functions that start-up compiles. No protocol runs here.
import { readFileSync, writeFileSync } from "node:fs";
import { Script } from "node:vm";

const script = new Script(readFileSync("dist/guest.js", "utf8"), { filename: "guest.js" });
script.runInNewContext();
writeFileSync("dist/guest.cache", script.createCachedData());
