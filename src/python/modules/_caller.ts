// For library functions that make a class on a protocol's behalf.
import { nativeFunctions, protocolFrame, type Value } from "../core/index.ts";

export default (): Record<string, Value> =>
  nativeFunctions({ "calling_module()": () => protocolFrame()?.fn.code.unit.globals.get("__name__") ?? "__main__" });
