import type { Protocol } from '../protocol.js';

export const remote: Protocol = {
  name: 'remote',
  description: 'No copies: every operation from another site moves the file.',
  source: 'Tichy and Ruan, §2.1',
  create: ({ traffic }) => ({
    read: (_file, site, primary) => traffic.transfer(primary, site),
    write: (_file, site, primary) => traffic.transfer(site, primary),
  }),
  analytic: ({ remoteOperations }) => ({ transfers: remoteOperations, messages: 0, replicas: 0 }),
};
