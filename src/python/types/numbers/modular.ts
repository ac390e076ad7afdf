// pow() with a modulus.
import { bitLength, charge, type Int, intToText, moduloInts, toInt, valueError } from "../../core/index.ts";

/** By Euclid's algorithm. */
function inverse(value: bigint, modulus: bigint, stepsARound: number): bigint {
  let [rest, nextRest, factor, nextFactor] = [value, modulus, 1n, 0n];
  while (nextRest !== 0n) {
    charge(stepsARound);
    const quotient = rest / nextRest;
    [rest, nextRest] = [nextRest, rest - quotient * nextRest];
    [factor, nextFactor] = [nextFactor, factor - quotient * nextFactor];
  }
  if (rest !== 1n) throw valueError("base is not invertible for the given modulus");
  return factor;
}

export function modularPower(base: Int, exponent: Int, modulus: Int): Int {
  if (modulus === 0) throw valueError("pow() 3rd argument cannot be 0");
  const size = BigInt(modulus < 0 ? -modulus : modulus);
  const stepsARound = bitLength(size) / 16;
  const reduced = BigInt(moduloInts(base, toInt(size)));
  const factor = exponent < 0 ? inverse(reduced, size, stepsARound) : reduced;
  let result = 1n;
  for (const bit of intToText(exponent < 0 ? -exponent : exponent, 2)) {
    charge(stepsARound);
    result = (result * result * (bit === "1" ? factor : 1n)) % size;
  }
  return moduloInts(toInt(result), modulus);
}
