// The editor's looks. Colours are the page's variables, so light and dark need no second theme.
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { EditorView } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const frame = EditorView.theme({
  "&": { height: "100%", color: "var(--text)", fontSize: "12.5px" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "20px" },
  ".cm-content": { padding: "8px 0" },
  ".cm-cursor": { borderLeftColor: "var(--text)" },
  ".cm-gutters": { background: "var(--surface)", color: "var(--faint)", border: "none" },
  ".cm-lineNumbers .cm-gutterElement": { minWidth: "32px" },
  ".cm-activeLine, .cm-activeLineGutter": { background: "var(--related)" },
  ".cm-activeLineGutter": { color: "var(--accent)" },
  ".cm-selectionBackground, &.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground": {
    background: "var(--selected)",
  },
  ".cm-selectionMatch": { background: "var(--selected)" },
  ".cm-foldGutter span": { opacity: "0" },
  ".cm-foldGutter:hover span": { opacity: "1" },
  ".cm-foldPlaceholder": { background: "var(--hover)", border: "none", color: "var(--muted)" },
  ".cm-panels, .cm-tooltip": { background: "var(--panel)", color: "var(--text)", fontFamily: "var(--sans)" },
  ".cm-panels-bottom": { borderTop: "1px solid var(--line)" },
  ".cm-tooltip": { border: "1px solid var(--line-strong)", borderRadius: "6px", maxWidth: "520px" },
  ".cm-tooltip-autocomplete ul li[aria-selected]": { background: "var(--selected)", color: "var(--text)" },
  ".cm-textfield, .cm-button": {
    background: "var(--surface)",
    border: "1px solid var(--line-strong)",
    borderRadius: "4px",
    fontSize: "12px",
  },
  ".cm-panel.cm-search [name=close]": { color: "var(--muted)" },
  ".step-counts .cm-gutterElement": {
    minWidth: "22px",
    color: "var(--accent)",
    font: "10.5px/20px var(--sans)",
    textAlign: "right",
  },
  ".fault": {
    position: "sticky",
    left: "76px",
    boxSizing: "border-box",
    maxWidth: "calc(100cqw - 96px)",
    marginLeft: "6px",
    padding: "4px 10px",
    borderLeft: "2px solid",
    font: "12px/18px var(--sans)",
    whiteSpace: "pre-wrap",
    overflowWrap: "anywhere",
  },
  ".fault.error": { background: "var(--error-wash)", color: "var(--error)" },
  ".fault.warning": { background: "var(--warning-wash)", color: "var(--warning)" },
});

const syntax = HighlightStyle.define([
  { tag: tags.keyword, color: "var(--code-keyword)" },
  { tag: [tags.string, tags.special(tags.string)], color: "var(--code-string)" },
  { tag: [tags.number, tags.bool, tags.null], color: "var(--code-number)" },
  { tag: tags.comment, color: "var(--faint)", fontStyle: "italic" },
  {
    tag: [tags.function(tags.variableName), tags.function(tags.propertyName), tags.className, tags.meta],
    color: "var(--code-call)",
  },
]);

export const theme = [frame, syntaxHighlighting(syntax)];
