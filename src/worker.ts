// A worker thread. It imports every file that defines an operation or something portable, and then serves.
import { port } from '#port';
import './exec/arrow/tasks.js';
import './exec/operators/aggregate/tasks.js';
import './exec/operators/compute.js';
import './exec/operators/explode.js';
import './exec/operators/filter.js';
import './exec/operators/hold/tasks.js';
import './exec/operators/join/operators.js';
import './exec/operators/keys/tasks.js';
import './exec/operators/pick.js';
import './exec/operators/sort/tasks.js';
import './exec/operators/window/tasks.js';
import './exec/pipeline/operator.js';
import './exec/pipeline/task.js';
import { serve } from './exec/scheduler/serve.js';
import './formats/csv/parse-task.js';
import './formats/csv/write-task.js';
import './formats/json/tasks.js';
import './formats/parquet/read/split-reader.js';
import './formats/parquet/write/tasks.js';
import './sql/expressions/group-keys.js';
import './sql/expressions/screen.js';
import './sql/functions/generators.js';
import './sql/functions/index.js';
import './tables/delta/split.js';
import './tables/listing/mapped-reader.js';

serve(port);
