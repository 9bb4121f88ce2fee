import { Flags } from '@oclif/core';
import { BaseCommand, outputFlags } from '../cli/base-command.js';
import { replayFlags, replayOptionsFromFlags } from '../cli/replay-flags.js';
import { traceArgs, traceFlags, traceFromFlags } from '../cli/trace-flags.js';
import { replay } from '../migration/replay.js';
import { policyList } from '../report/policy-list.js';
import { replayTable } from '../report/replay-table.js';

export default class Replay extends BaseCommand {
  static override summary = 'Replay a trace through migration policies.';
  static override examples = [
    '<%= config.bin %> replay --profile slac-1977 --policy lru,min --capacity 20000tracks,50%',
    '<%= config.bin %> replay --profile slac-1977 --policy threshold:days=14 --step day --weekdays',
  ];
  static override strict = false;
  static override args = traceArgs;
  static override flags = {
    'list-policies': Flags.boolean({ description: 'List the policies, with their parameters and sources.' }),
    ...replayFlags,
    ...traceFlags,
    ...outputFlags,
  };

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(Replay);
    if (flags['list-policies']) return this.print(flags, policyList());
    const options = await replayOptionsFromFlags(flags);
    const results = await replay(await traceFromFlags(argv, flags), options);
    await this.print(flags, { json: { results }, rows: results, text: (colour) => replayTable(results, colour) });
  }
}
