import { InputError } from './errors.js';
import type { WorkerCall, WorkerReply } from './parallel.js';

/** The entry of every pooled thread. An error's class does not cross threads, so an input error goes as data. */
export default async function perform({ module, name, task }: WorkerCall): Promise<WorkerReply<unknown>> {
  try {
    const exports = await import(new URL(`../${module}`, import.meta.url).href);
    return { result: await exports[name](task) };
  } catch (error) {
    if (error instanceof InputError) return { inputError: error.message };
    throw error;
  }
}
