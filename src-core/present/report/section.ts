import { InputError } from '../../base/errors';
import type { Figure } from '../figures/figure';
import type { ReportSection } from './options';
import type { Pages } from './pages';

/** A part of the report whose numbers are worked out only when it is written. */
export interface Section {
  readonly name: ReportSection;
  readonly figures: readonly Figure[];
  /** Writes the section's words and tables, which follow the figures. */
  write(pages: Pages): void;
}

export function writeSection(pages: Pages, section: Section): void {
  for (const figure of section.figures) pages.figure(figure);
  try {
    section.write(pages);
  } catch (error) {
    // The figure has given the reason.
    if (!(error instanceof InputError)) throw error;
  }
}
