import { analyze } from '../../analyze/analyze.js';
import { studyPolicies } from '../../analyze/policy-study.js';
import { generate } from '../../model/generate.js';
import type { Profile } from '../../model/profile-schema.js';
import { miniatureOf } from '../../model/smaller-site.js';
import { InputError } from '../../support/errors.js';
import { formatShare } from '../../support/units.js';
import { withRecording } from '../../trace/recording.js';
import type { Trace } from '../../trace/trace.js';
import type { Verification } from '../../verify/verify.js';
import { traceSections } from '../analyze/sections.js';
import { describeTotals } from '../analyze/words.js';
import { type Content, grid, note, section } from '../answer.js';
import { asShown } from '../hide-names.js';
import { type PageOptions, titleOf, writePage } from '../html/page.js';
import { studyAdvice } from '../policies/advice.js';
import { policySection } from '../policies/section.js';
import { sentences } from '../words.js';
import { figureTable, verificationAnswer } from './answer.js';
import { figuresOnCurves, measureCharts, publishedPoints } from './published-points.js';

const ALWAYS_DRAWN = ['lru', 'lru-size', 'min'];
const CALIBRATED = 'The profile was tuned to its calibrated figures, so those are no predictions.';
const RINGS = 'Open symbols are published values, and their bars the range that passes.';

export interface VerificationReportOptions extends PageOptions {
  /** The trace that was verified, if it was not generated. */
  trace?: Trace;
}

/** Writes a verification as an HTML page: the published points over the curves of the first seed, and its trace. */
export async function writeVerificationReport(
  verification: Verification,
  profile: Profile,
  path: string,
  { trace, ...page }: VerificationReportOptions = {},
): Promise<void> {
  const { results, seeds, share } = verification;
  if (!trace && seeds.length === 0) throw new InputError('This verification is of a given trace. Pass it as `trace`.');
  const { part } = miniatureOf(profile, share ? profile.expected?.mostFiles : undefined);
  await withRecording(trace ?? generate(part, { seed: seeds[0] }), async (recording) => {
    const { cautions, analysis, verdict } = asShown(
      { verdict: verification, analysis: await analyze(recording) },
      page,
    );
    const groups = figuresOnCurves(results);
    const replays: Content[] = [];
    for (const { mode, figures, policies } of groups.length > 0 ? groups : [{ mode: {}, figures: [], policies: [] }]) {
      const study = await studyPolicies(recording, { ...mode, policies: [...policies, ...ALWAYS_DRAWN] });
      const published = await publishedPoints(recording, figures, results, study.curves);
      const remark = sentences(figures.length > 0 && RINGS, !trace && `The curves are of seed ${seeds[0]}.`);
      replays.push(policySection(study, mode, { advice: share ? undefined : studyAdvice(study), published, remark }));
    }
    const measured = await measureCharts(recording, results);
    const missed = verdict.results.filter((figure) => figure.verdict === 'fail');
    const details = () => [
      section('The figures that are not met', figureTable(missed)),
      measured.length > 0 && section('Published and measured', grid(...measured), note(RINGS)),
      replays,
      traceSections(analysis),
      section(
        'Every figure',
        figureTable(verdict.results),
        results.some(({ role }) => role === 'calibrated') && note(CALIBRATED),
      ),
    ];
    const title = `${verdict.profile} against its expected figures`;
    const scale = share ? ` The charts and these totals are of ${formatShare(share)} of the profile's files.` : '';
    const subtitle = `${trace ? titleOf(analysis.trace) : `Seed ${seeds[0]}`}: ${describeTotals(analysis)}${scale}`;
    await writePage({ ...verificationAnswer(verdict), title, subtitle, cautions, details }, path, page);
  });
}
