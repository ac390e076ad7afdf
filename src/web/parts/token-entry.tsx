import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { messageOf } from "../../common/errors.ts";
import { tokenIn } from "../address.ts";
import { serverInfoWith } from "../client.ts";
import { remember } from "../preferences.ts";
import { Alert } from "./messages.tsx";

const KINDS = {
  dryRuns: { label: "Token", verb: "Continue", look: "primary" },
  runs: { label: "Run token", verb: "Unlock", look: "plain" },
};

interface Props {
  purpose: keyof typeof KINDS;
  onAccepted: () => void;
  children: ComponentChildren;
}

/** The token that the page has is kept until the server has taken the new one. */
export function TokenEntry({ purpose, onAccepted, children }: Props) {
  const { label, verb, look } = KINDS[purpose];
  const [text, setText] = useState("");
  const [failure, setFailure] = useState<string>();

  async function submit(): Promise<void> {
    const token = tokenIn(text);
    const server = await serverInfoWith(token);
    if (!server || (purpose === "runs" && server.runs !== "allowed"))
      return setFailure(`That is not this server's ${label.toLowerCase()}.`);
    remember("token", token);
    onAccepted();
  }

  return (
    <form
      class={purpose === "runs" ? "run-token" : undefined}
      onSubmit={(event) => {
        event.preventDefault();
        submit().catch((error) => setFailure(messageOf(error)));
      }}
    >
      {children}
      <input
        type="password"
        aria-label={label}
        autocomplete="off"
        required
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      <button type="submit" class={`button ${look}`}>
        {verb}
      </button>
      {failure && <Alert message={failure} />}
    </form>
  );
}
