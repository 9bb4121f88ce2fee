import { describe, expect, test } from 'vitest';
import { planHierarchy } from '../../../src/library/plan.js';
import { traceFromEvents } from '../../../src/trace/events.js';
import { saved } from '../../trace/readers/reading.js';
import { bill, expectCost, GIB, KIB, months, on, tiersInUse, until } from './bills.js';
import { DAY, START } from './random-traces.js';

const listed = (tier, age = 1000, file = 'a') => ({ ...on(0, 'present', GIB, file), born: START - age * DAY, tier });
const s3Rules = (...moves) => ({
  Rules: moves.map(([StorageClass, Days, Prefix = '']) => ({
    Status: 'Enabled',
    Filter: { Prefix },
    Transitions: [{ Days, StorageClass }],
  })),
});

describe('a listed class', () => {
  test.each([
    ['s3-standard', 'DEEP_ARCHIVE', 'deep-archive'],
    ['s3-standard', 'GLACIER', 'glacier-flexible'],
    ['s3-standard', 'GLACIER_IR', 'glacier-instant'],
    ['s3-standard', 'INTELLIGENT_TIERING', 'intelligent-archive'],
    ['s3-standard', 'INTELLIGENT_TIERING:FREQUENT', 'intelligent-tiering'],
    ['s3-standard', 'INTELLIGENT_TIERING:INFREQUENT', 'intelligent-infrequent'],
    ['gcs-autoclass', 'NEARLINE', 'nearline'],
    ['azure-lifecycle', 'Archive', 'archive'],
    ['azure-lifecycle', 'PageBlob', 'hot'],
    ['azure-lifecycle', 'AppendBlob', 'hot'],
  ])('in %s, %s stays in %s and pays for no move', async (hierarchy, tier, place) => {
    const result = await bill(hierarchy, [listed(tier), until(20)]);
    expect([tiersInUse(result), result.cost.transitions, result.unknownTiers]).toEqual([[place], 0, undefined]);
  });

  test('is billed at its own price, and leaves a plan nothing to save', async () => {
    const events = [listed('DEEP_ARCHIVE'), until(90)];
    const overhead = (3 * (32 * KIB * 0.00099 + 8 * KIB * 0.023)) / GIB;
    expectCost((await bill('s3-standard', events)).cost, { storage: 3 * 0.00099, overhead });
    const [{ switching }] = await planHierarchy(traceFromEvents(events), { hierarchy: 's3-standard', onCaution() {} });
    expect(switching).toMatchObject({ firstYearSaving: 0, paybackDay: null, filesLeftLower: 1 });
  });

  test('that the rules have not caught up with is left at once, for a fee', async () => {
    const { cost } = await bill(s3Rules(['STANDARD_IA', 30]), [listed('STANDARD'), until(30)]);
    expectCost(cost, { storage: 0.0125, transitions: 0.01 / 1000 });
  });

  test('is left for where the rules put it even if no time passes', async () => {
    const result = await bill(s3Rules(['STANDARD_IA', 30]), [listed('STANDARD'), listed('GLACIER', 9, 'b')]);
    expect(tiersInUse(result)).toEqual(['standard-ia', 'glacier-flexible']);
  });

  test('owes its minimum stay from its upload, unless the rules tell a later arrival', async () => {
    const events = [listed('GLACIER_IR', 50), on(10, 'delete')];
    expect((await bill('s3-standard', events)).cost.minimumStay).toBeNear(0.004 * months(30), 5e-13);
    expect((await bill(s3Rules(['GLACIER_IR', 40]), events)).cost.minimumStay).toBeNear(0.004 * months(70), 5e-13);
  });

  test("does not pass to the next file that has the deleted one's id", async () => {
    const result = await bill('s3-standard', [listed('GLACIER'), on(1, 'delete'), on(2, 'create', GIB, 'b'), until(3)]);
    expect(tiersInUse(result)).toEqual(['standard']);
  });

  test('that the hierarchy lacks is named', async () => {
    const { unknownTiers, cautions } = await bill('s3-standard', [listed('EXPRESS_ONEZONE'), until(1)]);
    expect(unknownTiers).toEqual([{ listedAs: 'EXPRESS_ONEZONE', files: 1 }]);
    expect(cautions).toMatch(/unknown-tier: .*"EXPRESS_ONEZONE" \(1\)/);
  });

  test('of an append blob is deleted by a rule that lists such blobs', async () => {
    const actions = { baseBlob: { delete: { daysAfterModificationGreaterThan: 5 } } };
    const rules = [{ name: 'r', definition: { filters: { blobTypes: ['blockBlob', 'appendBlob'] }, actions } }];
    const { lifecycle } = await bill({ rules }, [listed('AppendBlob'), listed('PageBlob', 9, 'b'), until(1)]);
    expect(lifecycle.expired).toBe(1);
  });
});

test.each([
  [{ storage_url: 'gs://b/', default_storage_class: 'NEARLINE' }, {}],
  ['gcs-lifecycle', { hierarchySet: { newFilesIn: 'nearline' } }],
])("new files go to the bucket's default class in %j", async (hierarchy, options) => {
  const { cost } = await bill(hierarchy, [on(0, 'create'), until(60)], options);
  expectCost(cost, { storage: 2 * 0.01, writes: 0.01 / 1000 });
});

test('an overwrite in Azure keeps the tier, and pays the rest of the old stay', async () => {
  const { cost } = await bill('azure-lifecycle', [on(0, 'create'), on(31, 'create'), until(61)]);
  expectCost(cost, {
    storage: 0.018 + 0.01 * months(31),
    minimumStay: 0.01 * months(29),
    writes: (0.0055 + 0.01) / 1000,
    transitions: 0.01 / 1000,
  });
});

test('Intelligent-Tiering wins over Glacier Instant on the same day, but not over Deep Archive', async () => {
  const placeUnder = async (...moves) =>
    tiersInUse(await bill(s3Rules(['INTELLIGENT_TIERING', 0], ...moves), [on(0, 'create'), until(20)]));
  expect(await placeUnder(['GLACIER_IR', 0, 'a'])).toEqual(['intelligent-tiering']);
  expect(await placeUnder(['GLACIER_IR', 10, 'a'])).toEqual(['glacier-instant']);
  expect(await placeUnder(['DEEP_ARCHIVE', 0, 'a'])).toEqual(['deep-archive']);
});

describe("S3's rules", () => {
  const events = [on(0, 'create', GIB, 'r&d/a'), on(0, 'create', GIB, 'keep/b'), until(100)];
  const rule = { ID: 'x', Status: 'Enabled', Filter: { Prefix: 'r&d/' }, Expiration: { Days: 90 } };
  const move = { Days: 30, StorageClass: 'GLACIER_IR' };
  const template = (prefix) => `Resources:
  B:
    Type: AWS::S3::Bucket
    Properties:
      BucketName: !Sub "\${Name}-data"
      LifecycleConfiguration:
        Rules:
          - Id: x
            Status: Enabled
            Prefix: ${prefix}
            ExpirationInDays: 90
            Transitions: [{ TransitionInDays: "30", StorageClass: GLACIER_IR }]
`;
  test.each([
    ['old.json', JSON.stringify({ Rules: [{ ...rule, Transition: move }] })],
    [
      'api.xml',
      `<?xml version="1.0"?><LifecycleConfiguration xmlns="http://s3.amazonaws.com/doc/2006-03-01/"><!-- one -->
       <Rule><ID>x</ID><Filter><Prefix>r&amp;d/</Prefix></Filter><Status>Enabled</Status>
       <Transition><Days>30</Days><StorageClass>GLACIER_IR</StorageClass></Transition>
       <Expiration><Days>90</Days></Expiration></Rule></LifecycleConfiguration>`,
    ],
    ['stack.yaml', template('r&d/')],
    [
      'logged.yaml',
      `${template('r&d/')}      LoggingConfiguration:\n        LogFilePrefix: !Join ['/', [!Ref Name, logs]]\n`,
    ],
  ])('cost the same as %s', async (name, text) => {
    const { cost, lifecycle } = await bill(saved(text, name), events);
    const usual = await bill({ Rules: [{ ...rule, Transitions: [move] }] }, events);
    expect([cost, lifecycle]).toEqual([usual.cost, usual.lifecycle]);
    expect([cost.transitions > 0, lifecycle.expired]).toEqual([true, 1]);
  });

  test.each([
    ['main.tf', 'resource "aws_s3_bucket_lifecycle_configuration" "b" {\n}\n', /Terraform.*get-bucket-lifecycle-conf/],
    ['stack.yaml', template('!Ref Folder'), /computes Prefix when it is deployed/],
    ['flow.yaml', template('a').replace('"30"', '!Ref Wait'), /computes TransitionInDays when/],
    [
      'either.yaml',
      template('a').replace(/(?<=LifecycleConfiguration:).*/s, ' !If [Old, { Rules: [] }, !Ref AWS::NoValue]'),
      /computes LifecycleConfiguration when/,
    ],
    ['cut.xml', '<LifecycleConfiguration>\n<Rule></Rules>', /line 2: the XML is not well formed/],
    ['other.xml', '<ListBucketResult/>', /has "ListBucketResult" where/],
  ])('in %s are refused', async (name, text, message) => {
    await expect(bill(saved(text, name), events)).rejects.toThrow(message);
  });
});

describe('egress', () => {
  const events = [on(0, 'create'), on(1, 'read'), { ...on(2, 'read'), sent: GIB / 4 }, on(3, 'write'), until(15)];

  test('is billed for the share of the bytes sent, and otherwise said to be left out', async () => {
    const [without, half, none] = await Promise.all(
      [undefined, '50%', 0].map((egress) => bill('s3-standard', events, { egress })),
    );
    expect([without.cost.egress, none.cost.egress, none.egressLeftOutPerMonth]).toEqual([0, 0, undefined]);
    expect(without.egressLeftOutPerMonth).toBeNear(2 * 1.25 * 0.09, 5e-13);
    expect(half.cost.total - without.cost.total).toBeNear(0.5 * 1.25 * 0.09, 5e-13);
    expect(half.cost.egress).toBeNear(0.5 * 1.25 * 0.09, 5e-13);
  });

  test('is paid for each recall to a disk in front of Deep Archive, and not for a hit', async () => {
    const reads = [
      on(0, 'create'),
      on(1, 'create', GIB, 'b'),
      on(2, 'read'),
      on(2.1, 'read', GIB, 'b'),
      on(3, 'read', GIB, 'b'),
    ];
    const { cost, cautions } = await bill('disk-deep-archive', reads, { capacity: GIB });
    expect([cost.egress, cost.retrieval]).toEqual([2 * 0.09, 2 * 0.02]);
    expect(cautions).not.toContain('no-queue');
  });

  test('needs a price', async () => {
    await expect(bill('disk-tape', events, { egress: 1 })).rejects.toThrow(/disk-tape has no price for egress/);
  });
});
