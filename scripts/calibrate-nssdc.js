// Fits profiles/nssdc-1994.json to the paper: node scripts/calibrate-nssdc.js [--rounds 6] [--seeds 12] [--write]
import { calibrate } from './calibration.js';

// requests.perBurst is set by hand, to keep the share of requests within three days clear of its bound. The fit
// would be content to rest on the bound.
await calibrate({
  name: 'nssdc-1994',
  fields: [
    { path: 'users.activity.parts.1.distribution.scale', max: 350 },
    'archive.catalogue.size.median',
    'archive.catalogue.size.sigma',
    { path: 'archive.catalogue.skew', min: 1, max: 20 },
    'archive.requests.burstsPerDay',
    'archive.requests.files.scale',
    'archive.requests.volumes.scale',
    { path: 'archive.repeats.chance', max: 0.9 },
    'archive.repeats.delay.parts.0.weight',
    'archive.repeats.delay.parts.1.distribution.median',
  ],
  // Figures that do not decide pull only weakly.
  weightOf: ({ role, shownOnly }) => (role !== 'calibrated' ? 0 : shownOnly ? 0.15 : 1),
});
