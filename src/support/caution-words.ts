// Each kind of caution: its gravity, its public code, its fields, and its words. A page that hides names numbers those
// in `hierarchy`, `rule`, `file` and the like, and empties any other text but `tier` and `words`, which is filetide's own.
import { quoted } from './errors.js';
import { BYTES, FILES } from './size-unit.js';
import { formatDecimalSize, formatDuration, formatNumber, formatShare, formatShareTo } from './units.js';

export const FIT_THE_LISTING =
  'The trace has no reads. If it is a listing, "filetide fit LISTING -o site.yaml" infers them from its idle times; ' +
  'then write --profile site.yaml in place of the listing. Or name an access log beside it.';

/** A time that must pass before a bill shows what a rule or a tier costs. An empty `tier` is deletion. */
export type SlowEffect = {
  seconds: number;
  hierarchy: string;
  tier: string;
  rule?: string;
  isStay?: boolean;
  /** What its time is measured by, unless it counts only from the trace's start. */
  by?: 'age' | 'idle';
};

function slowEffect({ seconds, hierarchy, tier, rule, isStay }: SlowEffect): string {
  const what =
    rule !== undefined
      ? `the time to ${tier || 'deletion'} in ${quoted(rule)} of`
      : `the ${isStay ? 'minimum stay in' : 'rule for'} ${tier} ${isStay ? 'of' : 'in'}`;
  return `${what} ${hierarchy} is ${formatDuration(seconds)}`;
}

/** The answer may be about other data or rules than the user means, or could lose files. */
const VOID = 3;
/** It may be off by a factor. */
const MANY_TIMES = 2;
/** It may be off by less, or its range allows for that. */
const SOME = 1;
/** Only the prices differ, which the user knows better. */
const PRICES = 0;

const kind = <const Code extends string, Fields = object>(
  gravity: number,
  code: Code,
  words: (fields: Fields) => string,
) => ({
  gravity,
  code,
  words,
});
const percent = (rate: number) => formatShareTo(2, rate);
const settledBy = (seconds: number) => `A trace of ${formatDuration(seconds)} or more would settle it.`;

const shortBeside = (gravity: number, what: string, effect: string) =>
  kind(
    gravity,
    'short-trace',
    ({ span, seconds }: { span: number; seconds: number }) =>
      `The trace spans ${formatDuration(span)}, and ${what} is ${formatDuration(seconds)}. ${effect} ${settledBy(3 * seconds)}`,
  );

type Disk = { capacity: number; inFiles: boolean };
/** `later` is the length of the second half of the counted time. */
type Part = Disk & { later: number };

const sized = (capacity: number, inFiles: boolean) => (inFiles ? FILES : BYTES).format(capacity);

type Unmatched = { hierarchy: string; bucket?: string; prefixes: string[] };

const unmatched = ({ hierarchy, bucket, prefixes }: Unmatched) =>
  `${bucket === undefined ? `has the prefix ${prefixes.map(quoted).join(' or ')}` : `is in the bucket ${quoted(bucket)}`} of ${hierarchy}, ` +
  'so the bill shows nothing of what the rules do there.';

const moreUsers = (times: number) => `This is ${formatNumber(times)} times the users that the profile was fitted on.`;

/** `effect` is what lacking `what` does to the answer, and `remedy` is for a profile that was never told of it. */
const missing = (what: string, effect: string, remedy: string) =>
  kind(SOME, 'missing-structure', ({ isOld, wasMissed }: { isOld: boolean; wasMissed: boolean }) => {
    if (isOld) return `The profile was fitted without ${what}. ${effect} Fitting the log again would settle it.`;
    if (wasMissed)
      return `The profile's fit missed its bound for ${what}, so this answer may be too high or too low. Asking the log itself would settle it.`;
    return `The profile does not say ${what}. ${effect} ${remedy}`;
  });
const GROUPS_REMEDY = 'A log would settle it; for a profile of classes, so would a "tree" with alike.use.';

export const CAUTIONS = {
  // Beyond what a profile was fitted on
  'more-owners': kind(
    SOME,
    'extrapolated',
    ({ times }: { times: number }) =>
      `This is ${formatNumber(times)} times the owners in the listing. The further ones get as many files of their own; if they share the old ones, less disk is needed.`,
  ),
  'more-users': kind(
    SOME,
    'extrapolated',
    ({ times, assumedSharing }: { times: number; assumedSharing?: number }) =>
      `${moreUsers(times)} ` +
      (assumedSharing === undefined
        ? 'The further users are taken to be like the fitted ones. If they want other files or include a robot, more disk is needed. "filetide backtest" shows how well this holds on your log.'
        : `As told, ${formatShare(assumedSharing)} of the further users' files are ones in use already. If fewer are, more disk is needed.`),
  ),
  'unknown-sharing': kind(MANY_TIMES, 'extrapolated', ({ times, hadUsers }: { times: number; hadUsers: boolean }) => {
    const [cause, cure] = hadUsers
      ? ['The profile does not say how they share files', 'fitting the log again']
      : ['The trace had no users', 'a log with users'];
    return `${moreUsers(times)} ${cause}, so the further users get files of their own, which needs the most disk. A range reaches from that to their sharing every file. --sharing, or ${cure}, would settle it.`;
  }),
  'more-days': kind(
    SOME,
    'extrapolated',
    ({ times, span }: { times: number; span: number }) =>
      `This is ${formatNumber(times)} times the ${formatDuration(span)} that the profile was fitted on. ` +
      'The load is taken to go on as it was; a new crawler, project or season would need more disk. A longer log would settle it.',
  ),
  'far-forecast': kind(
    MANY_TIMES,
    'extrapolated',
    ({
      times,
      span,
      isGiven,
      showsGrowth,
      isWhole,
      unseenGrowth,
    }: {
      times: number;
      span: number;
      isGiven: boolean;
      showsGrowth: boolean;
      isWhole: boolean;
      unseenGrowth: number;
    }) => {
      const unseen = `the range allows for ${formatShare(unseenGrowth)} a year`;
      const growth = isGiven
        ? 'Files are taken to be used as they were; a new project or crawler would need more disk. A longer log would settle it.'
        : !showsGrowth
          ? `It has no creates or deletes, so it cannot show growth: the estimate has none, and ${unseen}. Give --growth if you know it.`
          : isWhole
            ? 'Its growth is taken to go on; a new project or a purge would change it. --growth, or a longer log, would settle it.'
            : `What it adds is taken to pile up unread; if the reads grow too, more disk is needed, and ${unseen}. --growth would settle it.`;
      return `The forecast looks ${formatNumber(times)} times as far ahead as the log's ${formatDuration(span)}. ${growth}`;
    },
  ),

  'other-total': kind(
    VOID,
    'extrapolated',
    ({ latest, today }: { latest: number; today: number }) =>
      `The history ends at ${BYTES.format(latest)}, and the site has ${BYTES.format(today)}. Its growth is taken as a share of the data, ` +
      'which is wrong if the history is old or of other data. Add a total of today.',
  ),

  // Structure that a profile lacks
  'no-successors': missing(
    'which file follows which',
    'A predictor finds little to learn in it, and may do much better on real use.',
    GROUPS_REMEDY,
  ),
  'no-groups': missing(
    'which files are used together',
    'Its recalls come one by one, so mounts may be several times too many, and waits too long or too short.',
    GROUPS_REMEDY,
  ),
  'no-partial-reads': missing(
    'how much of a file a read sends',
    'Each read is billed for the whole file, so retrieval may cost far less.',
    'A log with the bytes sent, or "partialReads", would settle it.',
  ),
  'no-sites': missing(
    'which users share a file, or from which sites',
    'The messages of each protocol may be too many or too few.',
    'A log with users would settle it.',
  ),

  // A trace that is short for the question
  'no-reads': kind(VOID, 'short-trace', () => FIT_THE_LISTING),
  'all-warm-up': kind(
    VOID,
    'short-trace',
    ({ warmup }: { warmup: number }) =>
      `The warm-up of ${formatDuration(warmup)} outlasts the trace, so nothing is counted. Use a shorter one.`,
  ),
  'long-warm-up': shortBeside(
    SOME,
    'the warm-up',
    'Little is left to count, so the figures may be too high or too low by chance.',
  ),
  'long-idle-limit': shortBeside(
    MANY_TIMES,
    'the idle limit of threshold',
    'Few of the files that it uses stay idle so long, so it shows too few of the migrations and recalls to come.',
  ),
  'long-residency': shortBeside(
    SOME,
    'the minimum residency',
    'Few files reach its end, so the misses of a longer run may be higher or lower.',
  ),
  'slow-rule': kind(
    MANY_TIMES,
    'short-trace',
    ({ span, enough, ...effect }: SlowEffect & { span: number; enough: number }) =>
      `The trace spans ${formatDuration(span)}, and ${slowEffect(effect)}. A rule that few files reach shows too little ` +
      `saving, and one that moves them late shows too little of the recalls and minimum stays that follow. ${settledBy(enough)}`,
  ),
  'unreached-rule': kind(
    SOME,
    'short-trace',
    ({ reached, ...effect }: SlowEffect & { reached: number }) =>
      `No file gets ${effect.by === 'idle' ? 'more idle' : 'older'} than ${formatDuration(reached)} in this trace, and ${slowEffect(effect)}. So the bill shows ` +
      'nothing of what that rule will save or cost once files reach it.',
  ),
  'files-in-use-only': kind(
    VOID,
    'short-trace',
    ({ span }: { span: number }) =>
      `The files and bytes are only those that ${formatDuration(span)} of log saw, so the site's data and its cost are larger. Give a listing beside the log.`,
  ),
  'short-log': kind(
    SOME,
    'short-trace',
    ({ span, enough }: { span: number; enough: number }) =>
      `A log of ${formatDuration(span)} may have caught a busy or a quiet spell, so the recalls, and the disk or bill that follows from them, may be too high or too low. One of ${formatDuration(enough)} or more would settle it.`,
  ),

  // A disk that was planned on a log, and comes out otherwise on a part of it
  'busier-end': kind(
    MANY_TIMES,
    'uneven-load',
    ({ later, capacity, inFiles }: Part) =>
      `In the log's last ${formatDuration(later)}, not even ${sized(capacity, inFiles)} meets the target, so the answer holds only on ` +
      'average. If the load goes on as it ended, the disk is too small, or none will do. To plan for that, give the time before it as --warmup.',
  ),
  'first-reads': kind(
    MANY_TIMES,
    'short-trace',
    ({ share, later, capacity, inFiles }: Part & { share: number }) =>
      `${formatShare(share)} of the misses are first reads, since the disk starts empty. In the log's last ${formatDuration(later)}, ` +
      `${sized(capacity, inFiles)} already meets the target, so the disk may be too large. --warmup, or a longer log, would settle it.`,
  ),
  'one-user': kind(
    MANY_TIMES,
    'few-decide',
    ({ share, capacity, inFiles, needsMore }: Disk & { share: number; needsMore: boolean }) =>
      `One user makes ${formatShare(share)} of the references. Without them, ` +
      (needsMore
        ? `not even ${sized(capacity, inFiles)} meets the target`
        : `${sized(capacity, inFiles)} already meets the target`) +
      `. If that is a robot or a job that will not come again, the disk is too ${needsMore ? 'small' : 'large'}. "filetide analyze" names the busiest users.`,
  ),
  'few-files': kind(
    MANY_TIMES,
    'few-decide',
    ({ files, size, capacity }: { files: number; size: number; capacity: number }) =>
      `${files === 1 ? 'One file' : `${formatNumber(files)} files`} of ${BYTES.format(size)} or more ${files === 1 ? 'decides' : 'decide'} the answer: ` +
      `for the others, ${BYTES.format(capacity)} meets the target. With more or fewer such files the disk is far off. A longer log would settle it.`,
  ),
  'near-floor': kind(
    SOME,
    'near-floor',
    ({ floor, target }: { floor: number; target: number }) =>
      `The target of ${formatShare(target)} is close to the ${formatShare(floor)} of first reads, which no disk prevents. A few more new ` +
      'files would put it out of reach, and a slightly looser one may need far less disk. Give --miss-ratio several targets to compare.',
  ),

  // What was read or given
  'time-outlier': kind(
    VOID,
    'time-outlier',
    ({ rows, detail, rest, span }: { rows: number; detail: string; rest: number; span: number }) => {
      const where = detail && ` (${detail})`;
      return (
        `${rows === 1 ? `One row${where} extends` : `${formatNumber(rows)} rows${where} extend`} the trace from ` +
        `${formatDuration(rest)} to ${formatDuration(span)}. Traffic a day comes out far too low, and a warm-up, idle ` +
        'times and costs are wrong too. Correct such a time, or remove its row.'
      );
    },
  ),
  'unused-column': kind(
    VOID,
    'unused-column',
    ({ detail }: { detail: string }) =>
      detail ||
      'The trace may have been misread: a column that was left unread looks as if it would change the events, or a ' +
        'listing and a log spell their names differently. The figures may be too high or too low. Check --columns.',
  ),
  'unread-partition': kind(
    VOID,
    'unused-column',
    ({ column }: { column: string }) =>
      `Folder names hold the column ${quoted(column)}, which is read only for Parquet files. Unless the rows have it ` +
      'too, different operations or files are taken for the same. Export as Parquet, or without that partition.',
  ),
  'listing-page': kind(
    VOID,
    'unused-column',
    ({ input }: { input: string }) =>
      `${input || 'A listing'} ends with the token for a further page, so files and bytes are too few unless that page is ` +
      'given too. List without --max-items, --max-keys or --no-paginate.',
  ),
  'assumed-reads': kind(
    MANY_TIMES,
    'assumed-reads',
    ({ detail, recalls, references }: { detail: string; recalls: number; references: number }) => {
      const note = detail || 'Read rates are assumed or come from idle times, not from a log.';
      const ratios = references > recalls ? ', and a miss ratio is less sure still' : '';
      return `${note} Recalls may be ${formatNumber(recalls)} times as many, or as few${ratios}. A few weeks of your access log would settle it.`;
    },
  ),
  'read-in-one-pass': kind(
    MANY_TIMES,
    'access-times',
    ({ share, days }: { share: number; days: number }) =>
      `One pass, such as a backup, seems to have read ${formatShare(share)} of the files ` +
      `about ${formatNumber(days)} days before the listing. They may have been unused for much longer, so more data may be ` +
      'cold than is shown. A log of reads would settle it.',
  ),
  'no-access-times': kind(
    VOID,
    'access-times',
    () =>
      'The listing has no access times, or reads do not change them. Files that look cold may be read every day, so a ' +
      'rule may bring many recalls. A log of reads would settle it.',
  ),
  'unlisted-names': kind(
    VOID,
    'unlisted-names',
    ({ files, file, needsNull }: { files: number; file: string; needsNull: boolean }) =>
      `The list lacks ${files === 1 ? 'the idle file' : `${formatNumber(files)} idle files, such as`} ${quoted(file)}. ` +
      (needsNull
        ? 'rsync or tar would take a name with a line break or a backslash escape for another file. --null writes a list that holds any name.'
        : 'A name that is a folder\'s, goes through "..", or holds a NUL could move other files. List the files by paths from their top folder.'),
  ),
  'unscheduled-facts': kind(
    SOME,
    'missing-structure',
    () =>
      'The profile given as --like has scheduled jobs, which facts cannot describe: these files come, go and are read at random. To keep the jobs, write a profile that "extends" it instead.',
  ),
  'strained-facts': kind(
    MANY_TIMES,
    'strained-facts',
    ({ words }: { words: string }) =>
      `${words} The growth is taken to begin now, so the cold share will fall, and few old files are read. Check both.`,
  ),

  // Samples
  'sampled-pipe': kind(
    MANY_TIMES,
    'small-sample',
    () =>
      'Files grow in this trace, and a pipe cannot be read again for their past, so large files were sampled like any ' +
      'other. If a few hold most of the bytes, disks and bills are likely too low. Give the trace as a file to settle it.',
  ),
  'small-disk': kind(
    MANY_TIMES,
    'small-sample',
    ({ rate, least, capacity, inFiles }: { rate: number; least: number; capacity: number; inFiles: boolean }) => {
      const { format } = inFiles ? FILES : BYTES;
      const enough = rate * (least / capacity);
      return (
        `A sample of ${percent(rate)} is too small for a disk under ${format(least)}, such as ${format(capacity)}. ` +
        'Few of its files fit there, so the figures may be too high or too low by more than their range. ' +
        (enough < 0.5 ? `--sample ${percent(enough)} would settle it.` : 'Leave out --sample to settle it.')
      );
    },
  ),
  'few-misses': kind(
    MANY_TIMES,
    'small-sample',
    ({ rate, least }: { rate: number; least: number }) =>
      `A sample of ${percent(rate)} sees few or no misses where the whole workload has under ${formatNumber(Math.round(least))}. ` +
      'Such misses, and the waits and fees that come with them, may be well above the figures. Leave out --sample to count them.',
  ),
  'sampled-waits': kind(
    MANY_TIMES,
    'small-sample',
    () =>
      'The target is under twice the wait that any number of drives would leave, and a sample can have that wait wrong by as much. ' +
      'The drives may be far too many, or too few. A longer wait in the target, or --sample 100%, would settle it.',
  ),
  'sampled-cell': kind(
    MANY_TIMES,
    'small-sample',
    ({ workload, words }: { workload: string; words: string }) => `${workload}: ${words}`,
  ),

  // Storage, rules and prices
  'no-queue': kind(
    MANY_TIMES,
    'no-queue',
    ({ tier, share }: { tier: string; share: number }) =>
      `The tier ${tier} serves any number of recalls at once, and ${formatShare(share)} of them began while ` +
      'another was under way. With few drives they would queue, so real waits may be much longer. Give the tier a ' +
      '"library", as disk-lto9 has.',
  ),
  'small-files': kind(
    VOID,
    'small-files',
    ({ tier, minimumSize }: { tier: string; minimumSize: number }) =>
      `The disk cannot hold all the files under ${formatDecimalSize(minimumSize)}. They crowd out the larger ones, and some go to ${tier} all the same, ` +
      'so the recalls and drives are far more than on a disk that holds them. Size the disk by a target or a rule in place of its capacity.',
  ),
  'example-prices': kind(
    PRICES,
    'example-prices',
    ({ hierarchies, tier }: { hierarchies: string[]; tier: string }) =>
      `The costs of ${hierarchies.join(', ')} use filetide's example prices. Yours may be higher or lower, and may favour other rules. ` +
      `Put them in with --hierarchy-set tiers.${tier}.prices.storagePerGiBMonth=PRICE, or in ` +
      'the file that "replay --show-hierarchy" prints.',
  ),
  'borrowed-prices': kind(
    PRICES,
    'example-prices',
    ({ hierarchy }: { hierarchy: string }) =>
      `The costs use the example prices of ${hierarchy}, with tape for what the disk does not hold. Yours may be higher or ` +
      `lower. Put them in with --hierarchy ${hierarchy} --hierarchy-set tiers.disk.prices.storagePerGiBMonth=PRICE.`,
  ),
  'unmodelled-rule': kind(
    SOME,
    'unmodelled-rule',
    ({ hierarchy, detail }: { hierarchy: string; detail: string }) =>
      `Parts of ${hierarchy} are not modelled, so the real bill may be lower by what they save, or higher by data that ` +
      `the trace does not show.${detail && ` ${detail}.`}`,
  ),
  'no-egress': kind(
    MANY_TIMES,
    'no-egress',
    ({ hierarchies }: { hierarchies: string[] }) =>
      `The costs of ${hierarchies.join(', ')} leave out egress, which can be several times the rest if the data is read from ` +
      'outside the cloud. --egress 100% bills it, and --egress 0% says that there is none.',
  ),
  'unknown-tier': kind(
    SOME,
    'unknown-tier',
    ({ hierarchy, detail }: { hierarchy: string; detail: string }) =>
      `Some files are listed in a class that ${hierarchy} lacks${detail && `: ${detail}`}. They start where its rules would ` +
      'have put them, so their real cost may be higher or lower. A tier\'s "listedAs" gives it further names.',
  ),
  'refused-rule': kind(
    VOID,
    'refused-rule',
    ({ hierarchy, words, detail }: { hierarchy: string; words: string; detail: string }) =>
      `${hierarchy} is replayed as it is written, but ${words} may refuse it${detail && `: ${detail}`}.`,
  ),
  'expired-reads': kind(
    VOID,
    'expired-reads',
    ({ hierarchy, reads }: { hierarchy: string; reads: number }) =>
      `${hierarchy} deletes files that are read later: ${formatNumber(reads)} of the trace's reads would fail. If they ` +
      'succeed today, the trace lacks the uploads that renewed those files, and the bill is too low.',
  ),
  'guessed-bucket': kind(
    VOID,
    'unmatched-rule',
    ({ hierarchy, file, areSeveral }: { hierarchy: string; file: string; areSeveral: boolean }) =>
      `The prefixes of ${hierarchy} are matched after the first folder of each name, as in ${quoted(file)}` +
      `${areSeveral ? ', and the trace has several such folders' : ''}. They may act on the wrong files. ` +
      '--hierarchy-set bucket=NAME keeps the rules to one bucket, and bucket=false says that the names have none.',
  ),
  'unmatched-rule': kind(
    VOID,
    'unmatched-rule',
    ({ file, ...rules }: Unmatched & { file: string }) =>
      `No file of the trace ${unmatched(rules)} The trace's names look like ${quoted(file)}.`,
  ),
  'unkept-names': kind(
    VOID,
    'unmatched-rule',
    ({ kept, needed, ...rules }: Unmatched & { kept: number; needed: number }) =>
      `No file of the profile ${unmatched(rules)} ` +
      (kept === 0 ? 'Its names are made up. ' : `Its names are made up below level ${kept}. `) +
      (needed > kept
        ? `Fit it again with --keep-folders ${needed}, or one more if the names begin with a bucket.`
        : `If the site has such files, fit it again with --keep-folders ${kept + 1}.`),
  ),
  'made-up-endings': kind(
    MANY_TIMES,
    'unmatched-rule',
    ({ hierarchy, suffixes }: { hierarchy: string; suffixes: string[] }) =>
      `${hierarchy} has rules for names that end in ${suffixes.map(quoted).join(' or ')}. A profile keeps only common extensions, and of those ` +
      'only how large their files are, so the rules meet no files or files of other ages and use. Replay or forecast the trace itself.',
  ),
  'too-many-folders': kind(
    SOME,
    'too-many-folders',
    ({ kept, level }: { kept: number; level: number }) =>
      `The profile keeps the names of ${formatNumber(kept)} folders, which is all that it has room for. At level ${level} those are the largest, ` +
      'and a prefix rule for another will meet no file. "filetide forecast" on the trace itself keeps whatever its rules name.',
  ),
  'page-cache': kind(VOID, 'page-cache', ({ words }: { words: string }) => words),
};
