import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { throwIfAborted, unlessAborted } from './abort.js';
import { codeOf, InputError, messageOf } from './errors.js';

/** A submitted job. `cluster` is set where the user's options sent it to another one. */
export interface JobId {
  id: string;
  cluster?: string;
}

/** Polls start quick for a short job and slow down, to spare the controller. */
const FIRST_POLL_MS = 500;
const LONGEST_POLL_MS = 30_000;
/** A busy controller may refuse a few polls in a row. */
const POLL_ATTEMPTS = 5;

type Command = 'sbatch' | 'scancel' | 'scontrol' | 'squeue';

/** The variables that each command must not see. The rest of `SBATCH_*`, such as the account, are the user's wish. */
const WITHHELD: Record<Command, RegExp> = {
  // A sweep that is itself in a job must not hand that job's task number or size down.
  sbatch: /^(SBATCH_(WAIT|ARRAY_INX)|SLURM_(ARRAY_\w+|CPUS_PER_TASK))$/,
  scancel: /^(SCANCEL_\w+|SLURM_CLUSTERS)$/,
  scontrol: /^(SCONTROL_\w+|SLURM_CLUSTERS)$/,
  squeue: /^(SQUEUE_\w+|SLURM_CLUSTERS)$/,
};

/** Any other state, also one that a later Slurm adds, counts as not over yet. */
const ENDED = /^(BOOT_FAIL|CANCELLED|COMPLETED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|TIMEOUT)$/;

/** sbatch takes any prefix of a long option that is not ambiguous. */
const REFUSED_OPTIONS: [RegExp, string][] = [
  [
    /^(-a|--ar(r|ra|ray)?(=|$))/,
    "filetide sets --array itself. Use --max-tasks and --max-running to shape a sweep's array.",
  ],
  [/^(-W|--wait)$/, "filetide does the waiting itself. Leave out sbatch's --wait."],
  [/^(-Q|--quie?t?)$/, "sbatch's --quiet would hide the job's number. Leave it out."],
  [/^--wr(a|ap)?(=|$)/, "filetide writes the job's script itself. Leave out sbatch's --wrap."],
];

export function checkSbatchOptions(options: readonly string[]): void {
  const refused = REFUSED_OPTIONS.find(([pattern]) => options.some((option) => pattern.test(option)));
  if (refused) throw new InputError(refused[1]);
}

async function slurm(command: Command, args: readonly string[], input = ''): Promise<string> {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !WITHHELD[command].test(name)));
  const child = spawn(command, args, { env });
  // A command that refuses its options does not read its input.
  child.stdin.on('error', () => {}).end(input);
  const ended = Promise.all([once(child, 'close'), text(child.stdout), text(child.stderr)]).catch((cause) => {
    if (codeOf(cause) !== 'ENOENT') throw new InputError(`${command} failed: ${messageOf(cause)}`, { cause });
    throw new InputError(`--slurm needs ${command}, which is not on the PATH. Run it on a node that can submit jobs.`);
  });
  // A submission is seen through even after an abort, or its job would run unrecorded.
  const [[status, signal], stdout, stderr] = await (command === 'sbatch' || command === 'scancel'
    ? ended
    : unlessAborted(ended).finally(() => child.kill()));
  if (status !== 0)
    throw new InputError(`${command} failed: ${stderr.trim() || signal || `exit status ${status}`}`.split('\n'));
  return stdout;
}

/** The most tasks in one job array, wherever these sbatch options may send it. 0 means that no arrays are allowed. */
export async function arraySizeLimit(sbatch: readonly string[]): Promise<number> {
  const clusters = clustersOf(sbatch);
  const limits: number[] = [];
  for (const where of clusters.length > 0 ? clusters.map((name) => [`--clusters=${name}`]) : [[]]) {
    const config = await slurm('scontrol', [...where, 'show', 'config']);
    const size = /^MaxArraySize\s*=\s*(\d+)/m.exec(config);
    if (!size) throw new InputError('"scontrol show config" gave no MaxArraySize.');
    limits.push(Number(size[1]), Number(/max_array_tasks=(\d+)/i.exec(config)?.[1] ?? size[1]));
  }
  return Math.min(...limits);
}

/** scontrol takes one cluster at a time, and no `all`, for which the local one has to speak. */
function clustersOf(sbatch: readonly string[]): string[] {
  const given = sbatch.flatMap((option, index) => {
    const match = /^(?:-M|--clusters?(?:=|$))(.*)$/.exec(option);
    return match ? match[1] || sbatch[index + 1] : [];
  });
  const names = given.at(-1) ?? process.env.SLURM_CLUSTERS ?? process.env.SBATCH_CLUSTERS ?? '';
  return names.split(',').filter((name) => name !== '' && name !== 'all');
}

export async function submit(args: readonly string[], script: string): Promise<JobId> {
  const answer = (await slurm('sbatch', ['--parsable', ...args], script)).trim();
  const [, id, cluster] = /^(\d+)(?:;(\S+))?$/m.exec(answer) ?? [];
  if (!id) throw new InputError(`sbatch gave no job number${answer ? `, but: ${answer}` : ''}.`);
  return { id, cluster };
}

/** Whether any of the job's tasks has yet to end. A job that is asked for by number shows in a hidden partition too. */
export async function isActive({ id, cluster }: JobId): Promise<boolean> {
  try {
    const where = cluster ? [`--clusters=${cluster}`] : [];
    // The manual promises only pending, running and completing jobs by default, and not held or suspended ones.
    const tasks = await slurm('squeue', ['--noheader', '--states=all', '--format=%F %T', `--jobs=${id}`, ...where]);
    return tasks.split('\n').some((line) => {
      const [job, state = ''] = line.trim().split(/\s+/);
      return job === id && !ENDED.test(state);
    });
  } catch (error) {
    // Slurm forgets a job some minutes after it ends.
    if (/invalid job id/i.test(messageOf(error))) return false;
    throw error;
  }
}

/** It is seen through even after an abort, which is when it is needed. */
export async function cancel({ id, cluster }: JobId): Promise<void> {
  await slurm('scancel', [...(cluster ? [`--clusters=${cluster}`] : []), id]);
}

/** `advice` ends the error where Slurm stops answering. */
export async function waitFor(jobs: readonly JobId[], onPoll: () => void, advice: string): Promise<void> {
  let refusals = 0;
  for (let pause = FIRST_POLL_MS; ; pause = Math.min(pause * 1.2, LONGEST_POLL_MS)) {
    const timer = new AbortController();
    await unlessAborted(sleep(pause, undefined, { signal: timer.signal })).finally(() => timer.abort());
    onPoll();
    try {
      if (!(await anyIsActive(jobs))) return;
      refusals = 0;
    } catch (cause) {
      throwIfAborted();
      if (++refusals < POLL_ATTEMPTS) continue;
      throw new InputError([...messageOf(cause).split('\n'), advice], { cause });
    }
  }
}

async function anyIsActive(jobs: readonly JobId[]): Promise<boolean> {
  for (const job of jobs) if (await isActive(job)) return true;
  return false;
}

/** sbatch replaces no symbol in a path that has a backslash, so there the tasks add to one log. */
export function logOptions(folder: string, pattern: string): string[] {
  return folder.includes('\\')
    ? [`--output=${join(folder.replaceAll('\\', '\\\\'), 'tasks.log')}`, '--open-mode=append']
    : [`--output=${join(folder.replaceAll('%', '%%'), pattern)}`];
}

export function shellWord(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}
