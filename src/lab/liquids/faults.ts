import type { LIQUID_FAULT_CODES } from "../../common/diagnostic.ts";
import { toMicrolitres } from "./mixture.ts";

export type LiquidFaultKind = (typeof LIQUID_FAULT_CODES)[number];

export interface LiquidFault {
  kind: LiquidFaultKind;
  /** A warning is a step that can be done, but may spoil the result. */
  severity: "error" | "warning";
  message: string;
  /** Such as "plate A1". */
  well?: string;
  /** Microlitres that the step asks for, and the microlitres or the room that there is. */
  requested?: number;
  available?: number;
}

/**
 * Hears of a fault before the step changes anything. If it throws, the step is not made. If it returns, the step does
 * what a robot would: it draws air for missing liquid and overfills; without a tip, or a way into the well, it does nothing.
 */
export type FaultListener = (fault: LiquidFault) => void;

export const shown = (amount: number): string => `${Number(toMicrolitres(amount).toFixed(4))} µL`;
