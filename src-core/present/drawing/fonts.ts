// The fonts of every figure and page. Each character is set in the first font that has it.
// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- every host's compiler needs it
/// <reference path="./untyped.d.ts" />
import createBidi from 'bidi-js';
import { create, type Font } from 'fontkit';
import type { LoadResource } from '../../io/formats/files';
import { TEXT_SIZE, type TextStyle } from './drawing';

export interface Face {
  readonly file: string;
  readonly bytes: Uint8Array;
  readonly font: Font;
}

/** A stretch of text in one font and one direction. */
export interface Run {
  readonly face: Face;
  readonly text: string;
}

/** DejaVu Sans has Latin, Greek, Cyrillic, Arabic and Hebrew. These are large, and read only if needed. */
const FALLBACKS = ['han.ttf', 'hangul.ttf', 'other.ttf'];
const bidi = createBidi();

function has({ font }: Face, character: string): boolean {
  return font.hasGlyphForCodePoint(character.codePointAt(0) ?? 0);
}

export class Fonts {
  private constructor(
    readonly load: LoadResource,
    readonly regular: Face,
    readonly bold: Face,
    private readonly fallbacks: readonly Face[],
    /** Characters that no font has. */
    readonly missing: readonly string[],
  ) {}

  /** Fonts enough for our own words and for `userText`. */
  static async covering(userText: string, load: LoadResource): Promise<Fonts> {
    const open = async (file: string): Promise<Face> => {
      const bytes = await load(file);
      return { file, bytes, font: create(bytes) as Font };
    };
    const [regular, bold] = await Promise.all([open('regular.ttf'), open('bold.ttf')]);
    let missing = [...new Set(userText)].filter(
      (character) => !has(regular, character) && !/\p{C}/u.test(character),
    );
    const fallbacks: Face[] = [];
    for (const file of FALLBACKS) {
      if (missing.length === 0) break;
      const face = await open(file);
      fallbacks.push(face);
      missing = missing.filter((character) => !has(face, character));
    }
    return new Fonts(load, regular, bold, fallbacks, missing);
  }

  /** The text's runs from left to right, as Unicode's bidirectional algorithm orders them. */
  runs(text: string, isBold: boolean = false): Run[] {
    const faces = [...(isBold ? [this.bold] : []), this.regular, ...this.fallbacks];
    const embedding = bidi.getEmbeddingLevels(text, 'ltr');
    const runs: { face: Face; text: string; start: number }[] = [];
    let start = 0;
    for (const character of text) {
      const face = faces.find((candidate) => has(candidate, character)) ?? this.regular;
      const last = runs.at(-1);
      if (last?.face === face && embedding.levels[last.start] === embedding.levels[start])
        last.text += character;
      else runs.push({ face, text: character, start });
      start += character.length;
    }
    if (runs.length < 2) return runs;
    const visual = bidi.getReorderedIndices(text, embedding);
    return runs.sort((a, b) => visual.indexOf(a.start) - visual.indexOf(b.start));
  }

  widthOfRun({ face: { font }, text }: Run, size: number): number {
    return (font.layout(text).advanceWidth * size) / font.unitsPerEm;
  }

  measure(text: string, { size = TEXT_SIZE, isBold }: TextStyle = {}): number {
    return this.runs(text, isBold).reduce((width, run) => width + this.widthOfRun(run, size), 0);
  }

  /** Cut short, with an ellipsis, if it is wider than `width`. */
  fit(text: string, width: number, style: TextStyle = {}): string {
    const characters = [...text].slice(0, 200);
    if (characters.length < 200 && this.measure(text, style) <= width) return text;
    while (characters.length > 0 && this.measure(`${characters.join('')}…`, style) > width)
      characters.pop();
    return `${characters.join('')}…`;
  }

  /** Breaks at spaces, and inside any word too long for a line. */
  wrap(text: string, width: number, style: TextStyle = {}): string[] {
    const lines = [''];
    const words = text
      .split(/ +/)
      .flatMap((word) => (this.measure(word, style) > width ? [' ', ...word] : [` ${word}`]));
    for (const word of words) {
      const longer = (lines[lines.length - 1] + word).trimStart();
      if (this.measure(longer, style) <= width) lines[lines.length - 1] = longer;
      else lines.push(word.trimStart());
    }
    return lines;
  }
}
