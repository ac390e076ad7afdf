// Python 3.6 allows `async` and `await` as names, so they are keywords only in and before `async def`.
import { ExternalTokenizer } from "@lezer/lr";
import * as term from "../src/syntax/generated/parser.terms.js";
import type { Layout } from "./layout.ts";

const [A, S, W] = [97, 115, 119];
const WORD_LENGTH = 5;
const LOOKAHEAD = 40;

export const asyncWords = new ExternalTokenizer(
  (input, stack) => {
    if (input.next !== A || (input.peek(1) !== S && input.peek(1) !== W)) return;
    let ahead = "";
    for (let offset = 0; offset < LOOKAHEAD; offset++) ahead += String.fromCharCode(Math.max(0, input.peek(offset)));
    const { asyncColumn }: Layout = stack.context;
    const keyword = asyncColumn >= 0 ? /^(async|await)(?![\w\x80-\uffff])/ : /^async([ \t\f]|\\\n)+def\b/;
    if (keyword.test(ahead)) input.acceptToken(ahead.startsWith("async") ? term.Async : term.awaitWord, WORD_LENGTH);
  },
  { contextual: true },
);
