import { TokenEntry } from "../parts/token-entry.tsx";

export const RunTokenForm = ({ onAccepted }: { onAccepted: () => void }) => (
  <TokenEntry purpose="runs" onAccepted={onAccepted}>
    <p class="muted">
      Runs need the run token. Paste the second address that <code>lpdl serve</code> printed, or the value of{" "}
      <code>LPDL_RUN_TOKEN</code>.
    </p>
  </TokenEntry>
);
