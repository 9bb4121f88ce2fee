import { type EventEmitter, on } from 'node:events';
import { availableParallelism } from 'node:os';
import { isMainThread, type MessagePort, type ResourceLimits, Worker } from 'node:worker_threads';
import { unlessAborted } from './abort.js';
import { InputError } from './errors.js';
import { modulePath } from './package-files.js';
import type { ThreadCall } from './thread-call.js';

/** Most threads keep their data in typed arrays, so room for new objects would only fill with garbage. */
const LIMITS: ResourceLimits = { maxYoungGenerationSizeMb: 6 };
/** For threads that make many objects, and would spend their time collecting them. */
export const NODE_LIMITS: ResourceLimits = {};

/** How many threads a job may use: `FILETIDE_THREADS`, or else the cores. No result depends on it. */
export function threadCount(): number {
  if (!isMainThread) return 1;
  const given = process.env.FILETIDE_THREADS;
  if (!given) return availableParallelism();
  if (/^[1-9]\d*$/.test(given)) return Number(given);
  throw new InputError(`FILETIDE_THREADS is "${given}"; it must be a whole number from 1.`);
}

/** One end of the messages between two threads. */
export interface Channel {
  send(message: unknown): void;
  /** The next message, typed as the caller knows it to be. It rejects once the other end has failed. */
  receive<Message>(): Promise<Message>;
}

/** An error's class does not cross threads, so an input error goes as data. */
export type ThreadReply<Result> = { result: Result } | { inputError: string | readonly string[]; stack?: string };

export function load(module: string) {
  return import(new URL(`../${module}`, import.meta.url).href);
}

export async function replyTo({ module, name, task }: ThreadCall, channel: Channel): Promise<ThreadReply<unknown>> {
  try {
    const exports = await load(module);
    return { result: await exports[name](task, channel) };
  } catch (error) {
    if (error instanceof InputError) return { inputError: error.lines ?? error.message, stack: error.stack };
    throw error;
  }
}

export function resultOf<Result>(reply: ThreadReply<Result>): Result {
  if ('result' in reply) return reply.result;
  throw Object.assign(new InputError(reply.inputError), { stack: reply.stack });
}

/** Threads that were started ahead of need, by the module that each is loading. */
const spares = new Map<string, Thread>();

/** A function running on a thread of its own, with a channel to it. Its result arrives as the last message. */
export class Thread implements Channel {
  private readonly worker: Worker;
  private readonly channel: Channel;
  private isStopping = false;

  static start<Task>(
    module: string,
    run: (task: Task, channel: Channel) => Promise<unknown>,
    task: Task,
    limits = LIMITS,
  ): Thread {
    const thread = spares.get(module) ?? new Thread(module, limits);
    spares.delete(module);
    thread.send({ module, name: run.name, task } satisfies ThreadCall);
    return thread;
  }

  /** While `work` runs, a thread loads the module for the first `start` that asks for it. */
  static async withSpare<T>(module: string, work: () => Promise<T>): Promise<T> {
    if (spares.has(module)) return work();
    const spare = new Thread(module);
    spares.set(module, spare);
    try {
      return await work();
    } finally {
      if (spares.get(module) === spare && spares.delete(module)) await spare.stop();
    }
  }

  private constructor(module: string, resourceLimits = LIMITS) {
    const worker = new Worker(modulePath('support/thread-entry.js'), {
      workerData: module,
      resourceLimits,
      // Threads inherit Node's flags, but would refuse to load a file under the one that goes with `node -e`.
      execArgv: process.execArgv.some((flag) => flag.startsWith('--input-type')) ? [] : undefined,
    });
    this.worker = worker;
    this.channel = channelOver(worker);
    // The channel takes the first error; one that nobody listens for would end the process.
    worker.on('error', () => {});
    worker.on('exit', (code) => worker.emit('error', new Error(`A thread ended early, with exit code ${code}.`)));
    // It keeps the process alive only while it is awaited, so an abandoned trace cannot hang a program.
    worker.unref();
  }

  send(message: unknown): void {
    this.channel.send(message);
  }

  async receive<Message>(): Promise<Message> {
    this.worker.ref();
    return unlessAborted(this.channel.receive<Message>()).finally(() => this.isStopping || this.worker.unref());
  }

  async stop(): Promise<void> {
    this.isStopping = true;
    this.worker.ref();
    await this.worker.terminate();
  }
}

export function channelOver(port: MessagePort | Worker): Channel {
  const messages = on(port as EventEmitter, 'message');
  return {
    send: (result) => port.postMessage({ result }),
    receive: async () => resultOf((await messages.next()).value[0]),
  };
}
