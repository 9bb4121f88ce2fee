import { grown } from '../../support/arrays.js';
import type { Access, Policy } from '../policy.js';
import { KeyedPolicy } from '../structures/keyed-policy.js';

class OldestFirst extends KeyedPolicy {
  private born = new Float64Array(0);

  constructor() {
    super((file) => -this.born[file]);
  }

  override reserve(files: number): void {
    super.reserve(files);
    this.born = grown(this.born, files);
  }

  begin(file: number, { born }: Access): void {
    this.born[file] = born;
  }
}

export const oldest: Policy = {
  name: 'oldest',
  description: 'The file that was created, or first met, longest ago.',
  source: 'Stritter 1977, §5.9',
  byEvent: () => new OldestFirst(),
  byDay: () => ({ measure: (_file, { ageDays }) => ageDays }),
};
