import type { Caution, CautionCode } from '../../support/caution.js';

/** The codes whose messages hold nothing from the user's files. */
const NEVER_NAMING: readonly CautionCode[] = ['extrapolated', 'access-times', 'no-queue', 'small-sample'];

/** Where a message names a hierarchy or a rule in one known place, and what to put there. Its figures then stay. */
const NAMING_PARTS: Partial<Record<CautionCode, [part: RegExp, instead: string]>> = {
  'short-trace': [
    /(?<=, and )the (time to|rule for|minimum stay in) .*(?= is \d)/s,
    "the longest of the rules' ages and minimum stays",
  ],
  'example-prices': [/^The costs of .* use /s, 'The costs use '],
};

/** What stands for a message that may quote a path, a file, a column or a rule. */
const NAMELESS: Partial<Record<CautionCode, string>> = {
  'time-outlier':
    'A few rows stretch the trace far beyond the rest. Traffic a day comes out far too low, and idle times and costs ' +
    'are wrong too. Correct those rows, or remove them.',
  'unused-column':
    'The trace may have been misread: a column that was left unread looks as if it would change the events, or a ' +
    'listing and a log spell their names differently. The figures may be too high or too low. Check --columns.',
  'assumed-reads':
    'Read rates are assumed or come from idle times, not from a log, so recalls may be several times as many, or as ' +
    'few. A few weeks of an access log would settle it.',
  'unmodelled-rule':
    'Parts of the rules are not modelled, so the real bill may be lower by what they save, or higher by data that the ' +
    'trace does not show.',
  'unmatched-rule':
    "The rules' prefixes may not match the trace's names as they would in the bucket, so the bill may show the rules " +
    'acting on the wrong files or on none.',
  'refused-rule': 'The rules are replayed as they are written, but the provider may refuse some of them.',
  'expired-reads':
    'The rules delete files that are read later. If those reads succeed today, the trace lacks the uploads that ' +
    'renewed the files, and the bill is too low.',
};

const UNKNOWN = 'Its words are left out, since they may hold names. The command that made this page printed them.';

function namelessWords({ code, message }: Caution): string {
  const naming = NAMING_PARTS[code];
  if (naming) return message.replace(...naming);
  return NEVER_NAMING.includes(code) ? message : (NAMELESS[code] ?? UNKNOWN);
}

/** The same doubts, in words that name nothing. */
export function namelessCautions(cautions: readonly Caution[]): Caution[] {
  return cautions
    .map((caution) => ({ code: caution.code, message: namelessWords(caution) }))
    .filter(
      ({ code, message }, at, all) => all.findIndex((one) => one.code === code && one.message === message) === at,
    );
}
