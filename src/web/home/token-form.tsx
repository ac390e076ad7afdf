import { useLayoutEffect, useRef } from "preact/hooks";
import { TokenEntry } from "../parts/token-entry.tsx";

export function TokenForm({ onAccepted }: { onAccepted: () => void }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const show = (): void => dialog.current?.showModal();
  useLayoutEffect(show, []);

  return (
    <dialog ref={dialog} class="token-form" aria-labelledby="token-title" onClose={show}>
      <TokenEntry purpose="dryRuns" onAccepted={onAccepted}>
        <img src="icon.svg" alt="" width="32" height="32" />
        <h2 id="token-title">This server needs its token</h2>
        <p>
          Paste the address that <code>lpdl serve</code> printed when it started, or the value of{" "}
          <code>LPDL_TOKEN</code>.
        </p>
      </TokenEntry>
    </dialog>
  );
}
