import { resolve } from 'node:path';
import { Command, Errors } from '@oclif/core';
import { asCommand } from '../library/call.js';
import { conflictsIn, flagOf, type OptionTable, readOptions } from '../library/options/table.js';
import type { Printable } from '../report/answer.js';
import { csvTable } from '../report/csv.js';
import { cautionLine, inWords } from '../report/text/render.js';
import { screenOf } from '../report/text/screen.js';
import { byGravity, type Caution, type CautionFields } from '../support/caution.js';
import { isStandardOutput } from '../support/descriptors.js';
import type { Fields } from '../support/documents.js';
import { codeOf, InputError } from '../support/errors.js';
import { writeToStandardOutput } from '../support/output-file.js';
import { claimOutput } from '../support/output-guard.js';
import { terminalFilter } from '../support/printable.js';
import { withListeners } from '../support/running-call.js';
import type { FlagValues, OutputForm } from './flags.js';
import { explain } from './next-step.js';
import { clearProgress, fail, note, withProgress } from './standard-streams.js';

export const EXIT_FAILED_VERIFICATION = 1;

/** An entry of a command's `examples`. A system test runs each, in a folder with access.log and listing.csv. */
export function example(description: string, line: string): Command.Example {
  return { description, command: `filetide ${line}` };
}

export const reportLine = (path: string) => `The report is in ${resolve(path)}`;

/** Gives every command the same exit codes, error messages and output forms. */
export abstract class BaseCommand extends Command {
  /** The few flags that the help shows first. */
  static commonFlags: string[] = [];
  private readonly cautions: CautionFields[] = [];
  private cautionsShown = 0;
  private isPrinting = false;

  /** What the command does. Its progress and cautions are shown for it. */
  protected abstract execute(): Promise<void>;

  async run(): Promise<void> {
    const onNote = (message: string) => note(message);
    // Results on the terminal, or in a pager that takes its time over them, must not be broken up.
    const showsProgress = () => !this.isPrinting;
    await withProgress(showsProgress, () =>
      withListeners({ onNote }, () => asCommand(this.cautions, () => this.execute())),
    );
    const cautions = this.unshownCautions();
    if (cautions.length > 0) note(cautions.map(cautionLine));
  }

  /** The words that are no flags, and the flags of `table`. They are checked before any input is opened. */
  protected async commandLine<Table extends OptionTable>(table: Table): Promise<[string[], FlagValues<Table>]> {
    const parsed = await this.parse();
    const flags = Object.fromEntries(Object.keys(table).map((name) => [name, parsed.flags[flagOf(name).slice(2)]]));
    const [conflict] = conflictsIn(table, flags);
    if (conflict) throw new InputError(conflict);
    // Without its alias, a row cannot take another flag of that name for its own.
    const rows = Object.entries(table).flatMap(([name, { alias, ...row }]) => (row.opensFiles ? [] : [[name, row]]));
    await readOptions(Object.fromEntries(rows), flags, flagOf);
    this.claimStandardOutput(flags);
    return [parsed.argv.map(String), flags as FlagValues<Table>];
  }

  /** Printed results are an output too, unless a file takes standard output and they can make way for it. */
  private claimStandardOutput(flags: Fields): void {
    const { output = flags.filesOut, rulesOut, json, csv } = flags;
    const isTaken = (path: unknown) => typeof path === 'string' && isStandardOutput(path);
    if ('csv' in flags && !isTaken(rulesOut) && (json || csv || !isTaken(output))) claimOutput('-', 'results');
  }

  protected async print(flags: OutputForm, result: Printable): Promise<void> {
    this.isPrinting = true;
    clearProgress();
    await writeToStandardOutput(this.formatted(flags, result)).catch((error) => {
      // A reader that has had enough must not cost an exit code.
      if (codeOf(error) !== 'EPIPE') throw error;
    });
    this.isPrinting = false;
  }

  /** Prints the result and names the files written with it. If rules took standard output, it goes to standard error. */
  protected async printWithFiles(
    flags: OutputForm & { rulesOut?: string; report?: string },
    result: Printable,
  ): Promise<void> {
    if (isStandardOutput(flags.rulesOut)) this.printAsNote(result);
    else {
      await this.print(flags, result);
      if (flags.rulesOut !== undefined) this.note(`Wrote ${flags.rulesOut}.`);
    }
    if (flags.report) this.note(reportLine(flags.report));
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
          ? { ...result.json, cautions: byGravity(this.cautions) }
          : result.json;
      return shown(`${JSON.stringify(json, null, 2)}\n`);
    }
    // CSV has no place for cautions, so they go to standard error at the end.
    if (flags.csv) return shown(csvTable(result.rows));
    return inWords({ ...result, cautions: this.unshownCautions() }, screenOf(process.stdout, flags.all), !flags.all);
  }

  private unshownCautions(): Caution[] {
    const unshown = this.cautions.slice(this.cautionsShown);
    this.cautionsShown = this.cautions.length;
    return byGravity(unshown);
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
