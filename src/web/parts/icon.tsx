/** Strokes on a 16 by 16 grid. */
const PATHS = {
  back: "M10 4L6 8l4 4",
  check: "M3 8.5l3.2 3.2L13 4.8",
  chevron: "M6 4l4 4-4 4",
  close: "M4 4l8 8M12 4l-8 8",
  decision: "M8 1.8L14.2 8 8 14.2 1.8 8z",
  download: "M8 2.5v8M4.5 7.2L8 10.7l3.5-3.5M3 13.5h10",
  error: "M8 2a6 6 0 100 12A6 6 0 008 2zM6 6l4 4M10 6l-4 4",
  file: "M4 2h5l3.5 3.5V14H4zM9 2v3.5h3.5",
  folder: "M2 3.5h4l1.5 1.7H14V13H2z",
  link: "M6.5 9.5l3-3M7 4.5l1-1a2.8 2.8 0 014.5 4.5l-1 1M9 11.5l-1 1A2.8 2.8 0 013.5 8l1-1",
  minus: "M3 8h10",
  pause: "M5.5 3.5v9M10.5 3.5v9",
  play: "M5 3l8 5-8 5z",
  plus: "M8 3v10M3 8h10",
  theme: "M8 2a6 6 0 100 12A6 6 0 008 2zv12M8 5h5M8 8h6M8 11h5",
  trash: "M3 4.5h10M6.5 4.5v-2h3v2M4.5 4.5l.5 9h6l.5-9",
  upload: "M8 11V3M4.5 6.3L8 2.8l3.5 3.5M3 13.5h10",
  warning: "M8 2.2l6.3 11.3H1.7zM8 6.5v3.2M8 11.6v.1",
};

export type IconName = keyof typeof PATHS;

export const Icon = ({ name }: { name: IconName }) => (
  <svg class={`icon icon-${name}`} viewBox="0 0 16 16" aria-hidden="true">
    <path d={PATHS[name]} />
  </svg>
);
