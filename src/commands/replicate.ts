import { BaseCommand, example } from '../cli/base-command.js';
import { flagsOf, OUTPUT_FLAGS, refusedSample } from '../cli/flags.js';
import { TRACE_FLAGS, traceArgs, traceNamed } from '../cli/inputs.js';
import { option } from '../library/options/table.js';
import { yesOrNo } from '../library/options/values.js';
import { REPLICATE_OPTIONS, replicate } from '../library/replicate.js';
import { protocolList, replicationAnswer } from '../report/replicate.js';

const FLAGS = {
  ...REPLICATE_OPTIONS,
  perSite: option(yesOrNo, "Also print each site's counts."),
  listProtocols: option(yesOrNo, 'List the protocols, with their parameters and sources.'),
  ...TRACE_FLAGS,
  ...OUTPUT_FLAGS,
  sample: refusedSample('quorums and broadcasts depend on every site, and a sample may lack some.'),
};

export default class Replicate extends BaseCommand {
  static override summary = 'Count the network traffic of caching files at several sites.';
  static override description = "Beside each count is what Tichy and Ruan's formulas give for the same network.";
  static override examples = [
    example('Compare the protocols on a small network', 'replicate --profile lan --days 30'),
    example('Eight sites with one server', 'replicate --profile slac-1977 --days 30 --sites 8 --server 0'),
    example('One protocol, site by site', 'replicate --profile lan-server --days 30 --protocol multicast --per-site'),
  ];
  static override commonFlags = ['protocol', 'sites', 'server', 'per-site', 'profile'];
  static override strict = false;
  static override args = traceArgs;
  static override flags = flagsOf(FLAGS);

  protected async execute(): Promise<void> {
    const [paths, flags] = await this.commandLine(FLAGS);
    if (flags.listProtocols) return this.print(flags, protocolList());
    const replication = await replicate(await traceNamed(paths, flags), { ...flags, model: 'stated' });
    if (replication.results[0].operations === 0)
      this.note(`No read or write was counted${flags.warmup ? ' after the warm-up' : ''}.`);
    await this.print(flags, replicationAnswer(replication, flags.perSite ?? false));
  }
}
