// What a table asks of its readers and writers. All that is not implemented is refused by name.
import { FlintheadError, unsupported } from '../../types/errors.js';
import { isEnabled, type Metadata, type Protocol, type Snapshot } from './actions.js';
import { allFields, schemaOf } from './schema.js';

const NEWEST_READER = 3;
const NEWEST_WRITER = 7;
const NTZ = 'timestampNtz';
const IMPLEMENTED = [NTZ, 'appendOnly', 'vacuumProtocolCheck'];

const FEATURE_NAMES: Readonly<Record<string, string>> = {
  deletionVectors: 'deletion vectors',
  columnMapping: 'column mapping',
  checkConstraints: 'CHECK constraints',
  changeDataFeed: 'change data feed',
};

const hasColumnProperty = (metadata: Metadata, prefix: string): boolean =>
  allFields(schemaOf(metadata).declared).some((field) =>
    Object.keys(field.metadata ?? {}).some((key) => key.startsWith(prefix)),
  );

/** Features that ask for nothing until a table uses them. The older protocol versions imply them without a list. */
const DORMANT = new Map<string, (metadata: Metadata) => boolean>([
  [
    'columnMapping',
    ({ configuration }) => (configuration?.['delta.columnMapping.mode'] ?? 'none').toLowerCase() !== 'none',
  ],
  [
    'checkConstraints',
    ({ configuration }) => Object.keys(configuration ?? {}).some((key) => key.startsWith('delta.constraints.')),
  ],
  ['changeDataFeed', (metadata) => isEnabled(metadata, 'delta.enableChangeDataFeed')],
  ['invariants', (metadata) => hasColumnProperty(metadata, 'delta.invariants')],
  ['generatedColumns', (metadata) => hasColumnProperty(metadata, 'delta.generationExpression')],
  ['identityColumns', (metadata) => hasColumnProperty(metadata, 'delta.identity.')],
]);

function refuseFeatures(verb: string, features: readonly string[], metadata: Metadata): void {
  const refused = [...new Set(features)].filter(
    (name) => !IMPLEMENTED.includes(name) && (DORMANT.get(name)?.(metadata) ?? true),
  );
  const names = refused.map((name) => (Object.hasOwn(FEATURE_NAMES, name) ? `${name} (${FEATURE_NAMES[name]})` : name));
  if (names.length)
    throw unsupported(`${verb} a Delta table with the feature${names.length > 1 ? 's' : ''} ${names.join(', ')}`);
}

export function requireReadable({ protocol, metadata }: Snapshot): void {
  const { minReaderVersion: version, readerFeatures } = protocol;
  if (!(version <= NEWEST_READER)) throw unsupported(`Reading a Delta table of reader version ${version}`);
  refuseFeatures('Reading', [...(readerFeatures ?? []), ...(version > 1 ? ['columnMapping'] : [])], metadata);
  if (metadata.format?.provider !== 'parquet') throw unsupported(`A Delta table of ${metadata.format?.provider} files`);
}

export function requireWritable({ protocol, metadata }: Snapshot): void {
  const { minWriterVersion: version, writerFeatures } = protocol;
  if (!(version <= NEWEST_WRITER)) throw unsupported(`Writing to a Delta table of writer version ${version}`);
  refuseFeatures('Writing to', [...(writerFeatures ?? []), ...DORMANT.keys()], metadata);
}

export function requireRemovable({ metadata }: Snapshot): void {
  if (isEnabled(metadata, 'delta.appendOnly'))
    throw new FlintheadError(
      'DELTA_CANNOT_MODIFY_APPEND_ONLY',
      'The table is append-only (delta.appendOnly), so its rows cannot be updated or replaced.',
    );
}

const needsNtz = (metadata: Metadata): boolean =>
  allFields(schemaOf(metadata).declared).some(({ type }) => type === 'timestamp_ntz');

/** The oldest protocol that can hold a new table, so that most readers can read it. */
export function protocolFor(metadata: Metadata): Protocol {
  if (!needsNtz(metadata)) return { minReaderVersion: 1, minWriterVersion: 2 };
  return {
    minReaderVersion: NEWEST_READER,
    minWriterVersion: NEWEST_WRITER,
    readerFeatures: [NTZ],
    writerFeatures: [NTZ],
  };
}

/** An upgrade would lock out the table's older readers, so it is left to its owner. */
export function requireFits(metadata: Metadata, { readerFeatures }: Protocol): void {
  if (needsNtz(metadata) && !readerFeatures?.includes(NTZ))
    throw unsupported(
      `Adding a timestamp_ntz column to a Delta table without the feature ${NTZ}`,
      'Cast the column to timestamp.',
    );
}
