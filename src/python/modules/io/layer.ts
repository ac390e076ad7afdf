// A stream that stands on another, and leaves its state to that one.
import {
  callMethod,
  defineMethods,
  defineProperties,
  getAttribute,
  isTrue,
  type MethodTable,
  nested,
  type PyType,
  type Value,
  valueError,
  variadicMethod,
} from "../../core/index.ts";
import { Stream } from "../../files/streams.ts";

export class Layer extends Stream {
  attached: Value | undefined = undefined;

  get below(): Value {
    if (this.attached === undefined) throw valueError("underlying buffer has been detached");
    return this.attached;
  }

  override checkOpen(): void {
    if (isTrue(getAttribute(this.below, "closed"))) throw valueError("I/O operation on closed file.");
  }
}

/** Methods that the stream below answers. `names` has spaces between them. */
export const forwarded = (names: string): MethodTable<Layer> =>
  Object.fromEntries(
    names
      .split(" ")
      .map((name) => [
        `${name}(*args)`,
        variadicMethod<Layer>((self, args, kwargs) => nested(() => callMethod(self.below, name, args, kwargs))),
      ]),
  );

export const attributeBelow = (name: string) => (self: Layer) => nested(() => getAttribute(self.below, name));

export function defineLayer(type: PyType): void {
  defineProperties<Layer>(type, { closed: attributeBelow("closed"), name: attributeBelow("name") });
  defineMethods<Layer>(type, {
    ...forwarded("close flush seekable isatty fileno truncate"),
    "detach()": (self) => {
      const { below } = self;
      self.attached = undefined;
      return below;
    },
  });
}
