// Plain TypeScript, which both the kernels and their callers import.

/** What stands between records. */
export const enum Separator {
  Lines,
  Commas,
  Spaces,
}

export const enum Note {
  Misfits,
  Repeats,
}

export const enum Trait {
  /** An integer past 64 bits, in place of Kind.Integer. */
  Wide = 1 << 16,
  /** In place of Kind.String. */
  Empty = 1 << 17,
  /** A number that a double would round. */
  Long = 1 << 18,
}

export const enum Form {
  Boolean,
  Integer,
  Float,
  Decimal,
  String,
  Array,
  Map,
  Struct,
}

export const enum Kind {
  Null,
  False,
  True,
  Integer,
  Fraction,
  Scientific,
  NotFinite,
  String,
  Array,
  Object,
  /** Stands for a document that is not JSON. It starts at the place, and its size is the Fault. */
  Fault,
  /** Stands for a document of nothing but white space. */
  Blank,
  /** Stands before each document, and spans its text. */
  Source,
}

export const enum Mark {
  /** A value that its column's type cannot hold, or a key that is no field. */
  Misfit = 16,
  /** A key that its object has had before. */
  Repeated = 32,
}

/** What is read besides strict JSON. */
export const enum Leniency {
  SingleQuotes = 1,
  ControlCharacters = 2,
  NotFinite = 4,
  LeadingZeros = 8,
  Comments = 16,
  BareKeys = 32,
  AnyEscape = 64,
  /** Half a surrogate pair becomes U+FFFD, not Java's question mark, and numbers may have any length. */
  File = 128,
}
