import { explainPlan } from '../../api/explain.js';
import { FileRun } from '../../api/file-run.js';
import type { Command } from '../common/command.js';
import { READ_FLAGS, RUN_FLAGS } from '../common/flags.js';
import { type InputFlags, loadPipeline, openInputs, optionsOf } from '../common/inputs.js';
import { print, tellWarnings } from '../common/messages.js';

export const command: Command = {
  usage: 'explain PIPELINE INPUT... [OPTIONS]',
  about: `Checks every step against the input's columns, and prints the plan and the output's schema.
Nothing is written. The types of CSV and JSON are those of the file's start.`,
  sections: { Running: RUN_FLAGS, Reading: READ_FLAGS },

  async run([pipelinePath, ...paths], flags: InputFlags) {
    const options = { ...optionsOf(flags), onRejects: () => undefined };
    const pipeline = await loadPipeline(pipelinePath);
    await FileRun.with(openInputs(pipeline, paths, options), async (run) => {
      const { plan } = await run.prepare(false);
      tellWarnings([...pipeline.warnings, ...run.report().warnings]);
      await print(await explainPlan(plan));
    });
  },
};
