import { useState } from "preact/hooks";
import { messageOf } from "../../common/errors.ts";
import { tokenIn } from "../address.ts";
import { isRunToken } from "../client.ts";
import { Alert } from "../parts/messages.tsx";
import { remember } from "../preferences.ts";

/** The token for dry runs is kept until a better one is given. */
export function RunTokenForm({ onAccepted }: { onAccepted: () => void }) {
  const [text, setText] = useState("");
  const [failure, setFailure] = useState<string>();

  async function submit(): Promise<void> {
    if (!(await isRunToken(tokenIn(text)))) return setFailure("That is not this server's run token.");
    remember("token", tokenIn(text));
    onAccepted();
  }

  return (
    <form
      class="run-token"
      onSubmit={(event) => {
        event.preventDefault();
        submit().catch((error) => setFailure(messageOf(error)));
      }}
    >
      <p class="muted">
        Runs need the run token. Paste the second address that <code>lpdl serve</code> printed, or the value of{" "}
        <code>LPDL_RUN_TOKEN</code>.
      </p>
      <input
        type="password"
        aria-label="Run token"
        autocomplete="off"
        required
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      <button type="submit" class="button plain">
        Unlock
      </button>
      {failure && <Alert message={failure} />}
    </form>
  );
}
