import { merge } from '../../api/merge-job.js';
import { type Command, type Flags, type Given, UsageError } from '../common/command.js';
import { refuseOverwriting, writeReport } from '../common/deliver.js';
import { namesOf, READ_FLAGS, REPORT_FLAGS, RUN_FLAGS, tablePaths, WRITE_FLAGS } from '../common/flags.js';
import { type InputFlags, loadPipeline, openInputs, optionsOf } from '../common/inputs.js';
import { counted, print, showProgress, tell, tellWarnings } from '../common/messages.js';
import { RejectsFile } from '../common/rejects.js';

const MERGE_FLAGS = {
  on: { value: 'COLS', help: 'The columns of the key, such as id,region' },
  pipeline: { value: 'FILE', help: 'Steps that the input goes through first' },
  create: { help: 'Make a missing target: a file if its extension tells a format, else a Delta table' },
  'partition-by': WRITE_FLAGS['partition-by'],
  'null-safe': { help: 'Null keys match each other, and are not discarded' },
  'add-new-columns': { help: 'Add the columns that the target lacks' },
} as const satisfies Flags;

export const command: Command = {
  usage: 'merge INPUT... TARGET --on COLS [--pipeline FILE] [OPTIONS]',
  about: `Upserts the input's rows into TARGET, a Delta table or a file: a row replaces the one with its key, or is added.
The target changes wholly or not at all. Several merges may run on one Delta table at once.

  flinthead merge updates.csv warehouse/orders --on id --pipeline clean.yaml`,
  sections: { Merging: MERGE_FLAGS, Running: RUN_FLAGS, Reporting: REPORT_FLAGS, Reading: READ_FLAGS },

  async run(positionals, flags: InputFlags & Given<typeof MERGE_FLAGS & typeof REPORT_FLAGS>) {
    const [paths, target] = [positionals.slice(0, -1), positionals.at(-1)];
    const on = namesOf(flags.on);
    if (!target || target === '-' || paths.length === 0)
      throw new UsageError('Give an INPUT, and then the path of the TARGET.');
    if (!on) throw new UsageError('Give --on, the columns of the key.');
    refuseOverwriting(flags, [...positionals, flags.pipeline ?? '-', ...[...tablePaths(flags).values()].flat()]);
    const rejects = flags.rejects === undefined ? undefined : new RejectsFile(flags.rejects, false);
    const options = {
      ...optionsOf(flags),
      on,
      create: flags.create,
      partitionBy: namesOf(flags['partition-by']),
      nullSafe: flags['null-safe'],
      addNewColumns: flags['add-new-columns'],
      onProgress: flags.quiet ? undefined : showProgress,
      onMalformed: rejects?.add.bind(rejects),
      onRejects: rejects?.write.bind(rejects),
    };
    const pipeline = flags.pipeline === undefined ? { steps: [], warnings: [] } : await loadPipeline(flags.pipeline);
    const report = await merge(target, options, (reading) => openInputs(pipeline, paths, reading));
    const warnings = [...pipeline.warnings, ...report.warnings];
    tellWarnings(warnings);
    if (rejects?.count) tell(`warning: ${counted(rejects.count, 'record')} went to ${rejects.path}`);
    await writeReport(flags.report, { ...report, rejected: rejects?.count ?? 0, warnings });
    const counts = (['inserted', 'updated', 'discarded'] as const).map(
      (name) => `${counted(report[name], 'row')} ${name}`,
    );
    if (!flags.quiet)
      await print(counts.join(', ') + (report.version === undefined ? '' : `; version ${report.version}`));
  },
};
