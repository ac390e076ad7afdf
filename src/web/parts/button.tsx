import type { ComponentChildren } from "preact";
import { Icon, type IconName } from "./icon.tsx";

interface Props {
  onClick: () => void;
  icon?: IconName;
  /** The tooltip, and the name of a button that has only an icon. */
  title?: string;
  look?: "primary" | "plain" | "quiet" | "danger";
  disabled?: boolean;
  children?: ComponentChildren;
}

export const Button = ({ icon, look = "plain", children, ...rest }: Props) => (
  <button type="button" class={`button ${look}`} aria-label={children ? undefined : rest.title} {...rest}>
    {icon && <Icon name={icon} />}
    {children}
  </button>
);
