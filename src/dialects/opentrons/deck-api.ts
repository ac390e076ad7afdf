// `protocol.deck`: a mapping from slots to what is in them.
import {
  call,
  getAttribute,
  isError,
  iteratorOf,
  None,
  PyDict,
  PyFloat,
  PyList,
  PyObject,
  PyTuple,
  pyError,
  str,
  typeError,
  typeName,
  unlessRaised,
  type Value,
  withHint,
} from "../../python/core/index.ts";
import { importer } from "../../python/imports/importer.ts";
import { fromJson } from "../json.ts";
import CALIBRATION_MARKS from "./calibration-marks.json";
import { clearSlot } from "./deck/clearing.ts";
import { checkPlacement } from "./deck/rules.ts";
import { action, apiType, defineApi } from "./define-api.ts";
import { Labware } from "./labware/labware.ts";
import { pictured } from "./labware/labware-api.ts";
import { Location } from "./location.ts";
import { Point } from "./point.ts";
import { contextType, type Robot } from "./robot.ts";
import { SLOT_SIZE, type Slot, slotNamed } from "./seats.ts";

class Deck extends PyObject {
  constructor(readonly robot: Robot) {
    super();
  }

  get slots(): Slot[] {
    return this.robot.slots.filter(({ isStaging }) => !isStaging || this.robot.has("a staging slot"));
  }

  slotAt(key: Value): Slot {
    try {
      return slotNamed(this.robot, key);
    } catch (error) {
      if (!this.robot.usesEngine || !(isError(error, "ValueError") || isError(error, "TypeError"))) throw error;
      throw withHint(pyError("KeyError", key), () => `: ${str(error)}`);
    }
  }

  keyOf({ name, number }: Slot): Value {
    return this.robot.usesEngine ? name : (number ?? name);
  }

  beside(key: Value, step: number): Value {
    const { row, column } = this.slotAt(key);
    return itemIn(this.slots.find((slot) => slot.row === row && slot.column === column + step));
  }
}

const itemIn = (slot: Slot | undefined): Value => slot?.module?.asParent ?? slot?.child ?? None;

function definitionOf({ name, origin, isStaging }: Slot): Value {
  const boundingBox = { xDimension: SLOT_SIZE.x, yDimension: SLOT_SIZE.y, zDimension: 0 };
  const displayName = `${isStaging ? "Staging slot" : "Slot"} ${name}`;
  const position = new PyList([origin.x, origin.y, origin.z].map((length) => new PyFloat(length)));
  return PyDict.from(Object.entries({ id: name, position, boundingBox: fromJson(boundingBox), displayName }));
}

function calibrationMarks({ robot }: Deck): Value {
  const record = getAttribute(importer.load("types"), "SimpleNamespace");
  const markOf = ({ id, position, displayName }: (typeof CALIBRATION_MARKS)[number]): Value => {
    const point = new PyTuple(position.map((length) => new PyFloat(length)));
    return call(record, [], new Map(Object.entries<Value>({ id, position: point, displayName })));
  };
  return new PyList(robot.type === "OT-2" ? CALIBRATION_MARKS.map(markOf) : []);
}

const pictureOfDeck = ({ labware }: Robot): Value => pictured(labware.filter(({ slot }) => slot));
const asDict = (self: Deck): PyDict => PyDict.from(self.slots.map((slot) => [self.keyOf(slot), itemIn(slot)]));
const slotIfAny = (self: Deck, key: Value): Slot | undefined =>
  unlessRaised(self.robot.usesEngine ? "KeyError" : "Exception", () => self.slotAt(key));
const viewOf = (self: Deck, view: string): Value => call(getAttribute(asDict(self), view));

defineApi<Deck>(
  apiType("Deck", Deck),
  {
    "__getitem__(slot, /)": (self, key) => itemIn(self.slotAt(key)),
    "__delitem__(slot, /)": action((self, key) => clearSlot(self.robot, self.slotAt(key))),
    "__setitem__(slot, labware, /)": action((self, key, labware) => {
      self.robot.require("assigning to deck[slot]");
      if (!(labware instanceof Labware)) throw typeError(`only labware can be put in a slot, not ${typeName(labware)}`);
      const slot = self.slotAt(key);
      checkPlacement(labware, slot);
      slot.child = labware;
    }),
    "__contains__(slot, /)": (self, key) => slotIfAny(self, key) !== undefined,
    "__iter__()": (self) => iteratorOf(asDict(self)),
    "__len__()": (self) => self.slots.length,
    "__repr__()": (self) => str(asDict(self)),
    "get(slot, default?)": (self, key, usual = None) => {
      const slot = slotIfAny(self, key);
      return slot ? itemIn(slot) : usual;
    },
    "keys()": (self) => viewOf(self, "keys"),
    "values()": (self) => viewOf(self, "values"),
    "items()": (self) => viewOf(self, "items"),
    "right_of(slot)": (self, key) => self.beside(key, 1),
    "left_of(slot)": (self, key) => self.beside(key, -1),
    "position_for(slot)": (self, key) => {
      const { origin, name } = self.slotAt(key);
      return new Location(new Point(origin.x, origin.y, origin.z), name);
    },
    "get_slot_definition(slot)": (self, key) => definitionOf(self.slotAt(key)),
    "get_slot_center(slot)": (self, key) => {
      const { origin } = self.slotAt(key);
      return new Point(origin.x + SLOT_SIZE.x / 2, origin.y + SLOT_SIZE.y / 2, origin.z);
    },
    "_pictured()": ({ robot }) => pictureOfDeck(robot),
  },
  {
    highest_z: ({ robot }) => new PyFloat(robot.highestZ),
    slots: (self) => new PyList(self.slots.map(definitionOf)),
    calibration_positions: calibrationMarks,
  },
);

defineApi<Robot>(contextType, { "_pictured()": pictureOfDeck }, { deck: (robot) => robot.part(Deck) });
