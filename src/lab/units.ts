const SPELLINGS: [seconds: number, names: string][] = [
  [0.001, "ms millisecond milliseconds"],
  [1, "s sec secs second seconds"],
  [60, "min mins minute minutes"],
  [3600, "h hr hrs hour hours"],
  [86_400, "d day days"],
];

export const SECONDS_PER_UNIT: ReadonlyMap<string, number> = new Map(
  SPELLINGS.flatMap(([seconds, names]) => names.split(" ").map((name) => [name, seconds])),
);

/** Declared for a temperature that labs write in either scale. */
const CELSIUS_OR_KELVIN = "°C or K";
/** No instrument that takes both is set to 200 °C, or to 199 K. */
const LOWEST_KELVIN = 200;

/** The unit of `value`, given the one that its resource declares. */
export function unitOf(declared: string, value: number, action: string): string {
  if (declared !== CELSIUS_OR_KELVIN) return declared;
  // Sealers get hotter than that, and no lab writes their temperature in kelvin.
  return value < LOWEST_KELVIN || /seal/i.test(action) ? "°C" : "K";
}
