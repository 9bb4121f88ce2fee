import { Flags } from '@oclif/core';
import { fit } from '../analysis/fit/fit.js';
import { BaseCommand, outputFlags } from '../cli/base-command.js';
import { traceArgs, traceFlags, traceFromFlags } from '../cli/trace-flags.js';
import { writeProfile } from '../model/write-profile.js';
import { fidelityRows, fidelityTable } from '../report/fit-table.js';
import { InputError } from '../support/errors.js';
import { refuseToReplace } from '../support/output-file.js';

export default class Fit extends BaseCommand {
  static override summary = 'Make a small, shareable profile that behaves like a trace.';
  static override description =
    'It generates from the profile and prints how closely that follows the trace. "filetide verify" judges the same figures.';
  static override examples = ['<%= config.bin %> fit --profile slac-1977 --days 30 -o fitted.json'];
  static override strict = false;
  static override args = traceArgs;
  static override flags = {
    output: Flags.string({
      char: 'o',
      description: 'The JSON or YAML file to write, or - for standard output.',
      default: '-',
    }),
    ...traceFlags,
    ...outputFlags,
  };

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(Fit);
    if (flags.output === '-' && (flags.json || flags.csv))
      throw new InputError(
        `The profile and --${flags.json ? 'json' : 'csv'} cannot share standard output. Add -o FILE.`,
      );
    const trace = await traceFromFlags(argv, flags);
    refuseToReplace(flags.output, trace.paths);
    const { profile, ...fidelity } = await fit(trace, { onProgress: (stage) => this.progress(stage) });
    this.progress('');
    await writeProfile(profile, flags.output, trace.paths);
    const text = (colour: boolean) => fidelityTable(fidelity, colour);
    if (flags.output === '-') return this.note(text(false).trimEnd());
    await this.print(flags, { json: fidelity, rows: fidelityRows(fidelity), text });
    if (!fidelity.passed)
      this.note(`${flags.output} is written, but it misses a bound, so "filetide verify" fails it.`);
  }
}
