import { Args } from '@oclif/core';
import { BaseCommand, example, reportLine } from '../cli/base-command.js';
import { flagsOf, OUTPUT_FLAGS } from '../cli/flags.js';
import { SWEEP_OPTIONS, sweep } from '../library/sweep.js';
import { failureLine, sweepAnswer } from '../report/sweep/answer.js';
import { isStandardOutput } from '../support/descriptors.js';
import { InputError } from '../support/errors.js';

const FLAGS = { ...SWEEP_OPTIONS, ...OUTPUT_FLAGS };

export default class Sweep extends BaseCommand {
  static override summary = 'Replay a grid of workloads, policies and disks, also on Slurm.';
  static override description =
    'Each finished combination, or cell, is saved at once, so running it again does only what is missing. With ' +
    '--slurm, all that follows -- goes to sbatch.';
  static override examples = [
    example('Run the example, and save the table', 'sweep examples/sweep.yaml --state sweep.state -o table.csv'),
  ];
  static override commonFlags = ['output', 'state', 'slurm', 'report'];
  static override strict = false;
  static override args = {
    file: Args.string({
      description: 'A JSON or YAML file that lists the workloads, policies, disk sizes and seeds to combine.',
      required: true,
      ignoreStdin: true,
    }),
  };
  static override flags = flagsOf(FLAGS);

  protected async execute(): Promise<void> {
    const [[file, ...passedOn], flags] = await this.commandLine(FLAGS);
    if (passedOn.length > 0 && !flags.slurm)
      throw new InputError(`Name one sweep file. "${passedOn[0]}" would go to sbatch, which needs --slurm.`);
    const result = await sweep(file, { ...flags, sbatch: [...(flags.sbatch ?? []), ...passedOn] });
    if (result.pending > 0)
      return this.note(`${result.pending} cells are pending. Run this again to collect the table.`);
    if (!isStandardOutput(flags.output)) await this.print(flags, sweepAnswer(result));
    if (flags.report) this.note(reportLine(flags.report));
    for (const failure of result.failures) this.note(failureLine(failure));
    if (result.failures.length > 0)
      throw new InputError(
        `${result.failures.length} of the cells failed. The others are saved; a new run tries only these.`,
      );
  }
}
