// Fills the `builtins` module.
import "../types/index.ts";
import {
  boolType,
  builtinsModule,
  builtinType,
  bytesType,
  callMethod,
  classMethodType,
  defineConstructor,
  dictType,
  Ellipsis,
  exceptions,
  floatType,
  frozensetType,
  intType,
  listType,
  None,
  NotImplemented,
  nativeFunctions,
  objectType,
  propertyType,
  rangeType,
  setType,
  sliceType,
  staticMethodType,
  strType,
  tupleType,
  typeType,
  unsupported,
  variadic,
} from "../core/index.ts";
import { importer } from "../imports/importer.ts";
import { superType } from "../types/descriptors.ts";
import { iterationFunctions, iteratorClasses } from "./iteration.ts";
import { namespaceFunctions } from "./namespaces.ts";
import { objectFunctions } from "./objects.ts";

/** Types that exist so that `isinstance` and annotations work, but of which no value can be made. */
const emptyTypes = Object.entries({ complex: "complex numbers", bytearray: "bytearray", memoryview: "memoryview" }).map(
  ([name, feature]) => {
    const type = builtinType(name);
    defineConstructor(
      type,
      `${name}(*args)`,
      variadic(() => {
        throw unsupported(feature);
      }),
    );
    return type;
  },
);

const types = [
  ...[
    objectType,
    typeType,
    boolType,
    intType,
    floatType,
    strType,
    bytesType,
    tupleType,
    listType,
    dictType,
    setType,
    frozensetType,
  ],
  ...[
    rangeType,
    sliceType,
    propertyType,
    staticMethodType,
    classMethodType,
    superType,
    ...iteratorClasses,
    ...emptyTypes,
  ],
];

/** Builtins that live in a module, which is loaded when they are first called. */
const delegated = (module: string, name: string) =>
  variadic((args, kwargs) => callMethod(importer.load(module), name, args, kwargs));

builtinsModule.define({
  ...Object.fromEntries(types.map((type) => [type.name, type])),
  ...exceptions,
  ...nativeFunctions({
    ...objectFunctions,
    ...iterationFunctions,
    ...namespaceFunctions,
    "open(*args, **kwargs)": delegated("io", "open"),
    "exit(code?)": delegated("sys", "exit"),
    "quit(code?)": delegated("sys", "exit"),
  }),
  IOError: exceptions.OSError,
  EnvironmentError: exceptions.OSError,
  None,
  True: true,
  False: false,
  NotImplemented,
  Ellipsis,
  __debug__: true,
});
