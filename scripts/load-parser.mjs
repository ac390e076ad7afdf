// @ts-check
import { loadTypeScript } from "./load-typescript.mjs";

/** @returns {Promise<typeof import("../src/syntax/parse.ts") & typeof import("../src/syntax/source.ts")>} */
export const loadParser = () => loadTypeScript("src/syntax/parse.ts", "src/syntax/source.ts");
