import { type ChildProcessByStdio, spawn } from 'node:child_process';
import type { Readable, Writable } from 'node:stream';
import { unlessAborted } from '../../support/abort.js';
import { InputError, messageOf, quoted } from '../../support/errors.js';
import { onStop } from '../../support/on-stop.js';
import { formatDuration } from '../../support/units.js';
import type { Answers } from './answers.js';
import { WrongAnswer } from './audit.js';
import type { SentEvents } from './event-lines.js';

/** How far events may run ahead of answers. Their answers outgrow any usual buffer, so an engine need not flush. */
const WINDOW = 2 ** 17;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
const SHELL_FAULTS: Record<number, string> = { 126: ' (it cannot be run)', 127: ' (no such command)' };

/** A user's engine as a child process. Call `stop` however the replay ends. */
export class EngineProcess {
  private readonly child: ChildProcessByStdio<Writable, Readable, null>;
  /** How the process ended, once it has and all its output is in. */
  private ending: { failed: boolean; text: string } | undefined;
  private fault: unknown;
  private readonly release: () => void;
  /** Called whenever something has changed. `advanced` says that the engine took events or gave answers. */
  private wake: (advanced: boolean) => void = () => {};

  constructor(
    private readonly command: string,
    greeting: string,
    private readonly answers: Answers,
    private readonly timeout: number,
  ) {
    // Before the engine starts, or a signal in between would leave it running.
    this.release = onStop(this.stop);
    // In a group of its own, so that whatever the shell starts can be ended with it.
    const detached = process.platform !== 'win32';
    this.child = spawn(command, { shell: true, detached, stdio: ['pipe', 'pipe', 'inherit'] });
    // A closed pipe shows as an early exit or a missing answer, which says more.
    this.child.stdin.on('error', () => {});
    this.child.stdin.on('drain', () => this.wake(true));
    this.child.stdout.on('data', (chunk: Buffer) => this.hear(() => answers.read(chunk)));
    this.child.on('error', (error) => {
      this.fault ??= this.error(`could not start: ${messageOf(error)}.`);
      this.wake(false);
    });
    this.child.on('close', (code, signal) => {
      const text = signal ? `was ended by ${signal}` : `exited with status ${code}${SHELL_FAULTS[code ?? 0] ?? ''}`;
      this.ending = { failed: code !== 0, text };
      this.hear(() => code === 0 && answers.end());
    });
    this.child.stdin.write(greeting);
  }

  /** Resolves when the engine is ready for more. */
  async send(events: SentEvents): Promise<void> {
    const { answers } = this;
    answers.expect(events);
    this.child.stdin.write(events.text);
    await this.until(() => !this.ending && !this.child.stdin.writableNeedDrain && answers.awaited <= WINDOW);
  }

  /** Resolves when the engine has answered everything and exited well. */
  async finish(): Promise<void> {
    this.child.stdin.end();
    await this.until(() => this.answers.awaited === 0 && this.ending?.failed === false);
  }

  readonly stop = (): void => {
    this.release();
    const { child } = this;
    try {
      if (child.pid !== undefined) process.kill(-child.pid, 'SIGKILL');
    } catch {
      // The group is gone already, or the system has no groups.
      child.kill('SIGKILL');
    }
    child.stdin.destroy();
    child.stdout.destroy();
  };

  private hear(read: () => void): void {
    const { awaited } = this.answers;
    try {
      if (!this.fault) read();
    } catch (error) {
      this.fault = error instanceof WrongAnswer ? this.error(error.message) : error;
    }
    this.wake(this.answers.awaited < awaited);
  }

  private async until(isDone: () => boolean): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    try {
      const settled = new Promise<void>((resolve, reject) => {
        timer = setTimeout(() => reject(this.hang()), Math.min(this.timeout * 1000, LONGEST_TIMER_MS));
        this.wake = (advanced) => {
          if (this.fault) reject(this.fault);
          else if (isDone()) resolve();
          else if (this.ending) reject(this.error(`${this.ending.text} ${this.place()}.`));
          else if (advanced) timer?.refresh();
        };
        this.wake(false);
      });
      await unlessAborted(settled);
    } finally {
      clearTimeout(timer);
      this.wake = () => {};
    }
  }

  private place(): string {
    return this.answers.awaited > 0 ? `before answering ${this.answers.nextEvent}` : 'after its last answer';
  }

  private hang(): InputError {
    const time = formatDuration(this.timeout);
    const fault =
      this.answers.awaited > 0
        ? `gave no answer to ${this.answers.nextEvent} in ${time}. If it buffers its answers, it may be further on.`
        : `answered every event, but had not exited ${time} after its input ended.`;
    return this.error(`${fault} --engine-timeout allows it longer.`);
  }

  private error(fault: string): InputError {
    return new InputError(`The engine ${quoted(this.command)} ${fault}`);
  }
}
