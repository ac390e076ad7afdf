import {
  builtinsModule,
  call,
  defineConstructor,
  defineMethods,
  defineProperties,
  equals,
  fullHash,
  getAttribute,
  iteratorOf,
  None,
  nested,
  PyObject,
  PyTuple,
  repr,
  unwrap,
  type Value,
} from "../../python/core/index.ts";
import { apiType } from "./define-api.ts";
import { Labware } from "./labware/labware.ts";
import { asWell, Well } from "./labware/well.ts";
import { asPoint, Point } from "./point.ts";
import { OFF_DECK } from "./seats.ts";

export class Location extends PyObject {
  constructor(
    /** On the deck; or, if `isMeniscus`, from the liquid's surface. */
    readonly point: Point,
    /** A Well, a Labware, a module, a slot's name or None. */
    readonly target: Value,
    readonly isMeniscus = false,
  ) {
    super();
  }

  get well(): Well | undefined {
    return asWell(this.target);
  }

  /** The labware that it is on, or in a well of. */
  get labware(): Labware | undefined {
    return this.target instanceof Labware ? this.target : this.well?.labware;
  }

  /** As the run log has it. */
  get text(): string {
    return isEmpty(this.target) ? this.point.text : targetText(this.target);
  }

  isSameAs(other: Value | undefined): boolean {
    if (!(other instanceof Location)) return false;
    return (
      this.point.isCloseTo(other.point) && equals(this.target, other.target) && this.isMeniscus === other.isMeniscus
    );
  }
}

/** Modules, and the objects that stand for their geometry, say so with this member. */
export const isModule = (target: Value): boolean =>
  typeof target === "object" && target.cls.lookup("_is_module") === true;
const hasParent = (target: Value): boolean =>
  unwrap(target) instanceof Well || target instanceof Labware || isModule(target);
const isEmpty = (target: Value): boolean => !hasParent(target) && typeof target !== "string" && target !== OFF_DECK;

function targetText(target: Value): string {
  if (target instanceof Well) return target.logName;
  return typeof target === "string" ? target : isEmpty(target) ? "" : repr(target);
}

class LabwareLike extends PyObject {
  constructor(readonly target: Value) {
    super();
  }
}

const bare = (value: Value): Value => (value instanceof LabwareLike ? value.target : value);
const parentOf = (target: Value): Value => (hasParent(target) ? bare(getAttribute(target, "parent")) : None);

function ancestor(target: Value, isWanted: (one: Value) => boolean): Value {
  return isWanted(target) ? target : hasParent(target) ? nested(() => ancestor(parentOf(target), isWanted)) : None;
}

const labwareIn = (target: Value): Labware | undefined => new Location(new Point(0, 0, 0), target).labware;

const labwareLikeType = apiType("LabwareLike", LabwareLike);
defineConstructor(labwareLikeType, "LabwareLike(labware_like)", (target) => new LabwareLike(bare(target)));
defineMethods<LabwareLike>(labwareLikeType, {
  "__repr__()": ({ target }) => targetText(target),
  "__eq__(other, /)": ({ target }, other) => other instanceof LabwareLike && equals(target, other.target),
  "__hash__()": ({ target }) => fullHash(target),
  "as_well()": ({ target }) => target,
  "as_labware()": ({ target }) => target,
  "as_module()": ({ target }) => target,
  "get_parent_labware_and_well()": ({ target }) =>
    new PyTuple([labwareIn(target) ?? None, unwrap(target) instanceof Well ? target : None]),
  "first_parent()": ({ target }) => ancestor(target, (one) => typeof one === "string"),
  "module_parent()": ({ target }) => ancestor(target, isModule),
  "quirks_from_any_parent()": ({ target }) =>
    call(getAttribute(builtinsModule, "set"), [new PyTuple(labwareIn(target)?.definition.quirks ?? [])]),
  "is_fixed_trash()": ({ target }) => labwareIn(target)?.isFixedTrash ?? false,
  "center_multichannel_on_wells()": ({ target }) =>
    labwareIn(target)?.definition.quirks.includes("centerMultichannelOnWells") ?? false,
});
defineProperties<LabwareLike>(labwareLikeType, {
  object: ({ target }) => target,
  parent: ({ target }) => new LabwareLike(parentOf(target)),
  has_parent: ({ target }) => hasParent(target),
  is_well: ({ target }) => unwrap(target) instanceof Well,
  is_labware: ({ target }) => target instanceof Labware,
  is_slot: ({ target }) => typeof target === "string",
  is_module: ({ target }) => isModule(target),
  is_empty: ({ target }) => isEmpty(target),
});

const locationType = apiType("Location", Location);
defineConstructor(
  locationType,
  "Location(point, labware)",
  (point, labware) => new Location(asPoint(point, "a Location's point"), bare(labware)),
);
defineMethods<Location>(locationType, {
  "move(point)": (self, point) => new Location(self.point.plus(asPoint(point, "the move")), self.target),
  "__iter__()": (self) => iteratorOf(new PyTuple([self.point, new LabwareLike(self.target)])),
  "__eq__(other, /)": (self, other) => self.isSameAs(other),
  "__copy__()": (self) => self,
  "__deepcopy__(memo)": (self) => self,
  "__repr__()": ({ point, target, isMeniscus }) =>
    `Location(point=${repr(point)}, labware=${targetText(target)}, is_meniscus=${repr(isMeniscus)})`,
});
locationType.members.set("__hash__", None);
defineProperties<Location>(locationType, {
  point: (self) => self.point,
  labware: (self) => new LabwareLike(self.target),
  is_meniscus: (self) => self.isMeniscus || None,
});
