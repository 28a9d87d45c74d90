// The actions of a Delta log, as the protocol names them.

export type Properties = Readonly<Record<string, string | null>>;

export interface Protocol {
  readonly minReaderVersion: number;
  readonly minWriterVersion: number;
  readonly readerFeatures?: readonly string[];
  readonly writerFeatures?: readonly string[];
}

export interface Metadata {
  readonly id: string;
  readonly format: { readonly provider: string; readonly options?: Properties };
  readonly schemaString: string;
  readonly partitionColumns: readonly string[];
  readonly configuration?: Properties;
  readonly createdTime?: number;
}

export interface AddFile {
  /** A URI, as a rule relative to the table. */
  readonly path: string;
  readonly partitionValues: Properties;
  readonly size: number;
  readonly modificationTime: number;
  readonly dataChange: boolean;
  readonly stats?: string;
}

export interface RemoveFile {
  readonly path: string;
  readonly deletionTimestamp?: number;
  readonly dataChange: boolean;
  readonly extendedFileMetadata?: boolean;
  readonly partitionValues?: Properties;
  readonly size?: number;
}

/** How far an application, such as a stream, has written. */
export interface Progress {
  readonly appId: string;
  readonly version: number;
}

/** One line of a commit, or one row of a checkpoint. */
export interface Action {
  readonly commitInfo?: object;
  readonly protocol?: Protocol;
  readonly metaData?: Metadata;
  readonly add?: AddFile;
  readonly remove?: RemoveFile;
  readonly txn?: Progress;
}

/** A table at one version. */
export interface Snapshot {
  readonly root: string;
  readonly version: number;
  readonly protocol: Protocol;
  readonly metadata: Metadata;
  readonly files: readonly AddFile[];
  /** Only checkpoints need these two. */
  readonly tombstones: readonly RemoveFile[];
  readonly progress: readonly Progress[];
}

export const isEnabled = ({ configuration }: Metadata, property: string): boolean =>
  configuration?.[property]?.toLowerCase() === 'true';
