import type { ComponentChildren } from "preact";
import { linkTo } from "../address.ts";
import { recall, remember } from "../preferences.ts";
import { Button } from "./button.tsx";

const root = document.documentElement;
root.style.colorScheme = recall("theme") ?? "";

/** Switching back to what the system prefers makes the page follow the system again. */
function switchTheme(): void {
  const other = matchMedia("(prefers-color-scheme: dark)").matches ? "light" : "dark";
  root.style.colorScheme = root.style.colorScheme === other ? "" : other;
  remember("theme", root.style.colorScheme);
}

export const Header = ({ children, actions }: { children?: ComponentChildren; actions?: ComponentChildren }) => (
  <header class="header">
    <a class="brand" href={linkTo(undefined)} title="Samples and earlier traces">
      <img src="icon.svg" alt="" width="22" height="22" />
      lpdl
    </a>
    {children}
    <div class="actions">
      {actions}
      <Button look="quiet" icon="theme" title="Switch between light and dark" onClick={switchTheme} />
    </div>
  </header>
);
