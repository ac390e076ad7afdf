// How the values of datetime are held, and what their types share.
import {
  builtinType,
  dictOf,
  EMPTY_TUPLE,
  type MethodTable,
  None,
  nativeFunction,
  PyObject,
  PyTuple,
  type PyType,
  pyError,
  type Value,
  wrap,
} from "../../core/index.ts";

export const MICROSECONDS_A_DAY = 86_400_000_000;
export const DAY = BigInt(MICROSECONDS_A_DAY);
export const MOST_DAYS = 999_999_999n;
/** 31 December 9999. */
export const LAST_ORDINAL = 3_652_059;

/** Whole days, rounded down, and the microseconds that are left. */
export function splitDays(microseconds: bigint): [days: bigint, rest: number] {
  const rest = ((microseconds % DAY) + DAY) % DAY;
  return [(microseconds - rest) / DAY, Number(rest)];
}

export class PyTimedelta extends PyObject {
  constructor(readonly microseconds: bigint) {
    super();
    const [days] = splitDays(microseconds);
    if (days > MOST_DAYS || days < -MOST_DAYS)
      throw pyError("OverflowError", `days=${days}; must have magnitude <= ${MOST_DAYS}`);
  }
}

export interface TimeOfDay {
  /** In microseconds. */
  readonly sinceMidnight: number;
  readonly tzinfo: Value;
  readonly fold: number;
}

export const MIDNIGHT: TimeOfDay = { sinceMidnight: 0, tzinfo: None, fold: 0 };

export class PyDate extends PyObject {
  constructor(readonly ordinal: number) {
    super();
  }
}

export class PyTime extends PyObject {
  constructor(readonly time: TimeOfDay) {
    super();
  }
}

export class PyDatetime extends PyDate {
  constructor(
    ordinal: number,
    readonly time: TimeOfDay,
  ) {
    super(ordinal);
  }
}

const subclassable = true;
export const timedeltaType = builtinType("datetime.timedelta", PyTimedelta, { subclassable });
export const dateType = builtinType("datetime.date", PyDate, { subclassable });
export const timeType = builtinType("datetime.time", PyTime, { subclassable });
export const datetimeType = builtinType("datetime.datetime", PyDatetime, { subclassable, base: dateType });

/** The object that Python code sees: for a subclass, that is not the payload. */
export const outer = (self: PyObject): PyObject => self.owner ?? self;

export const shownName = (self: PyObject): string => (self.owner ? self.owner.cls.name : `datetime.${self.cls.name}`);

export const typeOfOuter = (self: PyObject): PyType => outer(self).cls;

/** What the copy module needs. */
export const copyMethods = <Self extends PyObject>(duplicate: (self: Self) => Self): MethodTable<Self> => ({
  "__reduce__()": (self) =>
    new PyTuple([
      nativeFunction("duplicate()", () => wrap(typeOfOuter(self), duplicate(self))),
      EMPTY_TUPLE,
      self.owner?.cls.hasDict ? dictOf(self.owner) : None,
    ]),
});
