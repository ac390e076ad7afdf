// All the labware: where it stands if the deck has coordinates, and otherwise side by side.
import { useEffect, useRef } from "preact/hooks";
import type { SetupSheet } from "../../lab/liquids/setup-sheet.ts";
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
  const placed = setup.labware.flatMap((labware, piece) =>
    labware.corner ? [{ piece, ...labware.corner, size: outlineOf(labware, setup).size }] : [],
  );
  const [left, front] = [Math.min(...placed.map(({ x }) => x)), Math.min(...placed.map(({ y }) => y))];
  const width = Math.max(...placed.map(({ x, size }) => x + size.x)) - left;
  const depth = Math.max(...placed.map(({ y, size }) => y + size.y)) - front;
  const frames = placed.map(({ piece, x, y, size }) => ({
    piece,
    frame: {
      left: percent(x - left, width),
      bottom: percent(y - front, depth),
      width: percent(size.x, width),
      height: percent(size.y, depth),
    },
  }));
  return { frames, aspect: width / depth };
}

export function Floor({ scene, isToScale, zoom, shown, picked, onHover, onPick }: Props) {
  const { labware } = scene.setup;
  const floor = useRef<HTMLDivElement>(null);
  // The view follows the work, unless a well is being watched.
  useEffect(() => {
    if (!floor.current?.querySelector("svg:hover, svg:focus"))
      floor.current?.querySelector(".touched")?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }, [scene.position]);
  const plan = isToScale ? planOf(scene.setup) : undefined;
  const draw = (piece: number, frame?: Record<string, string>) => (
    <Piece
      key={piece}
      {...{ scene, piece, frame, onHover, onPick }}
      shown={shown?.piece === piece ? shown.well : undefined}
      picked={picked?.piece === piece ? picked.well : undefined}
    />
  );
  return (
    <div ref={floor} class="floor" style={{ "--zoom": String(zoom) }}>
      {plan && (
        <div class="to-scale" style={{ "--aspect": String(plan.aspect) }}>
          {plan.frames.map(({ piece, frame }) => draw(piece, frame))}
        </div>
      )}
      <div class="side-by-side">
        {labware.map(({ corner, vessels }, piece) => vessels.length > 0 && !(plan && corner) && draw(piece))}
      </div>
    </div>
  );
}
