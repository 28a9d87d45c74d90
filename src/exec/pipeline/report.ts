import type { Skipped } from '../../plan/table-provider.js';
import { type BatchWarning, MAX_SAMPLES } from '../../sql/expressions/failures.js';

/** Something that a run changed or passed over, and that its user may not expect. */
export interface Warning {
  /** The step, and the column where there is one. */
  readonly place: string;
  readonly message: string;
  /** How many values or rows it concerns; 0 for a warning about the pipeline itself. */
  readonly count: number;
  /** The first few of those values. */
  readonly samples: readonly string[];
}

/** What a run did. */
export interface Report {
  readonly rowsIn: number;
  readonly rowsOut: number;
  readonly warnings: readonly Warning[];
  /** What filters spared the run from reading, if anything. `rowsIn` counts the input's skipped rows too. */
  readonly skipped?: Skipped;
}

export interface PlacedWarning extends BatchWarning {
  readonly place: string;
  readonly unit: 'value' | 'row';
}

export class ReportBuilder {
  rowsIn = 0;
  rowsOut = 0;
  readonly rejected: NonNullable<BatchWarning['rejected']>[] = [];
  private skipped: Skipped | undefined;
  private readonly notes: Warning[] = [];
  private readonly counted = new Map<string, PlacedWarning>();

  skip({ rows, rowGroups, pages }: Skipped): void {
    const before = this.skipped ?? { rows: 0, rowGroups: 0, pages: 0 };
    this.skipped = { rows: before.rows + rows, rowGroups: before.rowGroups + rowGroups, pages: before.pages + pages };
  }

  warn(place: string, message: string): void {
    this.notes.push({ place, message, count: 0, samples: [] });
  }

  add(warnings: readonly PlacedWarning[]): void {
    for (const { rejected, ...warning } of warnings) {
      if (rejected) this.rejected.push(rejected);
      const key = `${warning.place}\n${warning.reason}`;
      const { count, samples } = this.counted.get(key) ?? { count: 0, samples: [] };
      this.counted.set(key, {
        ...warning,
        count: count + warning.count,
        samples: [...samples, ...warning.samples].slice(0, MAX_SAMPLES),
      });
    }
  }

  build(): Report {
    // Sorted, since which warning is met first depends on how the rows fall into batches.
    const sorted = [...this.counted].sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }));
    const warnings = sorted.map(([, { place, unit, reason, count, samples }]) => ({
      place,
      message: `${count} ${unit}${count === 1 ? '' : 's'} ${reason}`,
      count,
      samples,
    }));
    return {
      rowsIn: this.rowsIn,
      rowsOut: this.rowsOut,
      warnings: [...this.notes, ...warnings],
      ...(this.skipped && { skipped: this.skipped }),
    };
  }
}
