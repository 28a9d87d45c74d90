// The project's own apache-arrow: DuckDB-Wasm brings an older one into bench/node_modules.
export * from '../node_modules/apache-arrow/Arrow.node.mjs';
