import { eventsOf } from '../../src/trace/events.js';

export async function allEvents(trace) {
  const events = [];
  for await (const event of eventsOf(trace)) events.push(event);
  return events;
}
