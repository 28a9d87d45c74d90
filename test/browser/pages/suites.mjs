// The very files that Node runs, with vitest.mjs standing in for the runner.
import '../../api/cast-failures.test.mjs';
import '../../api/chain.test.mjs';
import '../../api/origins.test.mjs';
import '../../api/rows.test.mjs';
import '../../engine/errors.test.mjs';
import '../../engine/relational.test.mjs';
import '../../lookups/countries.test.mjs';
import '../../steps/columns.test.mjs';
import '../../steps/drift.test.mjs';
import '../../steps/origins.test.mjs';

export { runTests } from './vitest.mjs';
