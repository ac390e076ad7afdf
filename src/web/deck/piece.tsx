// One piece of labware, with what its wells hold.
import { useMemo } from "preact/hooks";
import { printable } from "../../trace/text/style.ts";
import { extentOf, WellShape, wellBeside, wellNear } from "./outline.tsx";
import { outlineOf, type Scene, totalOf, type WellAddress } from "./scene.ts";

/** Of a well's width, so that a microlitre in a trough can still be seen. */
const SMALLEST_DROP = 0.3;

const DIRECTIONS = new Map([
  ["ArrowLeft", [-1, 0]],
  ["ArrowRight", [1, 0]],
  ["ArrowUp", [0, 1]],
  ["ArrowDown", [0, -1]],
]);

interface Props {
  scene: Scene;
  piece: number;
  /** The index of the well whose contents are shown, if it is one of these. */
  shown: number | undefined;
  /** The well that the keys start from. */
  picked: number | undefined;
  /** Where it stands on a deck with coordinates. */
  frame?: Record<string, string>;
  /** Other labware stands on it. */
  isCovered?: boolean;
  onHover: (well: WellAddress | undefined) => void;
  onPick: (well: WellAddress) => void;
}

export function Piece({ scene, piece, shown, picked, frame, isCovered, onHover, onPick }: Props) {
  const { setup, history, replay, colourOf, position, marks } = scene;
  const labware = setup.labware[piece];
  const outline = useMemo(() => outlineOf(labware, setup), [labware]);
  const { size, wells } = outline;
  const { left, front, right, back } = useMemo(() => extentOf(outline), [outline]);
  const { changes, moves } = history.pieces[piece];
  const lastChange = changes.findLast((at) => at <= position);
  const isTouched = position > 0 && lastChange === position;
  const place = moves.findLast((move) => move.position <= position)?.place ?? labware.place;
  const name = printable(labware.name);

  // A step changes few pieces, and the rest are not drawn again.
  const drawing = useMemo(
    () =>
      wells.map((well, index) => {
        const vessel = labware.vessels[index];
        const contents = replay.contents(vessel);
        const [volume, tip] = [totalOf(contents), replay.tip(vessel)];
        const share = well.capacity > 0 ? Math.min(1, volume / well.capacity) : 1;
        const scale = SMALLEST_DROP + (1 - SMALLEST_DROP) * Math.sqrt(share);
        return (
          <g key={vessel} data-well={well.name}>
            <WellShape well={well} depth={size.y} class="well" />
            {volume > 0 && <WellShape {...{ well, scale }} depth={size.y} class="liquid" fill={colourOf(contents)} />}
            {tip !== "none" && <WellShape well={well} depth={size.y} scale={0.7} class={`tip ${tip}`} />}
            {marks.has(vessel) && <WellShape well={well} depth={size.y} class={`mark ${marks.get(vessel)}`} />}
          </g>
        );
      }),
    [replay, lastChange, isTouched],
  );

  function wellAt({ clientX, clientY, currentTarget }: MouseEvent): WellAddress {
    const toMillimetres = (currentTarget as SVGSVGElement).getScreenCTM()?.inverse();
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(toMillimetres);
    return { piece, well: wellNear(wells, x, size.y - y) };
  }

  function onKeyDown(event: KeyboardEvent): void {
    const direction = DIRECTIONS.get(event.key);
    if (!direction || event.altKey || event.metaKey) return;
    event.preventDefault();
    onHover(undefined);
    onPick({ piece, well: wellBeside(wells, picked ?? 0, direction) });
  }

  const controls = wells.length > 0 && {
    role: "application" as const,
    tabindex: 0,
    onKeyDown,
    onFocus: () => picked === undefined && onPick({ piece, well: 0 }),
    onMouseMove: (event: MouseEvent) => onHover(wellAt(event)),
    onMouseLeave: () => onHover(undefined),
    onClick: (event: MouseEvent) => onPick(wellAt(event)),
  };

  return (
    <figure class={`piece ${isTouched ? "touched" : ""} ${isCovered ? "covered" : ""}`} style={frame}>
      <svg
        viewBox={`${left} ${size.y - back} ${right - left} ${back - front}`}
        role="img"
        aria-label={`Wells of ${name}`}
        {...controls}
      >
        <rect class="body" width={size.x} height={size.y} rx={2.5} />
        <g>{drawing}</g>
        {shown !== undefined && <WellShape well={wells[shown]} depth={size.y} class="cursor" />}
      </svg>
      <figcaption title={labware.definition}>
        <strong>{name}</strong> <span class="muted">{place && printable(place)}</span>
      </figcaption>
    </figure>
  );
}
