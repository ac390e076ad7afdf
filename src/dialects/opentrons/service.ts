// `_opentrons`, through which a pythonLab process runs a protocol on one of its devices.
import {
  findAttribute,
  forEachEntry,
  None,
  nativeFunctions,
  PyFunction,
  PyModule,
  str,
  typeError,
  typeName,
  type Value,
  valueError,
} from "../../python/core/index.ts";
import { hasApiLevel } from "../opentrons-entry.ts";
import { Parameters } from "../parameters.ts";
import { deviceOf } from "../pythonlab/resources.ts";
import { run } from "../run.ts";
import { resolved } from "./arguments.ts";
import { callRun, ProtocolFile } from "./protocol.ts";
import { checkedSetUp, startRobot } from "./start.ts";

function runProtocol(service: Value, protocol: Value, apiLevel: Value, robotType: Value, values: Value): Value {
  const fn = protocol instanceof PyModule ? findAttribute(protocol, "run") : protocol;
  if (!(fn instanceof PyFunction))
    throw typeError(`expected an imported Opentrons protocol or its run function, not ${typeName(protocol)}`);
  const { unit } = fn.code;
  const file = apiLevel === None && hasApiLevel(unit.program.module.body) ? new ProtocolFile(unit) : undefined;
  if (!file && apiLevel === None) throw typeError("the protocol declares no apiLevel, so pass one: api_level='2.20'");
  const [type, level] = checkedSetUp(file ? `2.${file.level}` : apiLevel, robotType);
  const device = deviceOf(service);
  if (file && file.type !== type)
    throw valueError(
      `the protocol is written for the ${file.type}, but ${device.resource.name} is an ${type === "Flex" ? "Opentrons Flex" : type}`,
    );
  const texts: Record<string, string> = Object.create(null);
  forEachEntry(values, (name, value) => {
    texts[str(name)] = str(resolved(value));
  });
  // The process sets this protocol's parameters, so the user is not offered them.
  const [offered, known] = [run.runtimeParameters.splice(0), { ...run.parameters }];
  callRun(fn, startRobot(type, level, device), unit.globals, new Parameters(texts), () => {
    run.runtimeParameters.splice(0, Infinity, ...offered);
    for (const name in run.parameters) delete run.parameters[name];
    Object.assign(run.parameters, known);
  });
  return None;
}

export const serviceModule = (): Record<string, Value> =>
  nativeFunctions({ "run_protocol(service, protocol, api_level, robot_type, parameters)": runProtocol });
