// All the labware: where it stands if the deck has coordinates, and otherwise side by side.
import { useEffect, useMemo, useRef } from "preact/hooks";
import type { SetupSheet } from "../../lab/liquids/setup-sheet.ts";
import { extentOf } from "./outline.tsx";
import { Piece } from "./piece.tsx";
import { outlineOf, type Scene, type WellAddress } from "./scene.ts";

interface Props {
  scene: Scene;
  isToScale: boolean;
  zoom: number;
  shown: WellAddress | undefined;
  picked: WellAddress | undefined;
  onHover: (well: WellAddress | undefined) => void;
  onPick: (well: WellAddress) => void;
}

const percent = (part: number, whole: number): string => `${(100 * part) / whole}%`;

/** Each placed piece's frame as shares of the least rectangle that holds them all. */
function planOf(setup: SetupSheet) {
  const placed = setup.labware.flatMap((labware, piece) => {
    if (!labware.corner) return [];
    const [{ x, y }, { left, front, right, back }] = [labware.corner, extentOf(outlineOf(labware, setup))];
    return [{ piece, x: x + left, y: y + front, width: right - left, depth: back - front }];
  });
  const [left, front] = [Math.min(...placed.map(({ x }) => x)), Math.min(...placed.map(({ y }) => y))];
  const deckWidth = Math.max(...placed.map(({ x, width }) => x + width)) - left;
  const deckDepth = Math.max(...placed.map(({ y, depth }) => y + depth)) - front;
  const frames = placed.map(({ piece, x, y, width, depth }, index) => {
    const [middleX, middleY] = [x + width / 2, y + depth / 2];
    const isCovered = placed
      .slice(index + 1)
      .some((top) => top.x < middleX && middleX < top.x + top.width && top.y < middleY && middleY < top.y + top.depth);
    const frame = {
      left: percent(x - left, deckWidth),
      bottom: percent(y - front, deckDepth),
      width: percent(width, deckWidth),
      height: percent(depth, deckDepth),
    };
    return { piece, frame, isCovered };
  });
  return { frames, aspect: deckWidth / deckDepth };
}

export function Floor({ scene, isToScale, zoom, shown, picked, onHover, onPick }: Props) {
  const { labware } = scene.setup;
  const floor = useRef<HTMLDivElement>(null);
  // The view follows the work, unless a well is being watched.
  useEffect(() => {
    if (!floor.current?.querySelector("svg:hover, svg:focus"))
      floor.current?.querySelector(".touched")?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }, [scene.position]);
  const plan = useMemo(() => (isToScale ? planOf(scene.setup) : undefined), [isToScale, scene.setup]);
  const draw = (piece: number, frame?: Record<string, string>, isCovered?: boolean) => (
    <Piece
      key={piece}
      {...{ scene, piece, frame, isCovered, onHover, onPick }}
      shown={shown?.piece === piece ? shown.well : undefined}
      picked={picked?.piece === piece ? picked.well : undefined}
    />
  );
  return (
    <div ref={floor} class="floor" style={{ "--zoom": String(zoom) }}>
      {plan && (
        <div class="to-scale" style={{ "--aspect": String(plan.aspect) }}>
          {plan.frames.map(({ piece, frame, isCovered }) => draw(piece, frame, isCovered))}
        </div>
      )}
      <div class="side-by-side">
        {labware.map(({ corner, vessels }, piece) => vessels.length > 0 && !(plan && corner) && draw(piece))}
      </div>
    </div>
  );
}
