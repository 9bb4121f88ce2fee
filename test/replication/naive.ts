/** The protocols by version numbers: each file is an object with the version that every site last saw. */
export function naiveCounts(events, protocol, { r, w }, { server, warmup }) {
  const named = events.filter(({ op, site }) => op !== 'delete' && site !== '').map(({ site }) => site);
  const names = [...new Set(server === undefined ? named : [server, ...named])].sort((a, b) => a - b);
  const zeros = { operations: 0, transfers: 0, transfersSent: 0, messages: 0, messagesSent: 0, replicas: 0 };
  const sites = new Map(names.map((site) => [site, { site: String(site), ...zeros }]));
  const files = new Map();
  const holders = (file) => names.filter((site) => site !== file.primary && file.seen.get(site) === file.version);
  let replicasFound = 0;
  for (const { time, op, file: name, site } of events) {
    if (op === 'delete' || op === 'create') files.delete(name);
    if (op === 'delete' || (server ?? site) === '') continue;
    const seen = new Map(protocol === 'voting' ? names.map((other) => [other, 0]) : []);
    if (!files.has(name)) files.set(name, { primary: server ?? site, version: 0, seen });
    if (op === 'create' || op === 'present') continue;
    const file = files.get(name);
    const counts = time >= events[0].time + warmup ? 1 : 0;
    const transfer = (from, to) => {
      if (from === to) return;
      sites.get(from).transfersSent += counts;
      sites.get(to).transfers += counts;
    };
    const send = (from, to) => {
      if (to.length > 0) sites.get(from).messagesSent += counts;
      for (const other of to) sites.get(other).messages += counts;
    };
    sites.get(site).operations += counts;
    const before = holders(file);
    replicasFound += counts * before.length;
    if (op === 'write') file.version++;
    if (protocol === 'voting') {
      const quorum = [...names, ...names].slice(names.indexOf(site)).slice(0, op === 'read' ? r : w);
      const newest = Math.max(...quorum.map((member) => file.seen.get(member)));
      const source = quorum.find((member) => file.seen.get(member) === newest);
      if (op === 'read') send(site, quorum.slice(1));
      for (const member of op === 'read' ? [site] : quorum) {
        transfer(op === 'read' ? source : site, member);
        file.seen.set(member, op === 'read' ? newest : file.version);
      }
    } else if (op === 'write') {
      transfer(site, file.primary);
      const others = names.filter((other) => other !== file.primary);
      if (protocol === 'broadcast' && before.length > 0) send(file.primary, others);
      if (protocol === 'multicast') send(file.primary, before);
    } else if (site !== file.primary) {
      if (protocol === 'polling') send(site, [file.primary]);
      if (!before.includes(site)) transfer(file.primary, site);
      if (protocol !== 'remote') file.seen.set(site, file.version);
    }
  }
  for (const file of files.values()) for (const site of holders(file)) sites.get(site).replicas++;
  return { sites: [...sites.values()], replicasFound };
}
