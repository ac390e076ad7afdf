import {
  asSize,
  defineConstructor,
  defineMethods,
  iterate,
  iteratorType,
  nativeFunction,
  PyIterator,
  PyTuple,
  pyError,
  reserveItems,
  tick,
  type Value,
  valueError,
} from "../../core/index.ts";

/** Items are kept in a chain, so that those which every branch has passed can be collected. */
interface Link {
  filled?: { readonly item: Value; readonly next: Link };
  isBeingFilled?: boolean;
}

const branchType = iteratorType("itertools._tee");

class Branch extends PyIterator {
  override cls = branchType;

  constructor(
    private readonly source: PyIterator,
    private link: Link,
  ) {
    super();
  }

  next(): Value | undefined {
    tick();
    const filled = this.link.filled ?? this.fill(this.link);
    if (filled) this.link = filled.next;
    return filled?.item;
  }

  copy(): Branch {
    return new Branch(this.source, this.link);
  }

  private fill(link: Link): Link["filled"] {
    if (link.isBeingFilled) throw pyError("RuntimeError", "cannot re-enter the tee iterator");
    link.isBeingFilled = true;
    try {
      const item = this.source.next();
      if (item !== undefined) link.filled = { item, next: {} };
      return link.filled;
    } finally {
      link.isBeingFilled = false;
    }
  }
}

function branchOf(iterable: Value): Branch {
  const source = iterate(iterable);
  return source instanceof Branch ? source : new Branch(source, {});
}

defineConstructor(branchType, "_tee(iterable, /)", (iterable) => branchOf(iterable).copy());
defineMethods<Branch>(branchType, { "__copy__()": (self) => self.copy() });

export const tee = nativeFunction("tee(iterable, n?, /)", (iterable, n = 2) => {
  const length = asSize(n);
  if (length < 0) throw valueError("n must be >= 0");
  if (length === 0) return new PyTuple([]);
  reserveItems(8 * length);
  const first = branchOf(iterable);
  return new PyTuple(Array.from({ length }, (_, index) => (index === 0 ? first : first.copy())));
});
