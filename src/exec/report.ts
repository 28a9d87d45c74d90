import { type BatchWarning, MAX_SAMPLES } from '../sql/expressions/failures.js';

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
}

export interface PlacedWarning extends BatchWarning {
  readonly place: string;
  readonly unit: 'value' | 'row';
}

export class ReportBuilder {
  rowsIn = 0;
  rowsOut = 0;
  readonly rejected: NonNullable<BatchWarning['rejected']>[] = [];
  private readonly notes: Warning[] = [];
  private readonly losses = new Map<string, PlacedWarning>();

  warn(place: string, message: string): void {
    this.notes.push({ place, message, count: 0, samples: [] });
  }

  lose(losses: readonly PlacedWarning[]): void {
    for (const { rejected, ...loss } of losses) {
      if (rejected) this.rejected.push(rejected);
      const key = `${loss.place}\n${loss.reason}`;
      const { count, samples } = this.losses.get(key) ?? { count: 0, samples: [] };
      this.losses.set(key, {
        ...loss,
        count: count + loss.count,
        samples: [...samples, ...loss.samples].slice(0, MAX_SAMPLES),
      });
    }
  }

  build(): Report {
    // Sorted, since which loss is met first depends on how the rows fall into batches.
    const losses = [...this.losses].sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }));
    const warnings = losses.map(([, { place, unit, reason, count, samples }]) => ({
      place,
      message: `${count} ${unit}${count === 1 ? '' : 's'} ${reason}`,
      count,
      samples,
    }));
    return { rowsIn: this.rowsIn, rowsOut: this.rowsOut, warnings: [...this.notes, ...warnings] };
  }
}
