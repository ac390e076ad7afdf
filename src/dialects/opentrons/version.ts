// APIVersion, and the reading of a level from text.
import {
  builtinType,
  compare,
  comparisonMethods,
  defineConstructor,
  defineMethods,
  defineProperties,
  defineStaticMethods,
  fullHash,
  getItem,
  iteratorOf,
  PyObject,
  PyTuple,
  repr,
  str,
  type Value,
  valueError,
} from "../../python/core/index.ts";
import { API_LEVELS, HIGHEST_LEVEL } from "./api-levels.ts";
import { publish } from "./define-api.ts";

export class ApiVersion extends PyObject {
  readonly parts: PyTuple;

  constructor(major: Value, minor: Value) {
    super();
    this.parts = new PyTuple([major, minor]);
  }
}

export const versionOf = (level: number): ApiVersion => new ApiVersion(2, level);

const misspelt = (text: Value): string => `an API level is written like '2.${HIGHEST_LEVEL}', not like ${repr(text)}`;

/** The level, or else what is wrong with the text. */
export function readLevel(text: string): number | string {
  const [, major, minor] = /^(\d+)\.(\d+)$/.exec(text) ?? [];
  if (text === "1" || Number(major) < 2)
    return `API level ${text} belongs to the first Protocol API, which robots no longer run. Use 2.0 to 2.${HIGHEST_LEVEL}`;
  if (!major) return misspelt(text);
  if (Number(major) === 2 && Number(minor) <= HIGHEST_LEVEL) return Number(minor);
  return `lpdl knows the API levels from 2.0 to 2.${HIGHEST_LEVEL}, but this protocol asks for ${text}`;
}

const versionType = builtinType("opentrons.protocols.api_support.types.APIVersion", ApiVersion);
defineConstructor(versionType, "APIVersion(major, minor)", (major, minor) => new ApiVersion(major, minor));
defineStaticMethods(versionType, {
  "from_string(inp)": (text) => {
    const [, major, minor] = /^(\d{1,9})\.(\d{1,9})$/.exec(str(text)) ?? [];
    if (!major) throw valueError(misspelt(text));
    return new ApiVersion(Number(major), Number(minor));
  },
});
defineMethods<ApiVersion>(versionType, {
  ...comparisonMethods<ApiVersion>((self, other, comparison) =>
    compare(comparison, self.parts, other instanceof ApiVersion ? other.parts : other),
  ),
  "__hash__()": ({ parts }) => fullHash(parts),
  "__iter__()": ({ parts }) => iteratorOf(parts),
  "__getitem__(index, /)": ({ parts }, index) => getItem(parts, index),
  "__str__()": ({ parts }) => parts.items.map(str).join("."),
  "__repr__()": ({ parts }) => `APIVersion(major=${repr(parts.items[0])}, minor=${repr(parts.items[1])})`,
});
defineProperties<ApiVersion>(versionType, {
  major: ({ parts }) => parts.items[0],
  minor: ({ parts }) => parts.items[1],
});

publish({
  APIVersion: versionType,
  MAX_SUPPORTED_VERSION: versionOf(HIGHEST_LEVEL),
  MIN_SUPPORTED_VERSION: versionOf(0),
  MIN_SUPPORTED_VERSION_FOR_FLEX: versionOf(API_LEVELS["the Flex"].since),
});
