// SipHash-1-3 with a zero key: CPython's hash of text under PYTHONHASHSEED=0.
// Each 64-bit word is two neighbours in the array, low half first.
const state = new Int32Array(8);
const INITIAL_STATE = [0x70736575, 0x736f6d65, 0x6e646f6d, 0x646f7261, 0x6e657261, 0x6c796765, 0x79746573, 0x74656462];

/** `sum += word; word = rotateLeft(word, bits) ^ sum`, for bits below 32. */
function mix(sum: number, word: number, bits: number): void {
  const low = state[word];
  const high = state[word + 1];
  const total = (state[sum] >>> 0) + (low >>> 0);
  state[sum] = total;
  state[sum + 1] += high + (total > 0xffffffff ? 1 : 0);
  state[word] = ((low << bits) | (high >>> (32 - bits))) ^ state[sum];
  state[word + 1] = ((high << bits) | (low >>> (32 - bits))) ^ state[sum + 1];
}

function swapHalves(word: number): void {
  const low = state[word];
  state[word] = state[word + 1];
  state[word + 1] = low;
}

function round(): void {
  mix(0, 2, 13);
  swapHalves(0);
  mix(4, 6, 16);
  mix(0, 6, 21);
  mix(4, 2, 17);
  swapHalves(4);
}

/** The low and high half of the hash of a string of bytes. */
export function sipHash(latin1: string): [low: number, high: number] {
  state.set(INITIAL_STATE);
  const halfAt = (at: number): number => {
    let half = 0;
    for (let index = Math.min(at + 4, latin1.length) - 1; index >= at; index--)
      half = (half << 8) | latin1.charCodeAt(index);
    return half;
  };
  for (let at = 0; at <= latin1.length; at += 8) {
    const low = halfAt(at);
    const high = halfAt(at + 4) | (at + 8 > latin1.length ? latin1.length << 24 : 0);
    state[6] ^= low;
    state[7] ^= high;
    round();
    state[0] ^= low;
    state[1] ^= high;
  }
  state[4] ^= 0xff;
  for (let count = 0; count < 3; count++) round();
  return [state[0] ^ state[2] ^ state[4] ^ state[6], state[1] ^ state[3] ^ state[5] ^ state[7]];
}
