import { Flags } from '@oclif/core';
import { BaseCommand, example, outputFlags } from '../cli/base-command.js';
import { profileFromFlags } from '../cli/profile-flags.js';
import { refusedSampleFlags } from '../cli/sample-flags.js';
import { traceArgs, traceFlags, traceFromFlags } from '../cli/trace-flags.js';
import { durationFlag, REPEATABLE } from '../cli/value-flags.js';
import { type ReplicateOptions, replicate } from '../replication/replicate.js';
import { protocolList, replicationTable } from '../report/replicate.js';
import { InputError } from '../support/errors.js';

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
  static override flags = {
    protocol: Flags.string({
      description: 'The protocols to compare, as name or name:setting=value. All unless given.',
      helpValue: '<name,...>',
      ...REPEATABLE,
    }),
    sites: Flags.integer({
      description: 'Spread the users over this many sites, named from 0, and ignore any site column.',
      helpValue: '<number>',
    }),
    server: Flags.string({ description: "Keep every file's main copy at this site.", helpValue: '<site>' }),
    'per-site': Flags.boolean({ description: "Also print each site's counts." }),
    warmup: durationFlag({ description: 'Replay this much of the start without counting it.' }),
    'list-protocols': Flags.boolean({ description: 'List the protocols, with their parameters and sources.' }),
    ...traceFlags,
    ...outputFlags,
    ...refusedSampleFlags('quorums and broadcasts depend on every site, and a sample may lack some.'),
  };

  protected async execute(): Promise<void> {
    const { argv, flags } = await this.parse(Replicate);
    if (flags['list-protocols']) return this.print(flags, protocolList());
    const trace = await traceFromFlags(argv, flags);
    const { protocol: protocols, sites, server, warmup } = flags;
    let options: ReplicateOptions = { protocols, sites, server, warmup };
    if (flags.profile !== undefined) {
      const { statedNetwork } = await import('../model/parts/network/stated-network.js');
      const stated = statedNetwork((await profileFromFlags(flags.profile, flags)).profile);
      if (stated.model && (sites ?? server) !== undefined) {
        throw new InputError(
          `${trace.name} has a network of its own. Change it with --set network.sites=${sites ?? 'N'} or --set network.scenario=server.`,
        );
      }
      options = { ...options, ...stated };
    }
    const replication = await replicate(trace, options);
    if (replication.results[0].operations === 0)
      this.note(`No read or write was counted${warmup ? ' after the warm-up' : ''}.`);
    await this.print(flags, replicationTable(replication, flags['per-site']));
  }
}
