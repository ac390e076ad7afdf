import {
  bindDescriptor,
  builtinType,
  call,
  callMethod,
  checkSubclass,
  classMethodType,
  createClass,
  defineMethods,
  defineStaticMethods,
  EMPTY_TUPLE,
  findAttribute,
  frozensetType,
  getAttribute,
  inheritedMember,
  isInstance,
  isTrue,
  itemsOf,
  None,
  NotImplemented,
  nativeFunctions,
  nested,
  PyDict,
  PyList,
  PyType,
  propertyType,
  pyError,
  setAttribute,
  staticMethodType,
  str,
  typeError,
  typeOf,
  typeToCreate,
  typeType,
  type Value,
  variadic,
  variadicMethod,
} from "../core/index.ts";

const abcMeta = builtinType("abc.ABCMeta", undefined, { base: typeType, subclassable: true });
abcMeta.nativeBase = typeType;

const registered = new Map<PyType, PyType[]>();
/** What `issubclass` has answered for each abstract class. Only a registration can turn a no into a yes. */
const answers = new Map<PyType, Map<PyType, boolean>>();
let registrations = 0;

const isAbstract = (member: Value | undefined): boolean =>
  typeof member === "object" && isTrue(findAttribute(member, "__isabstractmethod__") ?? false);

function noteAbstractMethods(type: PyType): void {
  const own = [...type.members].filter(([, member]) => isAbstract(member)).map(([name]) => name);
  const inherited = type.bases
    .flatMap((base) => itemsOf(base.members.get("__abstractmethods__") ?? EMPTY_TUPLE))
    .filter((name) => isAbstract(findAttribute(type, str(name))));
  type.members.set("__abstractmethods__", call(frozensetType, [new PyList([...own, ...inherited])]));
  type.changed();
}

function decide(type: PyType, subclass: PyType): boolean {
  const verdict = callMethod(type, "__subclasshook__", [subclass]);
  if (typeof verdict === "boolean") return verdict;
  if (verdict !== NotImplemented)
    throw pyError("AssertionError", "__subclasshook__ must return either False, True, or NotImplemented");
  if (subclass.isSubclassOf(type)) return true;
  return [...(registered.get(type) ?? []), ...type.subclasses].some((known) => checkSubclass(subclass, known));
}

function includes(type: PyType, subclass: Value): boolean {
  if (!(subclass instanceof PyType)) throw typeError("issubclass() arg 1 must be a class");
  let answer = answers.get(type)?.get(subclass);
  if (answer === undefined) {
    answer = nested(() => decide(type, subclass));
    answers.set(type, (answers.get(type) ?? new Map<PyType, boolean>()).set(subclass, answer));
  }
  return answer;
}

defineStaticMethods(abcMeta, {
  "__new__(metaclass, name, bases, namespace, **kwargs)": variadic((args, kwargs) => {
    const metaclass = typeToCreate(abcMeta, args[0]);
    const create = bindDescriptor(inheritedMember(metaclass, abcMeta, "__new__") ?? None, undefined, metaclass);
    const type = call(create, args, kwargs);
    if (type instanceof PyType) noteAbstractMethods(type);
    return type;
  }),
});

defineMethods<PyType>(abcMeta, {
  "register(subclass)": (self, subclass) => {
    if (!(subclass instanceof PyType)) throw typeError("Can only register classes");
    if (checkSubclass(subclass, self)) return subclass;
    if (checkSubclass(self, subclass)) throw pyError("RuntimeError", "Refusing to create an inheritance cycle");
    registered.set(self, [...(registered.get(self) ?? []), subclass]);
    answers.clear();
    registrations++;
    return subclass;
  },
  "__instancecheck__(instance, /)": (self, instance) => {
    const [actual, claimed] = [typeOf(instance), getAttribute(instance, "__class__")];
    if (answers.get(self)?.get(actual)) return true;
    return checkSubclass(claimed, self) || (claimed !== actual && checkSubclass(actual, self));
  },
  "__subclasscheck__(subclass, /)": includes,
});

function abcClass(metaclass: PyType, name: string, bases: PyType[], members: Record<string, Value>): PyType {
  return createClass(metaclass, name, bases, PyDict.from(Object.entries({ __module__: "abc", ...members })));
}

function markAbstract(fn: Value): Value {
  setAttribute(fn, "__isabstractmethod__", true);
  return fn;
}

/** The old spellings of `@classmethod` or `@staticmethod` above `@abstractmethod`. */
function abstractWrapper(wrapper: PyType): PyType {
  const type = abcClass(typeType, `abstract${wrapper.name}`, [wrapper], { __isabstractmethod__: true });
  defineMethods<Value>(type, {
    "__init__(callable)": variadicMethod((self, args) =>
      callMethod(wrapper, "__init__", [self, ...args.map(markAbstract)]),
    ),
  });
  return type;
}

export default (): Record<string, Value> => {
  const ABC = abcClass(abcMeta, "ABC", [], { __slots__: EMPTY_TUPLE });
  noteAbstractMethods(ABC);
  return {
    ABC,
    ABCMeta: abcMeta,
    abstractclassmethod: abstractWrapper(classMethodType),
    abstractstaticmethod: abstractWrapper(staticMethodType),
    abstractproperty: abcClass(typeType, "abstractproperty", [propertyType], { __isabstractmethod__: true }),
    ...nativeFunctions({
      "abstractmethod(funcobj)": markAbstract,
      "get_cache_token()": () => registrations,
      "update_abstractmethods(cls)": (type) => {
        if (type instanceof PyType && isInstance(type, abcMeta)) noteAbstractMethods(type);
        return type;
      },
    }),
  };
};
