// How a lab file describes an instrument to the `line` driver.
import { z } from "zod";
import { didYouMean } from "../../../common/nearest-name.ts";
import { portSettings } from "../transport/port.ts";
import { isPrintable } from "../transport/wire.ts";

/** `{name}`, or a doubled brace that stands for itself. */
export const PLACEHOLDER = /\{\{|\}\}|\{(\w+)\}/g;

const pattern = z.string().transform((source, context) => {
  try {
    return new RegExp(source);
  } catch (error) {
    context.issues.push({ code: "custom", message: (error as Error).message, input: source });
    return z.NEVER;
  }
});

const template = z.string().min(1).refine(isPrintable, "must be one line of printable ASCII");
const ending = z.string().regex(/^[^\u0080-\uffff]{1,8}$/, "must be 1 to 8 ASCII characters");

const NUMBER = z.strictObject({
  type: z.enum(["number", "integer"]),
  min: z.number().optional(),
  max: z.number().optional(),
  unit: z.string().optional(),
  decimals: z.int().min(0).max(12).optional(),
  default: z.number().optional(),
});

const TEXT = z
  .strictObject({
    type: z.literal("text"),
    allowed: z.array(template).min(1).optional(),
    pattern: pattern.optional(),
    default: template.optional(),
  })
  // Only the lab knows which characters would start another command on its instrument.
  .refine(({ allowed, pattern }) => allowed || pattern, "text needs 'allowed' or 'pattern'");

const EXCHANGE = z.strictObject({
  send: template,
  reply: pattern.optional(),
  query: z.boolean().default(false),
  reading: z.enum(["number", "text"]).optional(),
  takes: z.number().min(0).max(86_400).optional(),
  until: pattern.optional(),
  within: z.number().positive().default(60),
});
export type Exchange = z.output<typeof EXCHANGE>;

const ACTION = EXCHANGE.extend({
  send: template.optional(),
  parameters: z.record(z.string().regex(/^[A-Za-z]\w*$/), z.discriminatedUnion("type", [NUMBER, TEXT])).default({}),
  steps: z.array(EXCHANGE).min(1).optional(),
  after_duration: z.array(EXCHANGE).optional(),
});
export type ActionSettings = z.output<typeof ACTION>;
export type ParameterSettings = ActionSettings["parameters"][string];

export const SETTINGS = portSettings().extend({
  line_ending: ending.default("\r\n"),
  reply_ending: ending.optional(),
  identify: z.strictObject({ send: template, reply: pattern }).optional(),
  errors: z
    .array(z.strictObject({ reply: pattern, means: z.string().optional(), refused: z.boolean().default(false) }))
    .default([]),
  actions: z.record(z.string(), ACTION),
  safe_state: z.array(EXCHANGE).default([]),
});
export type LineSettings = z.output<typeof SETTINGS>;

/** An action is one exchange, or has `steps`. */
export const stepsOf = ({ send, steps = [], ...rest }: ActionSettings): Exchange[] =>
  send === undefined ? steps : [{ ...rest, send }];

const groupsIn = ({ source }: RegExp): number => (new RegExp(`${source}|`).exec("")?.length ?? 1) - 1;

function faultInExchange({ send, reply, query, reading, until }: Exchange, names: string[], ending: string) {
  const stranger = namesIn(send).find((name) => !names.includes(name));
  if (stranger !== undefined) return `{${stranger}} is not a parameter${didYouMean(stranger, names)}`;
  if (send.includes(ending)) return "'send' contains the line ending";
  if (!reply && (query || reading || until)) return "'reply' is missing";
  if (until && !query) return "'until' repeats the command, so it needs 'query: true'";
  if (reply && reading && groupsIn(reply) === 0) return "'reply' needs a group in brackets around the reading";
  return undefined;
}

const namesIn = (send: string): string[] => [...send.matchAll(PLACEHOLDER)].flatMap(([, name]) => name ?? []);

function faultInAction(action: ActionSettings, ending: string): string | undefined {
  const { send, steps, reply, query, reading, takes, until, parameters, after_duration = [] } = action;
  if ((send === undefined) === (steps === undefined)) return "give either 'send' or 'steps'";
  if (steps && (reply || query || reading || takes || until)) return "with 'steps', each step has its own reply";
  const [exchanges, names] = [[...stepsOf(action), ...after_duration], Object.keys(parameters)];
  if (exchanges.filter((exchange) => exchange.reading).length > 1) return "only one step can have a 'reading'";
  const used = exchanges.flatMap((exchange) => namesIn(exchange.send));
  const unused = names.find((name) => !used.includes(name));
  return (
    exchanges.map((exchange) => faultInExchange(exchange, names, ending)).find(Boolean) ??
    (unused && `no command uses the parameter {${unused}}`)
  );
}

/** Throws on what the schema cannot see. */
export function checkSettings({ actions, safe_state, line_ending }: LineSettings): void {
  const faults = [
    ...Object.entries(actions).map(([name, action]) => [`actions.${name}`, faultInAction(action, line_ending)]),
    ...safe_state.map((exchange, index) => [`safe_state.${index}`, faultInExchange(exchange, [], line_ending)]),
  ];
  for (const [place, fault] of faults) if (fault) throw new Error(`${place}: ${fault}`);
}
