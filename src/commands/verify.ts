import { Args, Flags } from '@oclif/core';
import { MEASURES } from '../analysis/measures/index.js';
import { verify } from '../analysis/verify.js';
import { BaseCommand, EXIT_FAILED_VERIFICATION, outputFlags } from '../cli/base-command.js';
import { profileFlags, profileFromFlags, seedFlags } from '../cli/profile-flags.js';
import { readFlags, traceFromFiles } from '../cli/read-flags.js';
import { REPEATABLE } from '../cli/value-flags.js';
import { textTable } from '../report/table.js';
import { verificationTable } from '../report/verification-table.js';
import { InputError } from '../support/errors.js';

export default class Verify extends BaseCommand {
  static override summary = "Hold a trace and its replay against a profile's expected figures.";
  static override description = 'It exits with 1 if a deciding figure is outside its tolerance.';
  static override examples = ['<%= config.bin %> verify textbook', '<%= config.bin %> verify --list-measures'];
  static override args = {
    profile: Args.string({ description: 'A shipped profile, or a JSON or YAML file.', ignoreStdin: true }),
  };
  static override flags = {
    trace: Flags.string({
      description: 'Measure this trace instead of generating one.',
      exclusive: ['seeds'],
      ...REPEATABLE,
    }),
    seeds: Flags.integer({
      description: "How many seeds to average over; the profile's own number unless given.",
      min: 1,
    }),
    'list-measures': Flags.boolean({ description: "List what a profile's figures can measure." }),
    ...profileFlags,
    ...seedFlags,
    ...readFlags,
    ...outputFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Verify);
    if (flags['list-measures']) return this.listMeasures(flags);
    if (args.profile === undefined)
      throw new InputError('Name a profile, such as slac-1977. "filetide profile list" shows them.');
    const { profile } = await profileFromFlags(args.profile, flags);
    const verification = await verify(profile, {
      trace: flags.trace && (await traceFromFiles(flags.trace, flags)),
      seed: flags.seed,
      seeds: flags.seeds,
      onProgress: (done, seeds) => this.progress(done < seeds ? `Measured ${done} of ${seeds} seeds` : ''),
    });
    if (!verification.passed) process.exitCode = EXIT_FAILED_VERIFICATION;
    const text = (colour: boolean) => verificationTable(verification, colour);
    await this.print(flags, { json: verification, rows: verification.results, text });
  }

  private listMeasures(flags: { json?: boolean; csv?: boolean }): Promise<void> {
    const measures = [...MEASURES].map(([name, { description, settings = {} }]) => ({ name, description, settings }));
    const text = (colour: boolean) =>
      textTable(
        measures,
        [
          { title: 'Measure', text: true, cell: ({ name }) => name },
          { title: 'What it is', text: true, cell: ({ description }) => description },
          { title: 'Settings', text: true, cell: ({ settings }) => Object.keys(settings).join(', ') },
        ],
        colour,
      );
    return this.print(flags, { json: { measures }, rows: measures, text });
  }
}
