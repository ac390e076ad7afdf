import { useId } from "preact/hooks";
import { Icon, type IconName } from "./icon.tsx";

interface Props {
  label: string;
  icon: IconName;
  disabled?: boolean;
  items: readonly { label: string; onChoose: () => void }[];
}

/** A popover, so the browser closes it on Escape or a click elsewhere, and puts its items next in the tab order. */
export function Menu({ label, icon, disabled, items }: Props) {
  const id = useId();
  const placeUnder = (button: HTMLElement): void => {
    const { bottom, right } = button.getBoundingClientRect();
    document.getElementById(id)?.style.setProperty("inset", `${bottom + 4}px ${innerWidth - right}px auto auto`);
  };
  return (
    <>
      <button
        type="button"
        class="button plain"
        disabled={disabled}
        popovertarget={id}
        onClick={(event) => placeUnder(event.currentTarget)}
      >
        <Icon name={icon} />
        {label}
      </button>
      <div id={id} class="menu" popover="auto">
        {items.map((item) => (
          <button key={item.label} type="button" popovertarget={id} onClick={item.onChoose}>
            {item.label}
          </button>
        ))}
      </div>
    </>
  );
}
