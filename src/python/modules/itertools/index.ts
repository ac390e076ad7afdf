import type { Value } from "../../core/index.ts";
import { combinatoricTools } from "./combinatorics.ts";
import { combiningTools } from "./combining.ts";
import { endlessTools } from "./endless.ts";
import { selectingTools } from "./selecting.ts";
import { tee } from "./tee.ts";

export default (): Record<string, Value> =>
  Object.fromEntries(
    [...endlessTools, ...selectingTools, ...combiningTools, ...combinatoricTools, tee].map((tool) => [tool.name, tool]),
  );
