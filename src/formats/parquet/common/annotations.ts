// Annotations that no Arrow type carries are kept in a field's metadata, so that a rewritten file has them again.
import type { LogicalType } from './metadata.js';

const EXTENSION = 'ARROW:extension:name';
const ANNOTATION = 'PARQUET:annotation';

/** Arrow's canonical extension types where there is one, and for times the key that arrow-rs uses. */
const ENTRIES = {
  uuid: [EXTENSION, 'arrow.uuid'],
  json: [EXTENSION, 'arrow.json'],
  bson: [ANNOTATION, 'bson'],
  enum: [ANNOTATION, 'enum'],
  utcTime: ['adjusted_to_utc', ''],
} as const;

export type KeptAnnotation = keyof typeof ENTRIES;

const NAMES = Object.keys(ENTRIES) as KeptAnnotation[];

export function metadataOfAnnotation(logical: LogicalType): (readonly [string, string])[] {
  const name = NAMES.find((each) => (each === 'utcTime' ? logical.time?.isUtc : logical[each]));
  return name ? [ENTRIES[name]] : [];
}

export function annotationIn(metadata: ReadonlyMap<string, string>): KeptAnnotation | undefined {
  return NAMES.find((name) => metadata.get(ENTRIES[name][0]) === ENTRIES[name][1]);
}
