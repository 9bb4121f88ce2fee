import type { Fields } from '../../../support/documents.js';
import { azure } from './azure.js';
import { gcs } from './gcs.js';
import type { Provider, ProviderName } from './provider.js';
import { s3 } from './s3.js';

/** Azure comes first, since PowerShell prints its policy with `Rules` as S3 has it. */
export const PROVIDERS: Record<ProviderName, Provider> = { azure, s3, gcs };

/** The provider in whose JSON a document is, if any. */
export function providerOf(document: Fields): Provider | undefined {
  return 'tiers' in document ? undefined : Object.values(PROVIDERS).find(({ recognises }) => recognises(document));
}
