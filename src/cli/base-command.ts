import { Command, Errors, Flags, type Interfaces } from '@oclif/core';
import type { Printable } from '../report/answer.js';
import { csvTable } from '../report/csv.js';
import { cautionLine, inWords } from '../report/text/render.js';
import { screenOf } from '../report/text/screen.js';
import { type Caution, type CautionFields, withoutRepeats, worded } from '../support/caution.js';
import { isStandardOutput } from '../support/descriptors.js';
import type { Fields } from '../support/documents.js';
import { codeOf } from '../support/errors.js';
import { writeToStandardOutput } from '../support/output-file.js';
import { claimOutput, withGuard } from '../support/output-guard.js';
import { terminalFilter } from '../support/printable.js';
import { withListeners } from '../support/running-call.js';
import { explain } from './next-step.js';
import { clearProgress, fail, note, withProgress } from './standard-streams.js';

export const EXIT_FAILED_VERIFICATION = 1;

export const outputFlags = {
  json: Flags.boolean({ description: 'Print the results as JSON.', exclusive: ['csv'], helpGroup: 'output' }),
  csv: Flags.boolean({ description: 'Print the results as CSV.', exclusive: ['json'], helpGroup: 'output' }),
  all: Flags.boolean({ description: 'On a terminal, show every row and column, as a pipe does.', helpGroup: 'output' }),
};

export type OutputForm = Partial<Interfaces.InferredFlags<typeof outputFlags>>;

/** An entry of a command's `examples`. A system test runs each, in a folder with access.log and listing.csv. */
export function example(description: string, line: string): Command.Example {
  return { description, command: `filetide ${line}` };
}

/** Gives every command the same exit codes, error messages and output forms. */
export abstract class BaseCommand extends Command {
  /** The few flags that the help shows first. */
  static commonFlags: string[] = [];
  /** Whether results may reach standard output while the work goes on. */
  protected streamsResults = false;
  protected readonly cautions: CautionFields[] = [];
  private cautionsShown = 0;
  private isPrinting = false;

  /** What the command does. Its progress and cautions are shown for it. */
  protected abstract execute(): Promise<void>;

  async run(): Promise<void> {
    const onCaution = withoutRepeats((caution) => this.cautions.push(caution));
    const onNote = (message: string) => note(message);
    // Results on the terminal, or in a pager that takes its time over them, must not be broken up.
    const showsProgress = () => !this.isPrinting && !(this.streamsResults && process.stdout.isTTY);
    await withProgress(showsProgress, () =>
      withListeners({ onCaution, onNote }, () => withGuard(() => this.execute())),
    );
    const cautions = this.unshownCautions();
    if (cautions.length > 0) note(cautions.map(cautionLine));
  }

  /** Printed results are an output too, unless a file takes standard output and they can make way for it. */
  protected override async parse<F extends Fields, B extends Fields, A extends Fields>(
    options?: Interfaces.Input<F, B, A>,
  ) {
    const parsed = await super.parse(options);
    const { output, 'rules-out': rulesOut, json, csv } = parsed.flags as Fields;
    const isTaken = (path: unknown) => typeof path === 'string' && isStandardOutput(path);
    if ('csv' in this.ctor.flags && !isTaken(rulesOut) && (json || csv || !isTaken(output)))
      claimOutput('-', 'results');
    return parsed;
  }

  protected async print(flags: OutputForm, result: Printable): Promise<void> {
    this.isPrinting = true;
    clearProgress();
    await writeToStandardOutput(this.formatted(flags, result)).catch((error) => {
      // A reader that has had enough must not cost a report that is still to be written, or an exit code.
      if (codeOf(error) !== 'EPIPE') throw error;
    });
    this.isPrinting = false;
  }

  /** Where the rules of --rules-out took standard output, the result goes to standard error. */
  protected async printBesideRules(flags: OutputForm, result: Printable, rulesOut?: string): Promise<void> {
    if (isStandardOutput(rulesOut)) return this.printAsNote(result);
    await this.print(flags, result);
    if (rulesOut !== undefined) this.note(`Wrote ${rulesOut}.`);
  }

  /** For when standard output carries a file, so that the result can only be a note. */
  protected printAsNote(result: Printable): void {
    clearProgress();
    process.stderr.write(inWords({ ...result, cautions: this.unshownCautions() }, screenOf(process.stderr)));
  }

  private formatted(flags: OutputForm, result: Printable): string {
    const shown = process.stdout.isTTY ? terminalFilter(flags.csv) : (data: string) => data;
    if (flags.json) {
      this.cautionsShown = this.cautions.length;
      const json =
        'results' in result.json || this.cautions.length > 0
          ? { ...result.json, cautions: this.cautions.map(worded) }
          : result.json;
      return shown(`${JSON.stringify(json, null, 2)}\n`);
    }
    // CSV has no place for cautions, so they go to standard error at the end.
    if (flags.csv) return shown(csvTable(result.rows));
    return inWords({ ...result, cautions: this.unshownCautions() }, screenOf(process.stdout, flags.all));
  }

  private unshownCautions(): Caution[] {
    const unshown = this.cautions.slice(this.cautionsShown);
    this.cautionsShown = this.cautions.length;
    return unshown.map(worded);
  }

  /** A line on standard error, for what is not a result. */
  protected note(message: string): void {
    note(message);
  }

  protected override async catch(error: Error): Promise<void> {
    if (error instanceof Errors.ExitError) throw error;
    // Under NODE_ENV=development, oclif would add a warning to an error in the flags.
    this.parsed = true;
    if (codeOf(error) === 'EPIPE') return;
    const [message, ...moreLines] = explain(error, this.id ?? '', this.config.commands);
    fail(message, ...moreLines);
    if (process.env.FILETIDE_DEBUG) note(String(error.stack).split('\n'));
  }
}
