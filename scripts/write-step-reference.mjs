import { writeFileSync } from 'node:fs';
import { loadStepDefinitions } from './step-definitions.mjs';
import { stepReference } from './step-reference.mjs';

writeFileSync('docs/steps.md', await stepReference(await loadStepDefinitions()));
