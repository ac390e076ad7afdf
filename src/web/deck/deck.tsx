// The tab that draws the deck and steps through the run. The step that it shows is the page's selected step.
import { useEffect, useLayoutEffect, useMemo, useState } from "preact/hooks";
import { coloursOf } from "../../lab/liquids/colours.ts";
import type { SetupSheet } from "../../lab/liquids/setup-sheet.ts";
import type { Command } from "../../lab/records.ts";
import { replayOf } from "../../trace/replay.ts";
import { formatParams } from "../../trace/text/quantities.ts";
import { printable } from "../../trace/text/style.ts";
import { Button } from "../parts/button.tsx";
import { Zoom } from "../parts/zoom.tsx";
import { isOnSelectedLine, type Selection, type ViewProps, withCommas } from "../results/view.ts";
import { OffDeck, WellContents } from "./contents.tsx";
import { Floor } from "./floor.tsx";
import { historyOf, marksOf } from "./history.ts";
import type { Scene, WellAddress } from "./scene.ts";
import { Sheet } from "./sheet.tsx";

const STEP_MS = 450;
const MOST_ZOOM = 4;

const positionOf = (commands: readonly Command[], selection: Selection | undefined): number | undefined =>
  selection && (selection.command ?? commands.find(({ at }) => isOnSelectedLine(at, selection))?.id);

function Caption({ step }: { step: Command | undefined }) {
  const details = step
    ? printable([step.device, step.labware.join(", "), formatParams(step)].filter(Boolean).join(" · "))
    : "before the first step";
  return (
    <p class="step-caption" title={details}>
      <strong>{step ? printable(step.action) : "As set up"}</strong> <span class="muted">{details}</span>
    </p>
  );
}

export function Deck({ run: { trace }, selection, onSelect }: ViewProps) {
  const { commands } = trace;
  const setup = trace.setup as SetupSheet;
  const last = commands.length;
  const [wanted, setWanted] = useState(() => positionOf(commands, selection) ?? 0);
  const [isPlaying, setIsPlaying] = useState(false);
  const [isSpread, setIsSpread] = useState(false);
  const [zoom, setZoom] = useState(1);
  const [hovered, setHovered] = useState<WellAddress>();
  const [picked, setPicked] = useState<WellAddress>();
  const position = Math.min(wanted, last);
  const step: Command | undefined = commands[position - 1];

  const whole = useMemo(
    () => ({ setup, history: historyOf(commands, setup), replay: replayOf(trace), colourOf: coloursOf(setup.liquids) }),
    [trace],
  );
  const scene = useMemo((): Scene => {
    whole.replay.seek(position + 1);
    return { ...whole, position, marks: marksOf(step?.effect ?? []) };
  }, [whole, position]);

  function go(to: number): void {
    const next: Command | undefined = commands[Math.min(to, last) - 1];
    setWanted(next?.id ?? 0);
    onSelect(next && { at: next.at, command: next.id });
  }

  function jump(to: number): void {
    setIsPlaying(false);
    go(to);
  }

  function playOrPause(): void {
    if (!isPlaying && position === last) go(0);
    setIsPlaying(!isPlaying);
  }

  useLayoutEffect(() => setWanted((now) => positionOf(commands, selection) ?? now), [selection]);
  useEffect(() => {
    if (!isPlaying) return;
    if (position === last) return setIsPlaying(false);
    const timer = setTimeout(() => go(position + 1), STEP_MS);
    return () => clearTimeout(timer);
  }, [isPlaying, position, trace]);

  function onKeyDown(event: KeyboardEvent): void {
    const target = event.target as Element;
    if (
      event.defaultPrevented ||
      event.altKey ||
      event.ctrlKey ||
      event.metaKey ||
      target.closest("select, .setup-sheet")
    )
      return;
    const to = new Map([
      ["ArrowLeft", position - 1],
      ["ArrowRight", position + 1],
      [",", position - 1],
      [".", position + 1],
      ["Home", 0],
      ["End", last],
    ]).get(event.key);
    if (to !== undefined) jump(to);
    else if (event.key === " " && !target.closest("button")) playOrPause();
    else return;
    event.preventDefault();
  }

  // An edit may take away the well that was being looked at.
  const existing = (address: WellAddress | undefined) =>
    address && setup.labware[address.piece]?.vessels[address.well] !== undefined ? address : undefined;
  const shown = existing(hovered) ?? existing(picked);
  const hasCoordinates = setup.labware.some(({ corner }) => corner);
  const hover = (next: WellAddress | undefined): void =>
    setHovered((now) => (now?.piece === next?.piece && now?.well === next?.well ? now : next));

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it takes the keys that the controls inside it leave
    <div class="deck" tabIndex={-1} onKeyDown={onKeyDown}>
      <div class="filters">
        <Button look="quiet" icon="back" title="Previous step" onClick={() => jump(position - 1)} />
        <Button icon={isPlaying ? "pause" : "play"} title={isPlaying ? "Pause" : "Play"} onClick={playOrPause} />
        <Button look="quiet" icon="chevron" title="Next step" onClick={() => jump(position + 1)} />
        <input
          type="range"
          aria-label="Step"
          aria-valuetext={step ? `Step ${position}, ${step.action}` : "As set up"}
          min={0}
          max={last}
          value={position}
          onInput={(event) => jump(event.currentTarget.valueAsNumber)}
        />
        <span class="muted position" style={{ "--digits": String(withCommas(last).length) }}>
          {withCommas(position)} of {withCommas(last)}
        </span>
        {hasCoordinates && (
          <select aria-label="Layout" onChange={(event) => setIsSpread(event.currentTarget.selectedIndex > 0)}>
            <option>As on the deck</option>
            <option>Side by side</option>
          </select>
        )}
        <Zoom zoom={zoom} most={MOST_ZOOM} onZoom={setZoom} />
      </div>
      <Caption step={step} />
      <div class="stage">
        <Floor
          {...{ scene, shown, zoom }}
          isToScale={hasCoordinates && !isSpread}
          picked={existing(picked)}
          onHover={hover}
          onPick={setPicked}
        />
        <aside>
          <section class="well-contents" aria-label="Well" aria-live={isPlaying ? "off" : "polite"}>
            <WellContents scene={scene} address={shown} />
          </section>
          <Sheet scene={scene} />
        </aside>
      </div>
      <p class="footnote key">
        <span class="ring source">Taken from</span>
        <span class="ring target">Added to</span>
        <OffDeck scene={scene} />
        {!trace.ok && <span>This protocol has errors, so the run may stop short of its end.</span>}
      </p>
    </div>
  );
}
