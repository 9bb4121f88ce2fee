import { createRequire } from 'node:module';
import type CliProgress from 'cli-progress';
import { ProgressTracker } from '../report/text/progress-words.js';
import { screenOf, widthOf, wrappedLines } from '../report/text/screen.js';
import { runsUsersCode } from '../support/import-file.js';
import { onStop } from '../support/on-stop.js';
import { printable } from '../support/printable.js';
import type { Progress } from '../support/running-call.js';

/** Quicker work shows nothing. The line also stays away a while after anything else was written. */
const QUIET_SECONDS = 1;
const TICK_MS = 200;
const BAR_WIDTH = 16;
/** A long step changes nothing else on the line. */
const SIGNS_OF_LIFE = '|/-\\';

const now = () => performance.now() / 1000;

/** The phase, percentage and time left, on the last line of a terminal. */
export class ProgressLine {
  private readonly tracker = new ProgressTracker(now());
  private readonly timer = setInterval(() => this.draw(), TICK_MS).unref();
  private bar?: CliProgress.SingleBar;
  private release?: () => void;
  private quietUntil = now() + QUIET_SECONDS;

  /** `isWanted` is asked before each drawing. */
  constructor(private readonly isWanted: () => boolean) {}

  /** It draws too, since no timer fires while the thread computes. */
  report(progress: Progress): void {
    this.tracker.report(progress, now());
    this.draw();
  }

  /** Makes room for other output. */
  readonly clear = (): void => {
    this.bar?.stop();
    this.bar = undefined;
    this.quietUntil = Math.max(this.quietUntil, now() + QUIET_SECONDS / 2);
    this.release?.();
  };

  end(): void {
    this.clear();
    clearInterval(this.timer);
    this.quietUntil = Infinity;
  }

  private draw(): void {
    if (now() < this.quietUntil || !this.isWanted()) return;
    if (this.bar) this.bar.update({});
    else this.start();
    // A line that is left on the screen is the lesser harm.
    if (runsUsersCode()) this.release?.();
  }

  private start(): void {
    const { SingleBar, Format }: typeof CliProgress = createRequire(import.meta.url)('cli-progress');
    // The cursor and line wrapping are left as they are, so that not even a kill can spoil the terminal.
    this.bar = new SingleBar({
      stream: process.stderr,
      hideCursor: false,
      linewrap: true,
      clearOnComplete: true,
      barsize: BAR_WIDTH,
      barCompleteChar: '█',
      barIncompleteChar: '░',
      format: (options) => this.words((share) => Format.BarFormat(share, options)),
    });
    this.release = onStop(this.clear);
    this.bar.start(1, 0);
  }

  private words(barOf: (share: number) => string): string {
    const { phase, share, time } = this.tracker.stateAt(now());
    // The last columns are for the ^C of an interrupt, which would otherwise start a line that is not cleared.
    const room = screenOf(process.stderr).width - 3;
    const bar = share !== undefined && room > 60 ? `${barOf(share)} ` : '';
    const rest = `  ${bar}${share === undefined ? '' : `${Math.floor(share * 100)}%, `}${time}`;
    const sign = SIGNS_OF_LIFE[Math.floor(now() * 2) % SIGNS_OF_LIFE.length];
    return wrappedLines(`${sign} ${printable(phase)}`, Math.max(room - widthOf(rest), 1))[0] + rest;
  }
}
