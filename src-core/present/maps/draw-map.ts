// A map panel: axes, a coloured layer, the project's features, a scale bar and a north arrow.
import { scaleLinear } from 'd3-scale';
import type { Contour } from '../../grid/contours';
import {
  boxContains,
  boxHeight,
  boxWidth,
  type Box,
  type Point,
  type Polygon,
} from '../../grid/geometry';
import type { Raster } from '../../grid/raster';
import type { Project } from '../../project/schema';
import type { ParticlePath } from '../../transport/snapshot';
import { tickLabel } from '../drawing/axes';
import type { ColourScale } from '../drawing/colour-scale';
import {
  INK,
  line,
  placed,
  rectangle,
  symbol,
  text,
  type Drawing,
  type Frame,
  type Mark,
  type XY,
} from '../drawing/drawing';
import type { Fonts } from '../drawing/fonts';
import { LabelPlacer } from '../drawing/label-placer';
import { colourBar, type Key } from '../drawing/legend';
import { rasterImage } from '../drawing/raster-image';
import { leftMargin, mapAxes } from './map-axes';
import { scaleAndNorth } from './scale-and-north';

const WHITE = '#ffffff';
const PATH = '#d55e00';
/** Two maps with their captions fit on a page. */
const TALLEST = 222;
const LABEL = { size: 6 };
const MOST_LABELLED = 150;
const HATCHING = { stroke: INK, width: 0.3, opacity: 0.6 };
const SYMBOLS = {
  borehole: { shape: 'circle', fill: WHITE, stroke: INK, width: 0.5 },
  excluded: { shape: 'square', fill: '#999999', stroke: INK, width: 0.5 },
  proposed: { shape: 'square', fill: '#56b4e9', stroke: INK, width: 0.5 },
  release: { shape: 'diamond', fill: PATH, stroke: INK, width: 0.5 },
  well: { shape: 'triangle', fill: '#56b4e9', stroke: INK, width: 0.5 },
} as const;

export interface MapPanel {
  readonly heading?: string;
  readonly project: Project;
  readonly box: Box;
  readonly scale: ColourScale;
  readonly raster?: Raster;
  readonly contours?: readonly Contour[];
  /** Without a raster, they are coloured on the scale by their travel times. */
  readonly paths?: readonly ParticlePath[];
  /** Names every feature, and colours boreholes on the scale. */
  readonly isDetailed?: boolean;
  /** Lines across where a surface is extrapolated, each x, y, x, y. */
  readonly hatching?: readonly Float64Array[];
  /** What the contours are of, if not of head. */
  readonly contourLabel?: string;
  /** A dashed line. */
  readonly outline?: Polygon;
  /** Coloured on the scale by their values. One without a value is a proposed borehole. */
  readonly markers?: readonly (Point & { readonly label: string; readonly value?: number })[];
}

export function drawMap(panel: MapPanel, width: number, fonts: Fonts): Drawing {
  return new MapDrawer(panel, width, fonts).draw();
}

/** The keys for panels of one project, which share a legend. */
export function mapKeys(project: Project, layers: readonly Partial<MapPanel>[]): Key[] {
  const keys: (Key | false)[] = [
    { label: 'Site', line: { stroke: INK, width: 0.8 } },
    { label: 'Release', symbol: SYMBOLS.release },
    Boolean(project.boreholes?.length) && { label: 'Borehole', symbol: SYMBOLS.borehole },
    Boolean(project.boreholes?.some(({ excluded }) => excluded)) && {
      label: 'Excluded',
      symbol: SYMBOLS.excluded,
    },
    layers.some(({ markers }) => markers?.some(({ value }) => value === undefined)) && {
      label: 'Proposed',
      symbol: SYMBOLS.proposed,
    },
    Boolean(project.wells?.length) && { label: 'Well', symbol: SYMBOLS.well },
    layers.some(({ contours }) => contours?.length) && {
      label: layers.find(({ contourLabel }) => contourLabel)?.contourLabel ?? 'Head contour',
      area: { fill: '#7f8c8d' },
      line: { stroke: WHITE, width: 0.6 },
    },
    layers.some(({ hatching }) => hatching?.length) && {
      label: 'Hatched: extrapolated',
      line: HATCHING,
    },
    layers.some(({ raster, paths }) => raster && paths?.length) && {
      label: 'Path',
      line: { stroke: PATH, width: 1.2 },
    },
  ];
  return keys.filter((key) => key !== false);
}

class MapDrawer {
  private readonly frame: Frame;
  private readonly x: (east: number) => number;
  private readonly y: (north: number) => number;
  private readonly labels: LabelPlacer;

  constructor(
    private readonly panel: MapPanel,
    private readonly width: number,
    private readonly fonts: Fonts,
  ) {
    const { box, heading } = panel;
    const left = leftMargin(box, fonts);
    const scale = Math.min((width - left - 6) / boxWidth(box), TALLEST / boxHeight(box));
    const [across, down] = [scale * boxWidth(box), scale * boxHeight(box)];
    this.frame = {
      x: left + (width - left - 6 - across) / 2,
      y: heading ? 15 : 5,
      width: across,
      height: down,
    };
    this.x = scaleLinear(box.x, [0, across]);
    this.y = scaleLinear(box.y, [down, 0]);
    this.labels = new LabelPlacer(across, down);
  }

  draw(): Drawing {
    const { panel, frame, width, fonts } = this;
    const inside = { ...frame, x: 0, y: 0 };
    const { plate, marks: furniture } = scaleAndNorth(
      inside,
      boxWidth(panel.box),
      this.landmarks(),
      fonts,
    );
    this.labels.block(plate);
    const content: Mark = {
      kind: 'group',
      x: frame.x,
      y: frame.y,
      clip: inside,
      marks: [...this.layers(), ...this.features(), ...this.markers(), ...furniture],
    };
    // Under a narrow map, the colour bar takes the panel's width.
    const below = frame.width > 130 ? frame : { x: 10, width: width - 20 };
    const bar = colourBar(panel.scale, below.width, fonts);
    const top = frame.y + frame.height + 29;
    const heading = panel.heading
      ? [
          text(fonts.fit(panel.heading, width - below.x, { isBold: true }), below.x, 8, {
            isBold: true,
          }),
        ]
      : [];
    const marks = [
      ...heading,
      content,
      ...mapAxes(panel.box, frame, width, fonts),
      placed(bar, below.x, top),
    ];
    return { width, height: top + bar.height, marks };
  }

  /** What nothing should cover. */
  private landmarks(): XY[] {
    const { project, paths = [], markers = [] } = this.panel;
    const points = [
      ...markers,
      ...project.releases,
      ...(project.wells ?? []),
      ...(project.boreholes ?? []),
    ];
    return [
      ...points.map((point) => this.at(point)),
      ...paths.flatMap((path) => this.trace(path.points, 3)),
    ];
  }

  private at({ x, y }: Point): XY {
    return [this.x(x), this.y(y)];
  }

  private trace(coordinates: ArrayLike<number>, stride: number): XY[] {
    return Array.from({ length: coordinates.length / stride }, (_, k) => [
      this.x(coordinates[stride * k]),
      this.y(coordinates[stride * k + 1]),
    ]);
  }

  private layers(): Mark[] {
    const { raster, scale, contours = [], paths = [], project, outline } = this.panel;
    const marks: Mark[] = [];
    if (raster) {
      const [[x, y], [right, bottom]] = this.trace(
        [raster.box.x[0], raster.box.y[1], raster.box.x[1], raster.box.y[0]],
        2,
      );
      marks.push(rasterImage(scale, raster, { x, y, width: right - x, height: bottom - y }));
    }
    for (const points of contours.flatMap(({ lines }) => lines))
      marks.push(line(this.trace(points, 2), { stroke: WHITE, width: 0.4, opacity: 0.8 }));
    for (const ends of this.panel.hatching ?? [])
      marks.push(
        line(this.trace(ends, 2), { stroke: WHITE, width: 1.2, opacity: 0.3 }),
        line(this.trace(ends, 2), HATCHING),
      );
    if (outline)
      marks.push(
        line(this.trace(outline.flat(), 2), { stroke: WHITE, width: 1, dash: [4, 2] }, true),
      );
    const site = this.trace(project.site.flat(), 2);
    marks.push(
      line(site, { stroke: WHITE, width: 2 }, true),
      line(site, { stroke: INK, width: 0.8 }, true),
    );
    for (const { points, years } of paths) {
      const path = this.trace(points, 3);
      if (!raster) marks.push(line(path, { stroke: scale.colour(years), width: 0.45 }));
      else
        marks.push(
          line(path, { stroke: WHITE, width: 2.2 }),
          line(path, { stroke: PATH, width: 1.2 }),
        );
      for (const [x, y] of raster ? path : []) this.labels.blockAround({ x, y }, 1);
    }
    return marks;
  }

  private features(): Mark[] {
    const { project, box, scale, isDetailed, contours = [] } = this.panel;
    const boreholes = (project.boreholes ?? []).filter((borehole) => boxContains(box, borehole));
    const isCrowded = boreholes.length > MOST_LABELLED;
    const radius = isDetailed && !isCrowded ? 2.2 : 1.2;
    const marks = boreholes.map((borehole) => {
      if (borehole.excluded) return symbol('square', this.at(borehole), radius, SYMBOLS.excluded);
      const fill =
        isDetailed && borehole.log10T !== undefined ? scale.colour(borehole.log10T) : WHITE;
      return symbol('circle', this.at(borehole), radius, { ...SYMBOLS.borehole, fill });
    });
    for (const well of project.wells ?? [])
      marks.push(symbol('triangle', this.at(well), 2.8, SYMBOLS.well));
    for (const release of project.releases)
      marks.push(symbol('diamond', this.at(release), 2.6, SYMBOLS.release));

    const named = isDetailed
      ? [...project.releases, ...(project.wells ?? []), ...(isCrowded ? [] : boreholes)]
      : [];
    for (const point of [...project.releases, ...(isCrowded ? [] : boreholes)])
      this.labels.blockAround({ x: this.x(point.x), y: this.y(point.y) }, radius);
    for (const point of named) marks.push(...this.name(point.name, point));
    return [
      ...marks,
      ...contours.filter((_, k) => k % 2 === 0).flatMap((contour) => this.contourLabel(contour)),
    ];
  }

  private markers(): Mark[] {
    const { markers = [], scale, box } = this.panel;
    const shown = markers.filter((marker) => boxContains(box, marker));
    const radius = shown.length > MOST_LABELLED ? 1.9 : 2.8;
    const symbols = shown.map(({ value, ...point }) =>
      value === undefined
        ? symbol('square', this.at(point), radius, SYMBOLS.proposed)
        : symbol('circle', this.at(point), radius, {
            ...SYMBOLS.borehole,
            width: 0.3,
            fill: scale.colour(value),
          }),
    );
    return [
      ...symbols,
      ...shown.flatMap((marker) => (marker.label ? this.name(marker.label, marker) : [])),
    ];
  }

  private name(name: string, { x, y }: Point): Mark[] {
    const label = this.fonts.fit(name, 70, LABEL);
    const room = this.labels.beside(
      { x: this.x(x), y: this.y(y) },
      this.fonts.measure(label, LABEL) + 2,
      7,
      3.5,
    );
    return room ? this.tag(label, room) : [];
  }

  private contourLabel({ value, lines }: Contour): Mark[] {
    const points = this.trace(
      lines.reduce((a, b) => (b.length > a.length ? b : a), new Float64Array()),
      2,
    );
    const label = `${tickLabel(value)} m`;
    const width = this.fonts.measure(label, LABEL) + 2;
    const rooms = [0.12, 0.88, 0.25, 0.75, 0.5].flatMap((share) => {
      const point = points.at(Math.floor(share * points.length));
      return point ? [{ x: point[0] - width / 2, y: point[1] - 3.5, width, height: 7 }] : [];
    });
    const room = rooms.find((candidate) => this.labels.claim(candidate));
    return room ? this.tag(label, room) : [];
  }

  private tag(label: string, room: Frame): Mark[] {
    return [
      rectangle(room, { fill: WHITE, opacity: 0.72 }),
      text(label, room.x + 1, room.y + 5.6, LABEL),
    ];
  }
}
