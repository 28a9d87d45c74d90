// A worker thread. It imports every file that defines a task or an operation, and then serves.
import { port } from '#port';
import './exec/batch-task.js';
import './exec/key-tasks.js';
import './exec/relational-tasks.js';
import { serve } from './exec/serve.js';
import './formats/csv/parse-task.js';
import './formats/csv/write-task.js';
import './formats/json/tasks.js';
import './formats/parquet/write-task.js';
import './sql/functions/index.js';
import './sql/functions/generators.js';
import './sql/expressions/group-keys.js';
import './sql/expressions/screen.js';

serve(port);
