import { type InitResult, initProfile as init } from '../fit/facts/init.js';
import type { FitResult } from '../fit/fit.js';
import { fitAny, type FitOptions as HowToFit } from '../fit/fit-any.js';
import { profileProblems } from '../model/check-profile.js';
import { generate as generateTrace, type GenerateOptions as HowToGenerate } from '../model/generate.js';
import type { Profile } from '../model/profile-schema.js';
import { writeProfile as write } from '../model/write-profile.js';
import { type Fields, isFields } from '../support/documents.js';
import { noteInputs } from '../support/output-guard.js';
import { asSubtask } from '../support/running-call.js';
import { problemsError } from '../support/schema.js';
import type { Trace } from '../trace/trace.js';
import { openProfile } from '../verify/open-profile.js';
import { type VerifyOptions as HowToVerify, type Verification, verify as verifyProfile } from '../verify/verify.js';
import { argument, beginCall, type CallOptions, runCall } from './call.js';
import { INIT_OPTIONS, profileSource } from './options/facts.js';
import { aTrace, traceOrPaths } from './options/reading.js';
import { type Given, isGiven } from './options/table.js';
import { checked, nameOrNumber, oneOf, sampleRate, text, wholeNumber } from './options/values.js';
import { GENERATE_OPTIONS, PROFILE_OPTIONS } from './options/workload.js';
import { PAGE_OPTIONS, type PageRequest, rereadable, withPage } from './page.js';
import { watchedTrace } from './traces.js';

export interface GenerateOptions extends HowToGenerate, CallOptions {}

export interface VerifyOptions extends HowToVerify, PageRequest, Omit<CallOptions, 'onProgress'> {
  onProgress?: (seedsDone: number, seeds: number) => void;
}

export type InitOptions = Given<typeof INIT_OPTIONS> & CallOptions;

export interface FitOptions extends HowToFit, PageRequest, CallOptions {}

const VERIFY_OPTIONS = {
  trace: traceOrPaths,
  seeds: wholeNumber(),
  seed: nameOrNumber,
  sample: sampleRate,
  ...PAGE_OPTIONS,
};

export const FIT_OPTIONS = {
  earlier: traceOrPaths,
  from: oneOf(['listing', 'log']),
  accessTimes: oneOf(['trust', 'ignore']),
};

/** A profile is plain data, so the files that it came from are kept beside it: its own, and then those it extends. */
const loadedFrom = new WeakMap<Profile, readonly string[]>();

export const filesOf = (profile: Profile) => loadedFrom.get(profile) ?? [];

/** Loads a shipped profile by name, a JSON or YAML file, or an object. A wrong one throws all its faults at once. */
export function loadProfile(source: string | Fields, options?: Given<typeof PROFILE_OPTIONS>): Promise<Profile> {
  return runCall({ name: 'loadProfile', options: PROFILE_OPTIONS }, options, async (changes) => {
    const { profile, paths } = await openProfile(argument('source', profileSource, source), changes);
    loadedFrom.set(profile, paths);
    return profile;
  });
}

/** A profile from whichever facts of a site are known, such as `{ files: '40M', bytes: '2PB', cold: '70%:90d' }`. */
export function initProfile(options?: InitOptions): Promise<InitResult> {
  return runCall({ name: 'initProfile', options: INIT_OPTIONS }, options, (facts) => init(facts));
}

/** Writes a profile as JSON, or as YAML if `path` ends so. A program may save one in the file that it loaded. */
export function writeProfile(profile: Profile, path: string): Promise<void> {
  return runCall({ name: 'writeProfile', options: {} }, undefined, () => {
    noteInputs(filesOf(profile).slice(1));
    return write(argument('profile', profileObject, profile), argument('path', text, path));
  });
}

/** The trace of a profile. Nothing is made until it is read, and it can be read any number of times. */
export function generate(
  profile: Profile,
  options?: GenerateOptions | (Given<typeof GENERATE_OPTIONS> & CallOptions),
): Trace {
  const { fields, listeners } = beginCall({ name: 'generate', options: GENERATE_OPTIONS }, options);
  const seed = isGiven(fields.seed) ? argument('seed', GENERATE_OPTIONS.seed, fields.seed) : undefined;
  const shard = isGiven(fields.shard) ? argument('shard', GENERATE_OPTIONS.shard, fields.shard) : undefined;
  return watchedTrace({ ...generateTrace(soundProfile(profile), { seed, shard }), paths: filesOf(profile) }, listeners);
}

/** Measures a profile's traces, or a given one, and holds the means against the profile's expected figures. */
export function verify(
  profile: Profile,
  options?: VerifyOptions | (Given<typeof VERIFY_OPTIONS> & Omit<VerifyOptions, keyof HowToVerify>),
): Promise<Verification> {
  return runCall(
    {
      name: 'verify',
      options: VERIFY_OPTIONS,
      counts: 'step',
      progressArguments: ({ done, total }) => (done > 0 ? [done, total] : undefined),
    },
    options,
    ({ report, hideNames, trace: given, ...how }) => {
      const check = (trace?: Trace) =>
        withPage(
          { report, hideNames },
          () => verifyProfile(soundProfile(profile), { ...how, trace }),
          async (verification, path, page) => {
            const { writeVerificationReport } = await import('../report/verify/page.js');
            // Its steps would be taken for seeds.
            await asSubtask(() => writeVerificationReport(verification, profile, path, { ...page, trace }));
          },
        );
      return given && report ? rereadable(given, check) : check(given);
    },
  );
}

/** Makes a profile from a log or a listing, and measures how well it does. One trace always gives one profile. */
export function fit(
  trace: Trace,
  options?: FitOptions | (Given<typeof FIT_OPTIONS> & PageRequest & CallOptions),
): Promise<FitResult> {
  return runCall({ name: 'fit', options: { ...FIT_OPTIONS, ...PAGE_OPTIONS }, counts: 'step' }, options, (request) => {
    const fitted = (real: Trace) =>
      withPage(
        request,
        () => fitAny(real, request),
        async (result, path, page) => (await import('../report/fit/page.js')).writeFitReport(result, real, path, page),
      );
    return request.report
      ? rereadable(argument('trace', aTrace, trace), fitted)
      : fitted(argument('trace', aTrace, trace));
  });
}

const profileObject = checked<Profile>(
  'a profile from loadProfile or fit',
  (value) => isFields(value) && !(value instanceof Promise),
);

/** A program may have changed the profile since it was loaded, and may keep fields of its own in it. */
function soundProfile(given: unknown): Profile {
  const profile = argument('profile', profileObject, given);
  const problems = profileProblems(profile).filter(({ message }) => !message.startsWith('unknown field'));
  if (problems.length > 0) throw problemsError('The profile', problems);
  noteInputs(filesOf(profile));
  return profile;
}
