import { Args, Flags } from '@oclif/core';
import { BaseCommand, example, outputFlags } from '../cli/base-command.js';
import { reportFlags, reportLine } from '../cli/report-flags.js';
import { sampleFlags } from '../cli/sample-flags.js';
import { REPEATABLE } from '../cli/value-flags.js';
import { readFlagValues } from '../library/options/table.js';
import { runSweep, SWEEP_OPTIONS } from '../library/sweep.js';
import { failureLine, sweepTable } from '../report/sweep/answer.js';
import { isStandardOutput } from '../support/descriptors.js';
import { InputError } from '../support/errors.js';

const ON_SLURM = { helpGroup: 'slurm', dependsOn: ['slurm'] };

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
  static override flags = {
    output: Flags.string({
      char: 'o',
      description: 'Also write the table to this file: CSV, or JSON if it ends in .json.',
      helpValue: '<file>',
    }),
    state: Flags.string({
      description:
        "The folder in which finished cells are saved. The sweep file's name with .state added unless given.",
      helpValue: '<folder>',
    }),
    slurm: Flags.boolean({ description: 'Submit the missing cells as a job array.', helpGroup: 'slurm' }),
    sbatch: Flags.string({
      description: 'One option for sbatch, as in --sbatch=--time=10.',
      helpValue: '<option>',
      ...REPEATABLE,
      ...ON_SLURM,
    }),
    'max-tasks': Flags.integer({
      description: "The most array tasks, if below the cluster's limit.",
      helpValue: '<number>',
      min: 1,
      ...ON_SLURM,
    }),
    'max-running': Flags.integer({
      description: 'The most tasks that run at once.',
      helpValue: '<number>',
      min: 1,
      ...ON_SLURM,
    }),
    'no-wait': Flags.boolean({ description: 'Submit and return. Run it again to collect the table.', ...ON_SLURM }),
    ...sampleFlags,
    ...reportFlags,
    ...outputFlags,
  };

  protected async execute(): Promise<void> {
    const { args, argv, flags } = await this.parse(Sweep);
    const passedOn = argv.slice(1).map(String);
    if (passedOn.length > 0 && !flags.slurm)
      throw new InputError(`Name one sweep file. "${passedOn[0]}" would go to sbatch, which needs --slurm.`);
    const options = await readFlagValues(SWEEP_OPTIONS, { ...flags, sbatch: [...(flags.sbatch ?? []), ...passedOn] });
    const result = await runSweep(args.file, options, (message) => this.note(message));
    if (result.pending > 0)
      return this.note(`${result.pending} cells are pending. Run this again to collect the table.`);
    if (!isStandardOutput(flags.output)) await this.print(flags, sweepTable(result));
    if (flags.report) this.note(reportLine(flags.report));
    for (const failure of result.failures) this.note(failureLine(failure));
    if (result.failures.length > 0)
      throw new InputError(
        `${result.failures.length} of the cells failed. The others are saved; a new run tries only these.`,
      );
  }
}
