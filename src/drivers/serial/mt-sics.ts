// Balances that speak Mettler Toledo's MT-SICS.
import { convert, unitNamed } from "../../lab/units.ts";
import { DeviceFault, type DriverFactory } from "../driver.ts";
import { readSettings } from "../settings.ts";
import { action, flag, usually } from "./actions/action.ts";
import { driverFor } from "./actions/instrument.ts";
import { numberIn } from "./transport/numbers.ts";
import { portSettings } from "./transport/port.ts";
import { fault } from "./transport/session.ts";
import { quoted, type Request } from "./transport/wire.ts";

export const SETTINGS = portSettings();
const SETTLING_SECONDS = 60;
const GRAMS = unitNamed("g");

/** By the whole reply, or by its status. After each of these the balance has done nothing. */
const REFUSALS = new Map([
  ["ES", "does not know the command"],
  ["ET", "received a garbled command"],
  ["EL", "cannot carry out the command"],
  ["I", "is busy, or did not settle"],
  ["L", "does not accept the parameter"],
  ["+", "is overloaded"],
  ["-", "is underloaded. Is the pan in place?"],
]);

/** `take` gets the words after the reply's first, which is `id`. */
function request<T>(text: string, id: string, take: (words: string[]) => T | undefined, takes?: number): Request<T> {
  return {
    text,
    takes,
    read(reply) {
      const [first, ...words] = reply.split(/ +/);
      const refusal = REFUSALS.get(first === id ? words[0] : /^E[STL]$/.test(reply) ? reply : "");
      if (refusal) throw new DeviceFault(`${quoted(text)} was refused: the balance ${refusal}`, "none");
      if (first !== id) return undefined;
      if (words[1] === "Error") throw fault(`the balance reports ${quoted(words.slice(1).join(" "))}`);
      return take(words);
    },
  };
}

const weight = (stable: boolean): Request<number> =>
  request(
    stable ? "S" : "SI",
    "S",
    ([status, digits, symbol = ""]) => {
      const [value, unit] = [numberIn(digits), unitNamed(symbol)];
      if (value === undefined || !/^[!-~\xb5]+$/.test(symbol) || !(status === "S" || (status === "D" && !stable)))
        return undefined;
      if (unit.dimension !== GRAMS.dimension) throw fault(`the balance weighs in ${quoted(symbol)}; set it to grams`);
      return convert(value, unit, GRAMS);
    },
    stable ? SETTLING_SECONDS : 0,
  );

const order = (text: string, done: string, takes?: number) =>
  action({}, async (session) => {
    await session.tell(request(text, text, ([status]) => status === done || undefined, takes));
  });

const textIn = (reply: string): string => /"(.*)"/.exec(reply)?.[1].trim() ?? "";

/** Not every balance has every query. */
const description = (id: string): Request<string> => ({
  text: id,
  read: (reply) => (reply.startsWith(`${id} `) || reply === "ES" ? textIn(reply) : undefined),
});

const balance: DriverFactory = (given, context) =>
  driverFor(
    {
      dialect: { ending: "\r\n", probe: { text: "I4", reply: /^I4 [AI]\b/ } },
      identify: async (session, greeting) => ({
        model: await session.ask(description("I2")),
        serial_number: textIn(greeting),
        firmware: await session.ask(description("I3")),
      }),
      actions: {
        weigh: action({ stable: usually(true, flag) }, (session, { stable }) => session.ask(weight(stable))),
        tare: order("T", "S", SETTLING_SECONDS),
        clear_tare: order("TAC", "A"),
        zero: order("Z", "A", SETTLING_SECONDS),
      },
    },
    readSettings(SETTINGS, given),
    context,
  );

export default balance;
