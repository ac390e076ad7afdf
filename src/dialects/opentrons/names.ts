// The enumerations of `opentrons.types`.
import { defineProperties, defineStaticMethods, str } from "../../python/core/index.ts";
import { apiEnum, type EnumMember } from "./define-api.ts";

export const Mount = apiEnum("Mount", { LEFT: 1, RIGHT: 2, EXTENSION: 3 }, ({ name }) => name);
defineStaticMethods(Mount.LEFT.cls, {
  "string_to_mount(mount)": (name) => (name === "left" ? Mount.LEFT : name === "right" ? Mount.RIGHT : Mount.EXTENSION),
});
export const TransferTipPolicy = apiEnum("TransferTipPolicy", { ONCE: 1, NEVER: 2, ALWAYS: 3 });

const numbers = Array.from({ length: 11 }, (_, at) => String(at + 1));
const coordinates = [..."ABCD"].flatMap((row) => [1, 2, 3].map((column) => `${row}${column}`));
const slots = (names: string[]) => Object.fromEntries(names.map((name) => [`SLOT_${name}`, name]));

export const DeckSlotName = apiEnum<string>(
  "DeckSlotName",
  { ...slots(numbers), FIXED_TRASH: "12", ...slots(coordinates) },
  ({ value }) => str(value),
);
defineProperties<EnumMember>(DeckSlotName.FIXED_TRASH.cls, { id: (self) => self.value });
