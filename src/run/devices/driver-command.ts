// From what the protocol gave and the plan chose, to what a driver gets.
import type { DriverCommand } from "../../drivers/driver.ts";
import type { Booking, Choice } from "../events.ts";

/** LINQ's words for what an operator is offered. */
const OFFERS = new Map<unknown, Choice>([
  ["retry", "retry"],
  ["complete_manually", "done"],
]);

export function driverCommandOf({ key, round, order, device, from, to }: Booking): DriverCommand {
  const { action, labware, units, duration, estimated, label, move } = order;
  const { available_failure_actions: _offers, mock_fails: mockFails, ...params } = order.params;
  const command: DriverCommand = { key, round, device, action, labware, params, units, duration, estimated, label };
  if (mockFails === true) command.mockFails = true;
  if (!move || !to)
    return { ...command, positions: from.map((place) => (place?.device === device ? place.position : undefined)) };
  const [source, target] = [from[0] ?? undefined, to[0]];
  command.move = { from: source, to: target, lid: move.lid };
  // A pool's name means nothing to an arm.
  if ("target" in params) params.target = target.device;
  if ("source" in params && source) params.source = source.device;
  return command;
}

/** Later steps count on a move, and on the tips and liquids of a pipetting step, so those cannot be skipped. */
export function choicesFor({ order, pipettes }: Booking): Choice[] {
  const offers = order.params.available_failure_actions;
  if (Array.isArray(offers)) return [...offers.flatMap((offer) => OFFERS.get(offer) ?? []), "abort"];
  return order.move || pipettes ? ["retry", "done", "abort"] : ["retry", "skip", "done", "abort"];
}
