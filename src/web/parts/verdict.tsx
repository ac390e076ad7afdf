import { counted } from "../../trace/text/style.ts";
import { Icon } from "./icon.tsx";

export function Verdict({ errors, warnings }: { errors: number; warnings: number }) {
  const [look, text] =
    errors > 0
      ? (["error", counted(errors, "error")] as const)
      : warnings > 0
        ? (["warning", counted(warnings, "warning")] as const)
        : (["check", "No problems"] as const);
  return (
    <span class={`verdict ${look}`}>
      <Icon name={look} />
      {text}
    </span>
  );
}
