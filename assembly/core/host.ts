// What the kernels ask of TypeScript. The file's name is the name of the import module.

/** Points the arena at a block of at least this size, or throws. */
export declare function claimBlock(bytes: usize): void;

/** Memory that is never taken back, for tables that a thread builds once. */
export declare function claimForever(bytes: usize): usize;

/** Throws: one column of one batch would pass 2 GiB. */
export declare function refuseSize(): void;

/** The double nearest to a decimal numeral, for the rare one that `nearestDouble` cannot call. */
export declare function exactDouble(start: usize, size: usize): f64;
