import type { Protocol } from '../protocol.js';
import { broadcast } from './broadcast.js';
import { multicast } from './multicast.js';
import { polling } from './polling.js';
import { remote } from './remote.js';
import { voting } from './voting.js';

export const PROTOCOLS: readonly Protocol[] = [remote, polling, broadcast, multicast, voting];
