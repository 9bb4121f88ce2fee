import type { Analysis } from '../../analyze/analyze.js';
import type { Overview } from '../../analyze/overview.js';
import type { PolicyStudy, StudyOptions } from '../../analyze/policy-study.js';
import type { StorageStudy } from '../../plan/storage-study.js';
import type { Caution } from '../../support/caution.js';
import { traceSections } from '../analyze/sections.js';
import { describeTotals } from '../analyze/words.js';
import { storageAdvice, storedAdvice } from '../hierarchy/advice.js';
import { storageSections, storedSections } from '../hierarchy/sections.js';
import { type Advice, decisionBlock, NO_PRICES } from '../html/decision.js';
import { type Page, titleOf } from '../html/page.js';
import { listingAdvice } from '../listing/advice.js';
import { describeListing } from '../listing/holdings.js';
import { listingSections, sizeSection } from '../listing/sections.js';
import { studyAdvice } from '../policies/advice.js';
import { policySection } from '../policies/section.js';

export interface Findings {
  /** A sample gives only an overview. */
  analysis: Analysis | Overview;
  /** A listing that comes without a log has nothing to replay, and so none. */
  study: PolicyStudy | undefined;
  storage: StorageStudy[];
  /** False on a sample. */
  exact: boolean;
}

type Shown = Findings & { cautions: readonly Caution[] };

function listingPage(findings: Shown) {
  const { analysis, storage } = findings;
  const { listing } = analysis;
  if (!listing) throw new Error('Only a listing goes without a study.');
  const advice = storedAdvice(listingAdvice(listing), storage);
  // Its price is for one moment, so the length of the trace does not bear on it.
  const cautions = findings.cautions.filter(({ code }) => code !== 'short-trace');
  const body = [
    opening(advice, { ...findings, cautions }),
    ...storedSections(storage),
    ...listingSections(listing),
    sizeSection(listing),
  ];
  return { subtitle: describeListing(listing), body, advice };
}

export function isBareListing({ listing, totals }: Overview): boolean {
  return listing !== null && totals.references === 0;
}

/** The page of `report`, with the advice that it opens with. */
export function tracePage(findings: Shown, options: StudyOptions): Page & { advice: Required<Advice> } {
  const { analysis, study, storage } = findings;
  const { listing } = analysis;
  const title = titleOf(analysis.trace);
  if (!study) return { title, ...listingPage(findings) };
  const ofPolicies = studyAdvice(study);
  const advice = storage.length > 0 ? storageAdvice(storage) : ofPolicies;
  const body = [
    opening(advice, findings),
    ...storageSections(storage),
    policySection(study, options, { advice: advice === ofPolicies ? undefined : ofPolicies }),
    ...listingSections(listing, listing ? `There before the log: ${describeListing(listing)}` : ''),
    ...traceSections(analysis),
  ];
  return { title, subtitle: describeTotals(analysis), body, advice };
}

function opening(advice: Required<Advice>, { storage, exact, cautions }: Shown) {
  const lacksPrices = storage.length === 0 && advice.figures.length > 1;
  return decisionBlock({ ...advice, notes: advice.notes.concat(lacksPrices ? NO_PRICES : []), exact, cautions });
}
