// SHA-512 (FIPS 180-4), which Python uses to seed from text.
import { charge } from "../../core/index.ts";

const ROUNDS = 80;
const BLOCK_DIGITS = 256;
const WORD_DIGITS = 16;
const STEPS_A_BLOCK = 2000;

const word = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotated = (value: bigint, count: bigint): bigint => word((value >> count) | (value << (64n - count)));

function firstPrimes(count: number): bigint[] {
  const primes: bigint[] = [];
  for (let n = 2n; primes.length < count; n++) if (primes.every((prime) => n % prime !== 0n)) primes.push(n);
  return primes;
}

/** The first 64 bits after the point of a root. */
function fractionOfRoot(value: bigint, degree: bigint): bigint {
  const scaled = value << (64n * degree);
  let root = BigInt(Math.ceil(Number(scaled) ** (1 / Number(degree)) * 1.000001));
  while (root ** degree > scaled) root = ((degree - 1n) * root + scaled / root ** (degree - 1n)) / degree;
  return word(root);
}

let constants: { start: bigint[]; rounds: bigint[] } | undefined;

function compress(state: readonly bigint[], block: string, roundConstants: readonly bigint[]): bigint[] {
  const schedule: bigint[] = [];
  for (let at = 0; at < BLOCK_DIGITS; at += WORD_DIGITS)
    schedule.push(BigInt(`0x${block.slice(at, at + WORD_DIGITS)}`));
  for (let at = schedule.length; at < ROUNDS; at++) {
    const [far, near] = [schedule[at - 15], schedule[at - 2]];
    const mixedFar = rotated(far, 1n) ^ rotated(far, 8n) ^ (far >> 7n);
    const mixedNear = rotated(near, 19n) ^ rotated(near, 61n) ^ (near >> 6n);
    schedule.push(word(schedule[at - 16] + mixedFar + schedule[at - 7] + mixedNear));
  }
  const result = schedule.reduce(([a, b, c, d, e, f, g, h], scheduled, round) => {
    const choice = (rotated(e, 14n) ^ rotated(e, 18n) ^ rotated(e, 41n)) + ((e & f) ^ (~e & g));
    const majority = (rotated(a, 28n) ^ rotated(a, 34n) ^ rotated(a, 39n)) + ((a & b) ^ (a & c) ^ (b & c));
    const carried = h + choice + roundConstants[round] + scheduled;
    return [word(carried + majority), a, b, c, word(d + carried), e, f, g];
  }, state);
  return result.map((value, index) => word(value + state[index]));
}

/** The message and its digest are both in hexadecimal. */
export function sha512(message: string): string {
  constants ??= {
    start: firstPrimes(8).map((prime) => fractionOfRoot(prime, 2n)),
    rounds: firstPrimes(ROUNDS).map((prime) => fractionOfRoot(prime, 3n)),
  };
  const bitCount = (message.length * 4).toString(16).padStart(2 * WORD_DIGITS, "0");
  const length = Math.ceil((message.length + 2 + bitCount.length) / BLOCK_DIGITS) * BLOCK_DIGITS;
  const padded = `${message}80`.padEnd(length - bitCount.length, "0") + bitCount;
  let state = constants.start;
  for (let at = 0; at < length; at += BLOCK_DIGITS) {
    charge(STEPS_A_BLOCK);
    state = compress(state, padded.slice(at, at + BLOCK_DIGITS), constants.rounds);
  }
  return state.map((value) => value.toString(16).padStart(WORD_DIGITS, "0")).join("");
}
