import { Args, Flags, type Interfaces } from '@oclif/core';
import { BaseCommand, EXIT_FAILED_VERIFICATION, example, type OutputForm, outputFlags } from '../cli/base-command.js';
import { profileFlags, profileFromFlags, seedFlags } from '../cli/profile-flags.js';
import { readFlags, traceFromFiles } from '../cli/read-flags.js';
import { reportFlags, reportLine } from '../cli/report-flags.js';
import { sampleFlags } from '../cli/sample-flags.js';
import { REPEATABLE } from '../cli/value-flags.js';
import { readFlagValues } from '../library/options/table.js';
import { sampleRate } from '../library/options/values.js';
import type { LoadedProfile } from '../model/load-profile.js';
import { table } from '../report/answer.js';
import { verificationReport } from '../report/verify/answer.js';
import { InputError } from '../support/errors.js';
import { claimOutput } from '../support/output-guard.js';
import { reportStep } from '../support/running-call.js';
import { withRecording } from '../trace/recording.js';
import type { Trace } from '../trace/trace.js';
import { MEASURES } from '../verify/measures/index.js';
import { verify } from '../verify/verify.js';

export default class Verify extends BaseCommand {
  static override summary = 'Check a profile against the figures of the real system.';
  static override description =
    'It exits with 1 if a figure that decides the verdict is too far off, or if most have too little data to be ' +
    'tested.';
  static override examples = [
    example("Check a profile against its source's figures", 'verify textbook'),
    example('Show every figure, and draw them in a page', 'verify textbook --all --report report.html'),
  ];
  static override commonFlags = ['all', 'report', 'seeds', 'trace', 'json'];
  static override args = {
    profile: Args.string({
      description: 'A workload: a name from "filetide profile list", or a JSON or YAML file.',
      ignoreStdin: true,
    }),
  };
  static override flags = {
    trace: Flags.string({
      description: 'Measure this trace instead of generating one.',
      helpValue: '<file>',
      exclusive: ['seeds'],
      ...REPEATABLE,
    }),
    seeds: Flags.integer({
      description:
        "How many generated traces to average over. Unless given, the profile's own number, or more for a smaller run.",
      helpValue: '<number>',
      min: 1,
    }),
    'list-measures': Flags.boolean({ description: "List what a profile's figures can measure." }),
    ...profileFlags,
    ...sampleFlags,
    ...seedFlags,
    ...readFlags,
    ...reportFlags,
    ...outputFlags,
  };

  protected async execute(): Promise<void> {
    const { args, flags } = await this.parse(Verify);
    if (flags['list-measures']) return this.listMeasures(flags);
    if (args.profile === undefined)
      throw new InputError('Name a profile, such as slac-1977. "filetide profile list" shows them.');
    const loaded = await profileFromFlags(args.profile, flags);
    const given = flags.trace && (await traceFromFiles(flags.trace, flags));
    if (flags.report) claimOutput(flags.report, 'page');
    const check = (trace?: Trace) => this.check(loaded, trace, flags);
    // The report goes through the trace again, which a pipe would not allow.
    await (given ? withRecording(given, check) : check());
  }

  private async check(
    { profile }: LoadedProfile,
    trace: Trace | undefined,
    flags: Interfaces.InferredFlags<typeof Verify.flags>,
  ): Promise<void> {
    const verification = await verify(profile, {
      trace,
      seed: flags.seed,
      seeds: flags.seeds,
      ...(await readFlagValues({ sample: sampleRate }, flags)),
    });
    if (!verification.passed) process.exitCode = EXIT_FAILED_VERIFICATION;
    await this.print(flags, verificationReport(verification));
    if (!flags.report) return;
    reportStep('Drawing the report', 0, Number.NaN);
    const { writeVerificationReport } = await import('../report/verify/page.js');
    await writeVerificationReport(verification, profile, flags.report, {
      trace,
      cautions: this.cautions,
      hideNames: flags['hide-names'],
    });
    this.note(reportLine(flags.report));
  }

  private listMeasures(flags: OutputForm): Promise<void> {
    const measures = [...MEASURES].map(([name, { description, settings = {} }]) => ({ name, description, settings }));
    const list = table(measures, [
      { title: 'Measure', text: true, cell: ({ name }) => name },
      { title: 'What it is', text: true, cell: ({ description }) => description },
      { title: 'Settings', text: true, cell: ({ settings }) => Object.keys(settings).join(', ') },
    ]);
    return this.print(flags, { json: { measures }, rows: measures, details: () => [list] });
  }
}
