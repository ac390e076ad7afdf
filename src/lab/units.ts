export interface Unit {
  readonly symbol: string;
  /** What it measures, as in "a volume". */
  readonly dimension: string;
  /** In the first unit of its dimension. */
  readonly size: number;
  readonly zero: number;
}

export const KELVIN_AT_ZERO_CELSIUS = 273.15;

/** Each dimension starts with the unit that traces use for it. The first spelling is the symbol. */
const SPELLINGS: [dimension: string, size: number, names: string, zero?: number][] = [
  ["time", 1, "s sec secs second seconds"],
  ["time", 0.001, "ms millisecond milliseconds"],
  ["time", 60, "min mins minute minutes"],
  ["time", 3600, "h hr hrs hour hours"],
  ["time", 86_400, "d day days"],
  ["temperature", 1, "°C degC C celsius"],
  ["temperature", 1, "K kelvin", -KELVIN_AT_ZERO_CELSIUS],
  ["temperature", 5 / 9, "°F degF F fahrenheit", -160 / 9],
  ["volume", 1, "µL uL microliter microliters microlitre microlitres"],
  ["volume", 0.001, "nL nanoliter nanoliters nanolitre nanolitres"],
  ["volume", 1000, "mL milliliter milliliters millilitre millilitres"],
  ["volume", 1e6, "L liter liters litre litres"],
  ["length", 1, "mm"],
  ["length", 1e-6, "nm"],
  ["length", 0.001, "µm um"],
  ["length", 10, "cm"],
  ["frequency", 1, "rpm"],
  ["frequency", 60, "Hz"],
  ["mass", 1, "g gram grams"],
  ["mass", 0.001, "mg"],
  ["mass", 1000, "kg"],
];

/** A final capital M is a molarity: mM is not mm. */
const spelling = (name: string): string => name.normalize("NFKC").replace(/M$/, "molar").toLowerCase();

const UNITS: ReadonlyMap<string, Unit> = new Map(
  SPELLINGS.flatMap(([dimension, size, spellings, zero = 0]) => {
    const names = spellings.split(" ");
    const unit = { symbol: names[0], dimension, size, zero };
    return names.map((name) => [spelling(name), unit] as const);
  }),
);

/** A unit that we do not know measures something of its own. */
export const unitNamed = (name: string): Unit =>
  UNITS.get(name.toLowerCase() === "rpm" ? "rpm" : spelling(name)) ?? {
    symbol: name,
    dimension: `quantity in ${name}`,
    size: 1,
    zero: 0,
  };

export const traceUnitFor = (unit: Unit): Unit =>
  [...UNITS.values()].find(({ dimension }) => dimension === unit.dimension) ?? unit;

/** Without the noise that float arithmetic leaves in the last digits. */
export const withoutNoise = (number: number): number => Number(number.toPrecision(12));

export function formatDuration(seconds: number): string {
  if (seconds < 60) return `${withoutNoise(seconds)} s`;
  const whole = Math.round(seconds);
  const parts: [number, string][] = [
    [Math.floor(whole / 3600), "h"],
    [Math.floor(whole / 60) % 60, "min"],
    [whole % 60, "s"],
  ];
  return parts.flatMap(([count, unit]) => (count > 0 ? `${count} ${unit}` : [])).join(" ");
}

/** The two units must have one dimension. */
export const convert = (amount: number, from: Unit, to: Unit): number =>
  from.symbol === to.symbol ? amount : withoutNoise((amount * from.size + from.zero - to.zero) / to.size);

export const SECONDS_PER_UNIT: ReadonlyMap<string, number> = new Map(
  [...UNITS].flatMap(([name, { dimension, size }]) => (dimension === "time" ? [[name, size] as const] : [])),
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
