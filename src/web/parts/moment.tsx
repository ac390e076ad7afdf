const DATE = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

/** `date` is in ISO 8601. */
export const Moment = ({ date }: { date: string }) => (
  <time class="muted" dateTime={date}>
    {DATE.format(new Date(date))}
  </time>
);
