import { sum } from '../../../support/arrays.js';
import type { Profile } from '../../profile-schema.js';
import { sizeSlices } from '../../sampled-files.js';
import type { PartKind } from '../part.js';
import { withOtherFiles } from './other-files.js';
import { fittedProblems } from './problems.js';
import { QuantileTable } from './quantile-table.js';
import { scaleOfFit } from './scale.js';
import type { Fitted } from './schema.js';
import { fittedPart, heldEvents } from './sessions/session-population.js';

/** Classes of files with the quantile tables that `fit` took from a trace. */
export const fitted: PartKind = {
  field: 'fitted',
  columns: ({ fitted }) => (fitted?.classes.some(({ age, idle }) => age ?? idle) ? ['born', 'seen'] : []),
  peakFiles: ({ fitted, users }) =>
    fitted ? (peakFiles(fitted) + heldEvents(fitted)) * Math.ceil(users.count / fitted.users) : 0,
  events(profile) {
    const { users, days } = scaleOfFit(profile);
    return (profile.fitted?.events ?? 0) * users * days;
  },
  sizes: (profile) =>
    (profile.fitted?.classes ?? []).flatMap(({ files, size }) => {
      const sizes = new QuantileTable(size);
      return sizeSlices(files * scaleOfFit(profile).users, (u) => sizes.at(u) * (profile.sizeUnit ?? 1));
    }),
  skipsUnsampled: true,
  withOtherFiles,
  problems: fittedProblems,
  create: (site) => (site.profile.fitted ? [fittedPart(withRenewal(site.profile.fitted), site)] : []),
};

/** The same files, used about as often and when, and generated several times as quickly. */
export function withoutSessions(profile: Profile): Profile {
  const { fitted } = profile;
  return fitted?.sessions ? { ...profile, fitted: { ...fitted, sessions: undefined } } : profile;
}

function withRenewal(fitted: Fitted): Fitted {
  if (!fitted.renewsAll) return fitted;
  return { ...fitted, growth: 1, classes: fitted.classes.map((spec) => ({ ...spec, renewed: 1 })) };
}

/** A file that is deleted counts for the share of the trace that it lives. */
function peakFiles({ classes, events }: Fitted): number {
  const lived = (span: readonly number[] = [0]) => Math.min(1, span[span.length - 1] / events);
  return sum(
    classes.map(
      ({ files, first, deleted, span, attendance }) =>
        files * (deleted && first !== 'present' && !attendance ? lived(span) : 1),
    ),
  );
}
