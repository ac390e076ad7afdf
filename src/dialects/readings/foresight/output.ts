// Printing and logging are harmless as long as the text goes where the protocol cannot read it back.
import {
  type Kwargs,
  None,
  nativeFunction,
  ownAttribute,
  PyDict,
  PyFunction,
  PyInstance,
  PyList,
  PyModule,
  typeName,
  typeOf,
  type Value,
} from "../../../python/core/index.ts";
import { importer } from "../../../python/imports/importer.ts";
import { giveUp } from "./values.ts";

const LEVELS = /^(debug|info|warning|warn|error|critical|fatal)$/;
const LOG = nativeFunction("log()", () => None);

const globalOf = (module: string, name: string): Value | undefined => {
  const found = importer.modules.get(module);
  return found instanceof PyModule ? found.dict.get(name) : undefined;
};

const isOurs = (fn: Value | undefined): boolean => fn instanceof PyFunction && fn.code.unit.isLibrary;
const isOfLogging = (value: Value): boolean => typeOf(value).members.get("__module__") === "logging";
const isConsole = (stream: Value | undefined): boolean =>
  stream === undefined || (typeOf(stream).isBuiltin && typeName(stream) === "TextOutput");

export const isLogFunction = (value: Value): boolean => value === LOG;

/** Stands in for `logging.info`, `logger.warning` and the like. */
export function logFunctionOf(object: Value, name: string): Value | undefined {
  if (!LEVELS.test(name)) return undefined;
  if (object instanceof PyModule)
    return object === importer.modules.get("logging") && isOurs(object.dict.get(name) ?? object.dict.get("__getattr__"))
      ? LOG
      : undefined;
  const isLogger = object instanceof PyInstance && isOfLogging(object) && typeName(object).endsWith("Logger");
  return isLogger && isOurs(ownAttribute(object, name) ?? object.cls.lookup(name)) ? LOG : undefined;
}

export function requirePrintsOnConsole(kwargs: Kwargs): void {
  const isPlain = [...kwargs].every(([name, value]) =>
    name === "file" ? isConsole(value) : name === "flush" || (/^(sep|end)$/.test(name) && typeof value === "string"),
  );
  if (!isPlain || !isConsole(globalOf("sys", "stdout"))) giveUp("prints to something that the protocol could read");
}

function listed(object: Value, name: string): readonly Value[] {
  const list = ownAttribute(object, name);
  return list instanceof PyList ? list.items : giveUp();
}

export function requireLogsOnConsole(kwargs: Kwargs): void {
  const [root, named] = ["root", "_loggers"].map((name) => globalOf("logging._loggers", name));
  const loggers = root !== undefined && named instanceof PyDict ? [root, ...named.map.values()] : [];
  const isPlain = (gate: Value): boolean => isOfLogging(gate) && listed(gate, "filters").length === 0;
  const isPlainHandler = (handler: Value): boolean => {
    const formatter = ownAttribute(handler, "formatter") ?? None;
    const staysOnConsole = typeName(handler) !== "FileHandler" && isConsole(ownAttribute(handler, "stream"));
    return isPlain(handler) && staysOnConsole && (formatter === None || isOfLogging(formatter));
  };
  const isHarmless = loggers.every((logger) => isPlain(logger) && listed(logger, "handlers").every(isPlainHandler));
  if (kwargs.size > 0 || !isHarmless || !isConsole(globalOf("sys", "stderr")))
    giveUp("logs to something that the protocol could read");
}
