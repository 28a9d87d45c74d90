// What the calling thread keeps of each call, for all groups so far.
import { type Column, fixedColumn, nullColumn } from '../../../columns/column.js';
import { copyOf, keptCopy } from '../../../columns/concat.js';
import { guarded } from '../../../memory/arena.js';
import { kernels } from '../../../memory/kernels.js';
import type { MemoryPool, Reservation } from '../../../memory/pool.js';
import type { Accumulating } from '../../../sql/aggregates/definition.js';
import { type Aggregation, callInputs } from '../../../sql/expressions/deferred.js';
import { at } from '../../../types/errors.js';
import { MORSEL_ROWS } from '../../pipeline/chunk.js';
import type { Job } from '../../pipeline/job.js';
import { finishRetained, joinRetained, keptRows, pruned, type RetainedRows, shrinks } from './retained.js';
import { type Accumulated, accumulatingOf } from './tasks.js';

/** `groups` gives the overall id of each of a morsel's own groups. */
export interface CallState {
  add(part: Accumulated | RetainedRows, groups: Column, groupCount: number): void;
  finish(groupCount: number): Column;
}

/** A column of zeros at first, which doubles as groups are added. */
class GrowingColumn {
  private memory: Reservation;
  private column: Column;
  private used = 0;

  constructor(
    width: number,
    private readonly pool: MemoryPool,
  ) {
    this.memory = pool.reserve();
    this.column = this.memory.keep(() => fixedColumn(0, width));
  }

  atLength(length: number): Column {
    const { column: old, memory } = this;
    if (length > old.length) {
      this.memory = this.pool.reserve();
      this.column = this.memory.keep(() => fixedColumn(2 * length, old.width));
      kernels.copyOver(this.column.values, old.values, this.used * old.width);
      memory.release();
    }
    if (length > this.used)
      kernels.fillOver(this.column.values + this.used * old.width, 0, (length - this.used) * old.width);
    this.used = length;
    return { ...this.column, length };
  }

  release(): void {
    this.memory.release();
  }
}

function accumulatorState(call: Aggregation, how: Accumulating, { place, memory, job }: StateContext): CallState {
  const accumulation = how.accumulation?.(call);
  const counts = new GrowingColumn(8, job.memory);
  const states =
    accumulation &&
    new GrowingColumn(
      guarded(() => kernels.stateSize(accumulation.kind)),
      job.memory,
    );
  return {
    add(given, groups, groupCount) {
      const part = given as Accumulated;
      kernels.addGroupCounts(counts.atLength(groupCount), groups, part.counts);
      if (!accumulation || !states) return;
      const { kind, variant } = accumulation;
      if (part.states) return kernels.mergeStates(kind, states.atLength(groupCount), groups, part.states);
      const {
        groups: own,
        inputs: [x, y = x],
      } = part.rows as RetainedRows;
      kernels.accumulate(kind, variant, states.atLength(groupCount), kernels.gatherFixed(groups, own), x, y);
    },
    finish(groupCount) {
      const result = at(place, () =>
        guarded(() => {
          const rows = counts.atLength(groupCount);
          const totals =
            accumulation && states
              ? kernels.emitStates(
                  accumulation.kind,
                  accumulation.variant,
                  states.atLength(groupCount),
                  accumulation.width,
                )
              : rows;
          return keptCopy(how.finish(totals, rows, call), memory.owner);
        }),
      );
      counts.release();
      states?.release();
      return result;
    },
  };
}

function retainingState(call: Aggregation, { place, memory: lasting, job }: StateContext): CallState {
  let memory = job.memory.reserve();
  const none = (): RetainedRows => ({
    groups: fixedColumn(0, 4),
    inputs: callInputs(call).map(({ type }) => nullColumn(type, 0)),
  });
  let parts = [memory.keep(none)];
  let [rows, rowsAfterPruning] = [0, 0];
  return {
    add(given, groups, groupCount) {
      const part = given as RetainedRows;
      parts.push(
        memory.keep(() => ({
          groups: kernels.gatherFixed(groups, part.groups),
          inputs: part.inputs.map((column) => copyOf([column])),
        })),
      );
      rows += part.groups.length;
      // Waiting until the rows have doubled keeps the time of all prunings linear.
      if (!shrinks(call) || rows < 2 * rowsAfterPruning + MORSEL_ROWS) return;
      const old = memory;
      memory = job.memory.reserve();
      parts = [keptRows(pruned(call, joinRetained(parts), groupCount), memory.owner)];
      rows = rowsAfterPruning = parts[0].groups.length;
      old.release();
    },
    finish(groupCount) {
      const result = at(place, () =>
        guarded(() => keptCopy(finishRetained(call, joinRetained(parts), groupCount), lasting.owner)),
      );
      memory.release();
      return result;
    },
  };
}

interface StateContext {
  readonly place: string;
  /** For the results. */
  readonly memory: Reservation;
  readonly job: Job;
}

export function newCallState(call: Aggregation, context: StateContext): CallState {
  const how = accumulatingOf(call);
  return how ? accumulatorState(call, how, context) : retainingState(call, context);
}
