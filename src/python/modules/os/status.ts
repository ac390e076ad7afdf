// What `os.stat` gives.
import { builtinType, defineProperties, PyObject, unsupported, type Value } from "../../core/index.ts";
import { existingPath, kindOf, sizeOf } from "../../files/file-system.ts";
import { NO_TIMES } from "./path.ts";

const MODES = { file: 0o100644, folder: 0o40755 };

class Status extends PyObject {
  constructor(
    readonly mode: number,
    readonly size: number,
  ) {
    super();
  }
}

const refused = (name: string) => (): Value => {
  throw unsupported(`${name}: ${NO_TIMES}`);
};

defineProperties<Status>(builtinType("os.stat_result", Status), {
  st_mode: (self) => self.mode,
  st_size: (self) => self.size,
  st_atime: refused("st_atime"),
  st_ctime: refused("st_ctime"),
  st_mtime: refused("st_mtime"),
});

export function statusOf(written: string): Value {
  const path = existingPath(written);
  return new Status(MODES[kindOf(path) ?? "file"], sizeOf(path));
}
