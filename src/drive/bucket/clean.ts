import type { S3Client } from '../../s3/client.js';
import { abortUploads, deleteObjects } from '../../s3/deletion.js';
import { listStored, type StoredObject } from '../../s3/listing.js';
import type { BucketLocation } from '../../s3/location.js';
import { unlessAborted } from '../../support/abort.js';
import { sum } from '../../support/arrays.js';
import { tell } from '../../support/running-call.js';
import { MARKER } from '../target.js';
import { untagged } from './own-tag.js';

/** Removes drive's unfinished uploads, its objects with their old versions, and last its marker. */
export async function cleanPrefix(
  client: S3Client,
  { prefix, url }: BucketLocation,
  recorded: Iterable<string>,
): Promise<{ files: number; bytes: number }> {
  const paths = new Set(recorded);
  const isRecorded = (key: string) => key.startsWith(prefix) && paths.has(key.slice(prefix.length));
  const uploads = await unlessAborted(abortUploads(client, prefix, isRecorded));
  // MinIO lists the uploads of one key or of the whole bucket, and none by a prefix.
  if (uploads.length === 0 && prefix !== '') await unlessAborted(abortUploads(client, '', isRecorded));

  const onWithheld = () => tell(`Any old versions in ${url} stay: the store does not show them to these keys.`);
  const [objects, deleteMarkers, ownNotes]: StoredObject[][] = [[], [], []];
  for await (const page of listStored(client, prefix, onWithheld)) {
    for (const entry of page) {
      if (entry.key.startsWith(prefix + MARKER)) ownNotes.push(entry);
      else if (entry.state === 'delete marker') deleteMarkers.push(entry);
      else objects.push(entry);
    }
  }
  const others = await untagged(client, prefix, objects);
  const own = objects.filter((object) => !others.has(object));
  const othersKeys = new Set([...others].map(({ key }) => key));
  // Taking away a delete marker brings back the version below it.
  await deleteObjects(client, [...own, ...deleteMarkers.filter(({ key }) => isRecorded(key) && !othersKeys.has(key))]);
  await deleteObjects(client, ownNotes.reverse());
  const current = own.filter(({ state }) => state === 'current');
  return { files: current.length, bytes: sum(current.map(({ size }) => size)) };
}
