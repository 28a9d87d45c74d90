import type { Families } from '../../signatures/function.js';
import { FROM_CSV } from './from-csv.js';
import { SCHEMA_OF_CSV } from './schema-of-csv.js';
import { TO_CSV } from './to-csv.js';

export const CSV_FAMILIES: Families = { CSV: [FROM_CSV, TO_CSV, SCHEMA_OF_CSV] };
