// Holds the `type` of each device in a lab file against the classes that are known.
import { didYouMean, editDistance } from "../../common/nearest-name.ts";
import type { LabRules } from "../../lab/bounds.ts";
import { GENERAL_CLASSES } from "../../lab/places.ts";
import type { Resource } from "../../lab/records.ts";
import { PyType, tick } from "../../python/core/index.ts";
import { importer } from "../../python/imports/importer.ts";
import { run } from "../run.ts";

const specific = (classes: readonly string[] = []): string[] =>
  classes.filter((name) => !GENERAL_CLASSES.includes(name));

/** A lab may name a subclass of what the protocol asks for, or its sibling. */
function areRelated(type: string, { classes = [] }: Resource, declared: readonly Resource[]): boolean {
  if (classes.includes(type) || GENERAL_CLASSES.includes(type)) return true;
  const own = declared.find((resource) => resource.class === type);
  const builtIn = own ? undefined : importer.predefined(type);
  const bases = builtIn instanceof PyType ? builtIn.mro.map(({ name }) => name) : own?.classes;
  return specific(bases).some((name) => classes.includes(name));
}

export function checkLabTypes({ file, devices }: LabRules): void {
  const declared = [...run.lab.deviceNames()].flatMap((name) => run.lab.deviceNamed(name)?.resource ?? []);
  const known = new Set([...declared.flatMap(({ classes = [] }) => classes), ...importer.predefinedNames()]);
  for (const { name, type, isTypeOfCategory } of devices) {
    if (type === undefined) continue;
    tick();
    const resource = run.lab.deviceNamed(name)?.resource;
    const warn = (fault: string): void =>
      run.ledger.report(
        "warning",
        "lab",
        `${file} gives ${name} the type '${type}', ${fault}`,
        resource ? { at: resource.at } : run.fallback,
        name,
      );
    // Other protocols have classes of their own, so an unknown name is a fault only if it is one slip from a known one.
    const meant = known.has(type)
      ? undefined
      : [...known].find((other) => Math.abs(other.length - type.length) <= 1 && editDistance(other, type) <= 1);
    if (meant !== undefined && meant.length > 8) warn(`which is no known class. Did you mean '${meant}'?`);
    // pythonLab gives a whole category one class, which need not be that of each device in it.
    else if (
      resource &&
      !isTypeOfCategory &&
      specific(resource.classes).length > 0 &&
      !areRelated(type, resource, declared)
    )
      warn(`but the protocol declares it as ${resource.class}${known.has(type) ? "" : didYouMean(type, known)}`);
  }
}
