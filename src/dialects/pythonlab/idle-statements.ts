// Statements that read like commands and do nothing: `incubator.shake` and `incubator.temperature = 37`.
// They are looked for in the source once the run has ended, so the interpreter pays nothing for each attribute.
import type { Origin } from "../../common/diagnostic.ts";
import { ownAttribute, PyFunction, type PyType, tick, typeOf, type Unit, type Value } from "../../python/core/index.ts";
import type { Assign, Attribute, Node, Statement } from "../../syntax/ast.ts";
import { innerChildren, outerChildren } from "../../syntax/walk.ts";
import { run } from "../run.ts";
import { namedParameters, PREDEFINED } from "./constraints.ts";
import { lastProcess } from "./process.ts";
import { ServiceMethod, WAITS } from "./service-method.ts";
import { fromTable } from "./units.ts";

/** What people set on a device, beyond the parameters whose unit its class declares. */
const SETTINGS =
  /^((target_)?temp(erature)?|speed|rpm|frequency|duration|time|shak(e|ing)(_speed)?|wavelength|cycles|co2|humidity)$/i;
/** What people write for labware's `lidded`. */
const LID_WORDS = /^(lid|lid_on|has_lid)$/;

/** The statements of a block, and of the blocks within it. */
function* statementsIn(block: readonly Statement[]): Iterable<Statement> {
  for (const statement of block) {
    tick();
    yield statement;
    // `try: device.name` asks whether there is such an attribute.
    const isProbe = statement.kind === "Try" && statement.body.length === 1 && statement.body[0].kind === "Expression";
    if ("body" in statement && !isProbe) yield* statementsIn(statement.body);
    if ("branches" in statement) for (const { body } of statement.branches) yield* statementsIn(body);
    if ("handlers" in statement) for (const { body } of statement.handlers) yield* statementsIn(body);
    if ("orElse" in statement) yield* statementsIn(statement.orElse);
    if ("finalBody" in statement) yield* statementsIn(statement.finalBody);
  }
}

/** Whose attribute is read: that of a class's own instance, of an object that is known, or of any at all. */
type Reader = { className: string } | { object: Value | undefined };

const isSelf = (node: Node): boolean => node.kind === "Name" && node.id === "self";

/** The attributes that the files read, by name. Printing is no use of a value. */
function readsIn(units: Iterable<Unit>): Map<string, Reader[]> {
  const reads = new Map<string, Reader[]>();
  const written = new Set<Node | undefined>();
  for (const unit of units) {
    const pending: [node: Node | undefined, className?: string][] = [[unit.program.module]];
    while (pending.length > 0) {
      tick();
      const [node, className] = pending.pop() ?? [];
      const callee = node?.kind === "Call" && node.callee.kind === "Name" ? node.callee.id : "";
      if (!node || callee === "print") continue;
      const note = (owner: Node, name: string): void => {
        const reader = isSelf(owner) && className ? { className } : { object: heldBy(owner, unit) };
        reads.get(name)?.push(reader) ?? reads.set(name, [reader]);
      };
      const [owner, name] = node.kind === "Call" && /^(get|has)attr$/.test(callee) ? node.args : [];
      if (name?.kind === "Constant" && typeof name.value === "string") note(owner, name.value);
      if (node.kind === "Attribute" && !written.has(node)) note(node.object, node.name.id);
      if (node.kind === "Assign") for (const target of targetsOf(node)) written.add(target);
      for (const child of [...outerChildren(node), ...innerChildren(node)])
        pending.push([child, node.kind === "ClassDef" ? node.name.id : className]);
    }
  }
  return reads;
}

const targetsOf = ({ targets }: Assign): Node[] =>
  targets.flatMap((target) => (target.kind === "Tuple" ? target.items : target));

/** What `incubator` or `self.incubator` holds now, where that can be told without running anything. */
function heldBy(node: Node, unit: Unit): Value | undefined {
  if (node.kind === "Name") return isSelf(node) ? lastProcess() : unit.globals.get(node.id);
  const owner = node.kind === "Attribute" ? heldBy(node.object, unit) : undefined;
  return owner === undefined || node.kind !== "Attribute" ? undefined : ownAttribute(owner, node.name.id);
}

function methodOf(type: PyType, name: string): PyFunction | undefined {
  const member = type.lookup(name);
  return member instanceof ServiceMethod ? member.fn : member instanceof PyFunction ? member : undefined;
}

const isBare = (resource: Value): boolean => typeOf(resource).name === "DeviceResource";

const isMethodOf = (resource: Value, name: string): boolean =>
  methodOf(typeOf(resource), name) !== undefined ||
  (isBare(resource) && (ownAttribute(resource, name) ?? typeOf(resource).lookup(name)) === undefined);

/** How to do what setting `name` was probably meant to do. Undefined if it looks like the protocol's own bookkeeping. */
function callMeantBy(resource: Value, name: string, owner: string): string | undefined {
  const type = typeOf(resource);
  // Those are errors, which `sync` reports.
  if (WAITS.includes(name)) return undefined;
  const setter = [name, `set_${name}`].find((one) => methodOf(type, one));
  if (type.lookup("kind") !== "device")
    return LID_WORDS.test(name)
      ? `Did you mean ${owner}.lidded?`
      : setter === name
        ? `Call it: ${owner}.${name}(...)`
        : undefined;
  if (setter) return `Call ${owner}.${setter}(...)`;
  if (type.lookup(name) !== undefined || !(SETTINGS.test(name) || fromTable(resource, "units", name))) return undefined;
  const steps = [...new Set(type.mro.flatMap(({ members }) => [...members.keys()]))].flatMap((step) => {
    const method = type.lookup(step);
    return method instanceof ServiceMethod ? { step, parameters: namedParameters(method.fn) } : [];
  });
  const isAbout = (parameter: string): boolean =>
    parameter.includes(name) || (/speed|rpm|shak/.test(name) && /rpm|frequency/.test(parameter));
  const taker = steps.find(({ parameters }) => parameters.some(isAbout));
  if (taker) return `Give it to the step: ${owner}.${taker.step}(..., ${taker.parameters.find(isAbout)}=...)`;
  return isBare(resource)
    ? `Call a method, such as ${owner}.set_${name}(...), or give ${name}= to a step`
    : `Give ${name}= to the step that needs it`;
}

const BARE_DIRECTLY = "directly() does nothing by itself. Write 'with directly():' and indent the steps under it";

const isBareDirectly = (node: Node, unit: Unit): boolean =>
  node.kind === "Call" &&
  node.callee.kind === "Name" &&
  node.callee.id === "directly" &&
  (unit.globals.get("directly") ?? PREDEFINED.get("directly")) === PREDEFINED.get("directly");

/** `units` are the protocol's files, and `resources` the objects of its devices and labware. */
export function warnOfIdleStatements(units: ReadonlySet<Unit>, resources: ReadonlySet<Value>): void {
  let reads: Map<string, Reader[]> | undefined;
  const found = new Map<string, Value | undefined>();
  const anyResource = (key: string, suits: (resource: Value) => boolean): Value | undefined => {
    if (!found.has(key)) found.set(key, [...resources].find(suits));
    return found.get(key);
  };

  function faultOf({ object, name: { id } }: Attribute, isSet: boolean, unit: Unit): string | undefined {
    // What a class does to itself is its own business.
    if (id.startsWith("_") || isSelf(object)) return undefined;
    const suits = (resource: Value): boolean =>
      isSet ? ownAttribute(resource, id) !== undefined : isMethodOf(resource, id);
    // A local variable's value is gone, so the attribute's name alone has to tell.
    const resource =
      heldBy(object, unit) ?? anyResource(`${isSet} ${id}`, (one) => (isSet || !isBare(one)) && suits(one));
    if (resource === undefined || !resources.has(resource) || !suits(resource)) return undefined;
    const owner = unit.program.source.text.slice(object.from, Math.min(object.to, object.from + 80));
    if (!isSet) return `${owner}.${id} is named but not called, so it does nothing. Write ${owner}.${id}(...)`;
    const advice = callMeantBy(resource, id, owner);
    if (advice === undefined) return undefined;
    reads ??= readsIn(units);
    // A variable that holds another resource now may have held this one.
    const isRead = reads.get(id)?.some((reader) => {
      tick();
      return "className" in reader
        ? typeOf(resource).mro.some(({ name }) => name === reader.className)
        : reader.object === undefined || resources.has(reader.object);
    });
    return isRead ? undefined : `setting ${owner}.${id} makes no step, and nothing reads it. ${advice}`;
  }

  for (const unit of units)
    for (const statement of statementsIn(unit.program.module.body)) {
      const isSet = statement.kind === "Assign";
      for (const node of isSet ? targetsOf(statement) : statement.kind === "Expression" ? [statement.value] : []) {
        const fault =
          node.kind === "Attribute" ? faultOf(node, isSet, unit) : isBareDirectly(node, unit) && BARE_DIRECTLY;
        if (!fault) continue;
        const { source } = unit.program;
        const origin: Origin = { at: source.locate(node.from), excerpt: source.excerpt(node) };
        run.ledger.report("warning", "no-effect", fault, origin);
      }
    }
}
