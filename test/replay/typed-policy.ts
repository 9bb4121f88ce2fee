/** LRU in TypeScript that Node could not run by stripping types alone, with each way to import a neighbour. */
export const TYPED_POLICY = {
  'mine.ts': `
    import { type EventPolicy, InputError, Policy } from 'filetide';
    import { Queue } from './queue.js';
    import settings from './settings.json';
    enum Order { Lru }
    export default {
      name: settings.name + Order.Lru,
      description: InputError.name,
      byEvent(): EventPolicy {
        const queue = new Queue<number>();
        const touch = (file: number) => queue.touch(file);
        return { insert: touch, hit: touch, remove: (file) => queue.items.delete(file), evict: () => queue.take() };
      },
    } satisfies Policy;`,
  'queue.ts': `
    import { first } from './first';
    export class Queue<T> {
      constructor(readonly items = new Set<T>()) {}
      touch(item: T): void { this.items.delete(item); this.items.add(item); }
      take(): T { const item = first(this.items); this.items.delete(item); return item; }
    }`,
  'first.ts': 'export const first = <T,>([item]: Iterable<T>): T => item;',
  'settings.json': '{ "name": "mine" }',
};
