// The page's state in the address is all in the fragment, which a browser never sends to a server or its logs.
import { remember } from "./preferences.ts";

const fragment = (): URLSearchParams => new URLSearchParams(location.hash.slice(1));

/** Keeps the token and takes it out of the address, so that a copied link never carries it. Says whether there was one. */
export function takeTokenFromAddress(): boolean {
  const fields = fragment();
  const token = fields.get("token");
  if (token === null) return false;
  remember("token", token);
  fields.delete("token");
  history.replaceState(null, "", `#${fields}`);
  return true;
}

export const traceInAddress = (): string | undefined => fragment().get("trace") ?? undefined;

export const runInAddress = (): string | undefined => fragment().get("run") ?? undefined;

export const linkToRun = (id: string): string => `#run=${id}`;

/** People paste the whole address as often as the token in it. */
export const tokenIn = (pasted: string): string =>
  (new URLSearchParams(pasted.split("#")[1]).get("token") ?? pasted).trim();

export const CREATOR_ADDRESS = "#creator";

export const isCreatorInAddress = (): boolean => fragment().has("creator");

export const linkTo = (id: string | undefined): string => (id ? `#trace=${id}` : "#");

/** A project that is not saved has no link of its own, but needs an address for the Back button to leave. */
export const DRAFT_ADDRESS = "#draft";
