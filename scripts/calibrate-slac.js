// Fits profiles/slac-1977.json to the thesis: node scripts/calibrate-slac.js [--rounds 6] [--seeds 8] [--write]
import { calibrate } from './calibration.js';

const of = (fileClass, ...fields) => fields.map((field) => `classes.${fileClass}.${field}`);

await calibrate({
  name: 'slac-1977',
  fields: [
    ...of('short-lived', 'createsPerDay', 'size.scale', 'lifetime.mean', 'rate.scale'),
    ...of('long-lived', 'startingFiles', 'createsPerDay', 'size.shape', 'size.scale', 'lifetime.mean'),
    ...of('long-lived', 'rate.shape', 'rate.scale', 'rateSizeExponent'),
    { path: 'classes.long-lived.neverRead', max: 0.6 },
    ...of('library', 'startingFiles', 'size.shape', 'size.scale'),
    // A day's figures cannot see rates above a few a day, so the top of this table is chosen.
    ...of('library', 'rate.weights.0', 'rate.weights.1'),
    ...of('large-library', 'startingFiles', 'size.scale', 'rate.scale'),
  ],
  // Figures that do not decide pull only weakly, so that they never cost a deciding one.
  weightOf: ({ role, shownOnly }) => (role !== 'calibrated' ? 0 : shownOnly ? 0.15 : 1),
});
