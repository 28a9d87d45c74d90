import { withModel } from '../../api/file-run.js';
import type { Command } from '../common/command.js';
import { deliver, type OutputFlags } from '../common/deliver.js';
import { READ_FLAGS, REPORT_FLAGS, RUN_FLAGS, tablePaths, WRITE_FLAGS } from '../common/flags.js';
import { type InputFlags, loadPipeline, openInputs, optionsOf } from '../common/inputs.js';

export const command: Command = {
  usage: 'run PIPELINE INPUT... [-o OUTPUT] [OPTIONS]',
  about: `PIPELINE is a file of steps in JSON, YAML or HOCON. INPUT is a file, a folder, a Delta table, or - for standard
input; several are united by name. A restonomer checkpoint without an INPUT requests its URL.
Without -o, a terminal gets a table and a pipe gets JSON Lines.

  flinthead run clean.yaml orders.csv -o orders.parquet
  flinthead run merge.yaml updates.csv --table history=all.parquet -o all.parquet`,
  sections: { Running: RUN_FLAGS, Writing: WRITE_FLAGS, Reporting: REPORT_FLAGS, Reading: READ_FLAGS },

  async run(positionals, flags: InputFlags & OutputFlags) {
    const [pipelinePath, ...paths] = positionals;
    const options = optionsOf(flags);
    await deliver(flags, [...positionals, ...[...tablePaths(flags).values()].flat()], async (reporting, model) => {
      const pipeline = await loadPipeline(pipelinePath);
      return [await openInputs(pipeline, paths, withModel({ ...options, ...reporting }, model)), pipeline.warnings];
    });
  },
};
