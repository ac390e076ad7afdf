// MT19937, the generator of Matsumoto and Nishimura.
import { charge, type Int, reserve, toInt } from "../../core/index.ts";

export const STATE_WORDS = 624;
const MIDDLE = 397;

export class Twister {
  readonly words = new Uint32Array(STATE_WORDS);
  position = STATE_WORDS;

  /** Starts from a whole number of any size, which is not negative. */
  seed(key: bigint): void {
    const { words } = this;
    const hex = key.toString(16);
    const keyWords = Math.ceil(hex.length / 8);
    charge(STATE_WORDS + keyWords);
    const spread = (at: number, factor: number): number => Math.imul(words[at - 1] ^ (words[at - 1] >>> 30), factor);
    words[0] = 19650218;
    for (let at = 1; at < STATE_WORDS; at++) words[at] = spread(at, 1812433253) + at;
    let at = 1;
    const stir = (factor: number, addend: number): void => {
      words[at] = (words[at] ^ spread(at, factor)) + addend;
      if (++at === STATE_WORDS) [words[0], at] = [words[STATE_WORDS - 1], 1];
    };
    for (let round = 0; round < Math.max(STATE_WORDS, keyWords); round++) {
      const index = round % keyWords;
      const end = hex.length - 8 * index;
      stir(1664525, Number.parseInt(hex.substring(end - 8, end), 16) + index);
    }
    for (let round = 1; round < STATE_WORDS; round++) stir(1566083941, -at);
    words[0] = 0x80000000;
    this.position = STATE_WORDS;
  }

  private twist(): void {
    const { words } = this;
    for (let at = 0; at < STATE_WORDS; at++) {
      const joined = (words[at] & 0x80000000) | (words[(at + 1) % STATE_WORDS] & 0x7fffffff);
      words[at] = words[(at + MIDDLE) % STATE_WORDS] ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0);
    }
    this.position = 0;
  }

  /** The top `count` bits of the next word, for counts from 1 to 32. */
  private topBits(count: number): number {
    if (this.position >= STATE_WORDS) this.twist();
    let word = this.words[this.position++];
    word ^= word >>> 11;
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    return (word ^ (word >>> 18)) >>> (32 - count);
  }

  fraction(): number {
    return (this.topBits(27) * 2 ** 26 + this.topBits(26)) / 2 ** 53;
  }

  bits(count: number): Int {
    if (count <= 32) return count === 0 ? 0 : this.topBits(count);
    reserve(count * 2);
    charge(count / 32);
    const groups: string[] = [];
    for (let left = count; left > 0; left -= 32)
      groups.push(this.topBits(Math.min(left, 32)).toString(16).padStart(8, "0"));
    return toInt(BigInt(`0x${groups.reverse().join("")}`));
  }
}
