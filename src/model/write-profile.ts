import { writeOutput } from '../support/output-file.js';
import { PROFILE_FORMAT, type Profile } from './profile-schema.js';

/** Where an editor finds the schema, from a project that has installed filetide. It names no machine, so a profile can be shared. */
const SCHEMA_PATH = './node_modules/filetide/schemas/profile.json';

/** Writes a profile as JSON, or as YAML if `path` ends so. `-` is standard output. */
export async function writeProfile(profile: Profile, path: string, inputs: readonly string[] = []): Promise<void> {
  const { $schema: _, formatVersion: __, ...fields } = profile;
  const document = { $schema: SCHEMA_PATH, formatVersion: PROFILE_FORMAT, ...fields };
  const text = /\.ya?ml$/i.test(path) ? (await import('yaml')).stringify(document) : `${compactJson(document)}\n`;
  await writeOutput(path, inputs, (write) => write(text));
}

/** Indented JSON in which a list of numbers keeps to one line. */
function compactJson(document: object): string {
  return JSON.stringify(document, null, 2).replace(/\[\n[\s\d.,e+-]+\]/g, (list) => list.replace(/\s+/g, ''));
}
