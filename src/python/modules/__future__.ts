import { FUTURE_FEATURES } from "../../syntax/imports.ts";
import type { Value } from "../core/index.ts";

export default (): Record<string, Value> => Object.fromEntries(FUTURE_FEATURES.map((feature) => [feature, feature]));
