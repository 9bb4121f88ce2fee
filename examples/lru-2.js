// A policy of your own: LRU-2 (O'Neil, O'Neil and Weikum 1993), which looks at a file's last use but one.
//
//   filetide replay --profile slac-1977 --days 60 --policy lru,./examples/lru-2.js --capacity 10%,30%
//
// Maps keep it short. For millions of files, index typed arrays by file, and grow them in reserve(files).

/** @type {import('filetide').Policy} */
export default {
  name: 'lru-2',
  description: 'The file whose last use but one is longest ago, among the idlest few.',
  parameters: {
    window: {
      description: 'By event: how many of the idlest files to compare.',
      kind: 'integer',
      default: '16',
      min: 1,
    },
  },

  byEvent({ parameters }) {
    /** Each file's last two uses, which outlast its stay on the disk. */
    const uses = new Map();
    /** The files on the disk. A Set keeps them in order of insertion, which here is order of use. */
    const onDisk = new Set();
    const use = (file, { lastUse }) => {
      uses.set(file, { last: lastUse, before: uses.get(file)?.last ?? Number.NEGATIVE_INFINITY });
      onDisk.delete(file);
      onDisk.add(file);
    };
    return {
      insert: use,
      hit: use,
      remove: (file) => onDisk.delete(file),
      forget: (file) => uses.delete(file),
      evict() {
        let victim;
        let compared = 0;
        for (const file of onDisk) {
          if (victim === undefined || uses.get(file).before < uses.get(victim).before) victim = file;
          if (++compared === parameters.window) break;
        }
        onDisk.delete(victim);
        return victim;
      },
    };
  },

  byDay() {
    const lastInterval = new Map();
    return {
      begin: (file) => lastInterval.delete(file),
      referenced: (file, idleDays) => lastInterval.set(file, idleDays),
      // A file that has been used only once counts its one interval twice.
      measure: (file, { idleDays }) => idleDays + (lastInterval.get(file) ?? idleDays),
    };
  },
};
