// What a pane says in place of its content, and what the page says above it.
import type { ComponentChildren } from "preact";
import { Icon } from "./icon.tsx";

export const Empty = ({ title, children }: { title: string; children?: ComponentChildren }) => (
  <div class="empty">
    <h3>{title}</h3>
    {children}
  </div>
);

export const Waiting = ({ children }: { children: string }) => (
  <div class="empty" role="status">
    <span class="spinner" />
    <p>{children}</p>
  </div>
);

export const Alert = ({ message, children }: { message: string; children?: ComponentChildren }) => (
  <div class="alert" role="alert">
    <Icon name="error" />
    <p>{message}</p>
    {children}
  </div>
);
