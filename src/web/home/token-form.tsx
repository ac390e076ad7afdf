import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "../../common/errors.ts";
import { tokenIn } from "../address.ts";
import { fetchServerInfo, Refusal } from "../client.ts";
import { Alert } from "../parts/messages.tsx";
import { remember } from "../preferences.ts";

export function TokenForm({ onAccepted }: { onAccepted: () => void }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const [text, setText] = useState("");
  const [failure, setFailure] = useState<string>();
  const show = (): void => dialog.current?.showModal();
  useLayoutEffect(show, []);

  function submit(event: Event): void {
    event.preventDefault();
    remember("token", tokenIn(text));
    fetchServerInfo().then(onAccepted, (error) => {
      const isWrong = error instanceof Refusal && error.code === "unauthorized";
      setFailure(isWrong ? "That is not this server's token." : messageOf(error));
    });
  }

  return (
    <dialog ref={dialog} class="token-form" aria-labelledby="token-title" onClose={show}>
      <form onSubmit={submit}>
        <img src="icon.svg" alt="" width="32" height="32" />
        <h2 id="token-title">This server needs its token</h2>
        <p>
          Paste the address that <code>lpdl serve</code> printed when it started, or the value of{" "}
          <code>LPDL_TOKEN</code>.
        </p>
        <input
          type="password"
          aria-label="Token"
          autocomplete="off"
          required
          value={text}
          onInput={(event) => setText(event.currentTarget.value)}
        />
        {failure && <Alert message={failure} />}
        <button type="submit" class="button primary">
          Continue
        </button>
      </form>
    </dialog>
  );
}
