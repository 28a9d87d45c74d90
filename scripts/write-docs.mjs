import { writeFileSync } from 'node:fs';
import { compatibilityPage } from './compatibility-page.mjs';
import { loadDefinitions } from './definitions.mjs';
import { stepReference } from './step-reference.mjs';

const { STEPS, FUNCTION_FAMILIES } = await loadDefinitions();
writeFileSync('docs/steps.md', await stepReference(STEPS));
writeFileSync('docs/compatibility.md', compatibilityPage(FUNCTION_FAMILIES));
