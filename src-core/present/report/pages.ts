// Flows headings, paragraphs, tables and figures onto numbered A4 pages.
import type { TextTable } from '../../wording/text-table';
import {
  GREY,
  INK,
  placed,
  POINTS_PER_MM,
  printableText,
  RULE,
  segment,
  text,
  type Drawing,
  type Mark,
  type TextStyle,
} from '../drawing/drawing';
import type { Fonts } from '../drawing/fonts';
import { FIGURE_WIDTHS, type Figure } from '../figures/figure';

const PAGE = { width: 210 * POINTS_PER_MM, height: 297 * POINTS_PER_MM };
const WIDTH = FIGURE_WIDTHS.page * POINTS_PER_MM;
const LEFT = (PAGE.width - WIDTH) / 2;
const [TOP, BOTTOM] = [56, PAGE.height - 58];
const LEADING = 1.42;
const CELL_GAP = 12;

const STYLES = {
  title: { size: 18, isBold: true },
  heading: { size: 12, isBold: true, colour: '#0b5a72' },
  lead: { size: 10.5, isBold: true },
  body: { size: 9 },
  note: { size: 8, colour: GREY },
  caption: { size: 8 },
  cell: { size: 8 },
  head: { size: 8, isBold: true },
} satisfies Record<string, TextStyle>;

/** A stretch that is never split between pages. */
interface Block extends Pick<Drawing, 'height' | 'marks'> {
  readonly spaceAbove: number;
  readonly staysWithNext?: boolean;
  /** What to put above it if it opens a page. */
  readonly continuation?: Block;
}

export class Pages {
  private readonly blocks: Block[] = [];
  private sections = 0;
  private figures = 0;
  private tables = 0;

  constructor(private readonly fonts: Fonts) {}

  heading(title: string): void {
    this.blocks.push({
      ...this.set(`${++this.sections}  ${title}`, STYLES.heading),
      spaceAbove: 18,
      staysWithNext: true,
    });
  }

  paragraph(
    content: string,
    style: 'title' | 'lead' | 'body' | 'note' = 'body',
    indent: number = 0,
  ): void {
    const lines = this.fonts.wrap(printableText(content), WIDTH - indent, STYLES[style]);
    const spaceAbove = indent > 0 ? 2 : style === 'lead' ? 10 : 6;
    lines.forEach((words, k) => {
      const bullet = indent > 0 && k === 0 ? [text('•', 2, STYLES[style].size, STYLES[style])] : [];
      const { height, marks } = this.set(words, STYLES[style], indent);
      this.blocks.push({
        height,
        marks: [...bullet, ...marks],
        spaceAbove: k > 0 ? 0 : spaceAbove,
        // No line is left alone at the top or the foot of a page.
        staysWithNext:
          style === 'lead' || (lines.length > 1 && (k === 0 || k === lines.length - 2)),
      });
    });
  }

  list(items: readonly string[]): void {
    for (const item of items) this.paragraph(item, 'body', 12);
  }

  figure(figure: Figure): void {
    const drawing = figure.draw(WIDTH, this.fonts);
    const caption = this.set(
      `Figure ${++this.figures}. ${figure.title}. ${figure.caption}`,
      STYLES.caption,
    );
    this.blocks.push({
      height: drawing.height + 5 + caption.height,
      marks: [...drawing.marks, placed(caption, 0, drawing.height + 5)],
      spaceAbove: 14,
    });
  }

  table({ caption, head, rows, firstNumeric = head.length }: TextTable): void {
    const widths = this.columnWidths(head, rows);
    const row = (
      cells: readonly string[],
      style: TextStyle & { size: number },
      stroke: string,
    ): Block => {
      let x = 0;
      const set = cells.map((cell, column) => {
        const anchor = column >= firstNumeric ? 'end' : 'start';
        const block = this.set(
          cell,
          { ...style, anchor },
          anchor === 'end' ? x + widths[column] : x,
          widths[column] + 0.01,
        );
        x += widths[column] + CELL_GAP;
        return block;
      });
      const height = Math.max(...set.map((block) => block.height)) + 3;
      return {
        height,
        marks: [
          ...set.map((block) => placed(block, 0, 2)),
          segment(0, height, WIDTH, height, { stroke, width: 0.4 }),
        ],
        spaceAbove: 0,
      };
    };
    const header = { ...row(head, STYLES.head, INK), staysWithNext: true };
    this.blocks.push(
      {
        ...this.set(`Table ${++this.tables}. ${caption}`, STYLES.caption),
        spaceAbove: 12,
        staysWithNext: true,
      },
      header,
    );
    // A short table stays whole. A long one repeats its head on each page.
    rows.forEach((cells, k) =>
      this.blocks.push({
        ...row(cells, STYLES.cell, RULE),
        continuation: header,
        staysWithNext: rows.length <= 12 && k < rows.length - 1,
      }),
    );
  }

  finish(footer: string): Drawing[] {
    const pages: Mark[][] = [[]];
    let y = TOP;
    const put = (block: Block): void => {
      y += y > TOP ? block.spaceAbove : 0;
      pages[pages.length - 1].push(placed(block, LEFT, y));
      y += block.height;
    };
    this.blocks.forEach((block, index) => {
      const together = this.heightFrom(index);
      if (y > TOP && y + (together < BOTTOM - TOP ? together : block.height) > BOTTOM) {
        pages.push([]);
        y = TOP;
        if (block.continuation) put(block.continuation);
      }
      put(block);
    });
    const baseline = PAGE.height - 34;
    const title = text(
      this.fonts.fit(printableText(footer), WIDTH - 80, STYLES.note),
      LEFT,
      baseline,
      STYLES.note,
    );
    return pages.map((marks, page) => ({
      ...PAGE,
      marks: [
        ...marks,
        title,
        text(`Page ${page + 1} of ${pages.length}`, LEFT + WIDTH, baseline, {
          ...STYLES.note,
          anchor: 'end',
        }),
      ],
    }));
  }

  private heightFrom(index: number): number {
    const { height, spaceAbove, staysWithNext } = this.blocks[index];
    return (
      height +
      spaceAbove +
      (staysWithNext && index + 1 < this.blocks.length ? this.heightFrom(index + 1) : 0)
    );
  }

  private set(
    content: string,
    style: TextStyle & { size: number },
    x: number = 0,
    width: number = WIDTH,
  ): Pick<Drawing, 'height' | 'marks'> {
    const lines = this.fonts.wrap(printableText(content), width, style);
    const leading = LEADING * style.size;
    return {
      height: lines.length * leading,
      marks: lines.map((words, k) => text(words, x, style.size + k * leading, style)),
    };
  }

  /** Narrow columns get what they need, and wide ones share the rest and wrap. */
  private columnWidths(head: readonly string[], rows: TextTable['rows']): number[] {
    const natural = head.map((title, column) =>
      rows.reduce(
        (most, cells) => Math.max(most, this.fonts.measure(cells[column], STYLES.cell)),
        this.fonts.measure(title, STYLES.head),
      ),
    );
    const widths = [...natural];
    let left = WIDTH - CELL_GAP * (head.length - 1);
    [...natural.keys()]
      .sort((a, b) => natural[a] - natural[b])
      .forEach((column, k) => {
        widths[column] = Math.min(natural[column], left / (head.length - k));
        left -= widths[column];
      });
    return widths.map((width) => width + left / head.length);
  }
}
